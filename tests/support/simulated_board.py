"""The whole firmware in real time, reached over loopback as a real board is over Wi-Fi.

with SimulatedBoard([strip("Shelf", pixels=3)], bits=32) as board:
    client = APIClient(board.host, board.port, None, noise_psk=board.key)
    ...
    await board.until(lambda: board.pixels("Shelf") == [(255, 0, 0)] * 3)
"""

import asyncio
import contextlib
import time

from tests.support.board_base import BoardBase
from ws28xx_tools.simulator.simulation import BoardError

TIMEOUT_S = 60


class SimulatedBoard(BoardBase):
    """See `BoardBase` for the options and for what the chips show.

    It has `host`, `port`, `ddp_port`, `key`, `mac` and `flash`. It restarts by itself after
    `machine.reset()` and the watchdog, and `boots` counts the starts. `eval` runs when the firmware
    next feeds the watchdog. The newest 5000 frames are kept.
    """

    def __init__(self, settings=None, *, history=5000, **options):
        super().__init__(settings, history=history, **options)
        self.host = self.simulation.options.host
        self.port = self.simulation.port
        self.ddp_port = self.simulation.ddp_port

    @property
    def boots(self):
        return self.simulation.boots

    @property
    def listening(self):
        return self.simulation.listening

    def power_on(self):
        """Start, and wait until the API accepts connections."""
        simulation, boots = self.simulation, self.boots
        simulation.power_on()
        self.wait_for(lambda: self.listening or simulation.gave_up(boots))
        assert self.listening, f"The firmware does not start:\n{self.console}"

    def drop_wifi(self):
        """Take the access point away: connections break, and new ones and packets are lost."""
        self.simulation.switch_access_point(False)

    def restore_wifi(self):
        self.simulation.switch_access_point(True)

    def hurry(self, duration_s):
        """With true memory, run the board's clock many times as fast, for so long."""
        end_ns = self.rig.now_ns + duration_s * 10**9
        with contextlib.suppress(BoardError):  # A restart ends it.
            self.simulation.call("hurry", 1000 * duration_s)
            boots = self.boots
            self.wait_for(lambda: self.rig.now_ns >= end_ns or self.boots > boots)
            if self.boots == boots:
                self.simulation.call("hurry", 0)

    def wait_for(self, condition, timeout_s=TIMEOUT_S):
        """Block until `condition()` is true, and give its value. In a coroutine, use `until`."""
        deadline = time.monotonic() + timeout_s
        while not (value := condition()):
            assert time.monotonic() < deadline, self._explain_timeout()
            with self.simulation.changed:
                self.simulation.changed.wait(0.02)
        return value

    async def until(self, condition, timeout_s=TIMEOUT_S):
        """`wait_for`, with the event loop running meanwhile."""
        deadline = time.monotonic() + timeout_s
        while not (value := condition()):
            assert time.monotonic() < deadline, self._explain_timeout()
            await asyncio.sleep(0.005)
        return value

    def _explain_timeout(self):
        shown = {each.wiring.name: self.pixels(each.wiring.pin)[:8] for each in self.rig.strips}
        return f"Timed out. The strips begin with {shown}"
