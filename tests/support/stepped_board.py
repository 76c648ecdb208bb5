"""The real `Board` on real MicroPython, with no network and a clock that the test moves.

with SteppedBoard([strip("Shelf", pixels=3)]) as board:
    board.set_light("Shelf", on=True, rgb=[255, 0, 0], transition_ms=1000)
    frames = board.advance(1100)
    assert frames[-1].pixels == [(255, 0, 0)] * 3

Computing takes no time on this clock. Sleeping and the wire take their true time, and each
reading of `ticks_us` takes 1 µs. A run is therefore the same on any machine.
"""

import base64
import functools
from collections import namedtuple
from pathlib import Path

from tests.support.board_base import BoardBase
from tests.support.linked import Translator
from tests.support.micropython import scratch_folder
from ws28xx_board.errors import Refusal
from ws28xx_tools.simulator.simulation import BoardError

Report = namedtuple("Report", "on brightness rgb kelvin effect speed intensity palette")
TICKS_PERIOD = 1 << 30


class PowerCut(Exception):
    """The cut that `cut_power_after` set up has come. `power_on` starts the board again."""


@functools.cache
def _stepper():
    source = (Path(__file__).parent / "standins" / "stepper.py").read_text()
    path = scratch_folder() / "stepper.py"
    path.write_text(Translator()(source))
    return path


class SteppedBoard(BoardBase):
    """See `BoardBase` for the options and for what the chips show.

    In `eval`, `board` is the `Board`. With `boot=False` there is none, only the stand-ins.
    Start near a wrap with `ticks_ms=TICKS_PERIOD - 500`, and likewise `ticks_us`.
    """

    def __init__(self, settings=None, *, boot=True, history=None, **options):
        super().__init__(settings, stepped_program=_stepper(), history=history, **options)
        self._boot = boot

    @property
    def now_ms(self):
        """The time of `Frame.time_ms` and the logs. It runs on across power cuts."""
        return self.rig.now_ns / 1e6

    def power_on(self, cut_after_flash_steps=None):
        """Build the `Board` and tick it once. Its first frame may need an `advance` to arrive."""
        self.simulation.power_on(cut_after_flash_steps)
        self._call("boot") if self._boot else self.eval("None")

    def advance(self, duration_ms):
        """Tick whenever the board asks, for so long. Give the frames that latched, of all strips.

        Each has `name`, `pin`, `time_ms` (its start), `pixels` and more: see `Frame`.
        """
        return self._frames_during("advance", duration_ms)

    def skip(self, duration_ms):
        """Jump ahead as if the board had stalled, then tick once: hours cost nothing."""
        return self._frames_during("skip", duration_ms)

    def action(self, action, data=b"", /, **request):
        """Run an action of the protocol, then tick once. Give its answer, or raise `Refusal`.

        `light` and `strip` may be names.
        """
        for key in ("light", "strip"):
            if isinstance(request.get(key), str):
                request[key] = self.ids.get(request[key], request[key])
        result = self._call("action", action, request, base64.b64encode(data).decode())
        if "refusal" in result:
            message, path, code = result["refusal"]
            raise Refusal(message, tuple(path), code)
        return result["answer"]

    def set_light(self, light, **request):
        return self.action("set_light", light=light, **request)

    @property
    def ids(self):
        """Each light's id, by its name."""
        return {name: light for light, name, _ in self._call("reports")}

    def reports(self):
        """Each light's `Report`, by its name."""
        return {name: Report(*report) for _, name, report in self._call("reports")}

    def changes(self):
        """The calls of `on_change` since this was last asked: a light's id, or None."""
        return self._call("take_changes")

    def eval(self, code):
        return self._call("evaluate", self.translate(code))

    def cut_power_after(self, flash_steps):
        """Have a later call raise `PowerCut`, after so many steps of the flash.

        A step is one byte written, or one open, close, rename, remove or mkdir.
        """
        self._set_flash("steps_until_power_cut", flash_steps)

    def fill_flash(self, free_bytes=0):
        """Have writes fail with ENOSPC after so many more bytes, until None is given or a boot."""
        self._set_flash("free_bytes", free_bytes)

    def _set_flash(self, name, value):
        self.eval(f"__import__('sys').modules['standins.flash'].{name} = {value}")

    def _frames_during(self, *call):
        last = self.rig.frames[-1] if self.rig.frames else None
        self._call(*call)
        frames = []
        for frame in reversed(self.rig.frames):
            if frame is last:
                break
            frames.append(frame)
        return sorted(frames, key=lambda frame: frame.start_ns)

    def _call(self, *call):
        try:
            return self.simulation.call(*call)
        except BoardError:
            if self.simulation.powered or not self.simulation.boots:
                raise
            raise PowerCut from None
