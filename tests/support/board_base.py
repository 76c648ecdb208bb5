"""What `SimulatedBoard` and `SteppedBoard` have in common."""

import base64

from tests.support.linked import Translator
from tests.support.micropython import program
from ws28xx_board.settings.validate import validate
from ws28xx_tools.simulator.options import Options
from ws28xx_tools.simulator.simulation import Simulation
from ws28xx_tools.simulator.strip import as_pixels

KEY = base64.b64encode(bytes(range(32))).decode()


def strip(name="Strip", pin=4, chip="ws2812b", pixels=8, **more):
    """One strip's settings."""
    return {"name": name, "pin": pin, "chip": chip, "pixels": pixels, **more}


class BoardBase:
    """A simulated board, used as a context manager.

    `settings` is a settings dict, or just a list of strips; `name` and `api_key` have defaults.
    A strip is named below by its name or its pin, or not at all for the first.

    Options: `bits` (32 or 64), `soc`, `heap_kb` (the firmware's own: 110 on 32 bits and 400 on
    64 by default), `flash` (a folder; a used one keeps its settings), `mac` (bytes), `port`,
    `capture` (a .vcd path), `ticks_ms` and `ticks_us` (the counters at boot; they wrap at 2**30),
    and `physical`, by pin, for strips that are not as the settings say:
    `{4: {"pixels": 80, "color_order": "rgb", "chip": "ws2815", "dead": [3], "backup": False}}`.

    `true_memory=True` gives the board the memory of its `soc`, and `psram=True` 2 MB more.
    `networks` and `supply_ma` are described in `Options`.

    Leaving the block fails the test if the chips saw a violation, the board aborted, or its heap
    grew past the first doubling, unless `strict=False`.
    """

    def __init__(self, settings=None, *, bits=64, strict=True, **options):
        if not isinstance(settings, dict):
            settings = {"strips": [strip()] if settings is None else list(settings)}
        settings = {"name": "Test board", "api_key": KEY, **settings}
        self.key = settings["api_key"]
        self.strict = strict
        options = Options(micropython=program(bits), **options)
        self.simulation = Simulation(options, lambda: validate(settings, options.soc)[0])
        self.flash = self.simulation.flash
        self.mac = self.simulation.mac
        self.rig = self.simulation.rig
        self.translate = Translator()

    def __enter__(self):
        try:
            self.power_on()
        except BaseException:
            self.simulation.close()
            raise
        return self

    def __exit__(self, kind, *_):
        self.simulation.close()
        if kind:
            print(self.console)
        elif self.strict:
            assert not self.simulation.memory_faults, self.console
            assert not self.violations, "\n".join(map(str, self.violations[:10]))

    def power_on(self):
        raise NotImplementedError

    def power_off(self):
        """Cut the power. The strips go dark, and the flash stays."""
        self.simulation.power_off()

    def power_cut(self):
        """Cut the power, and start again."""
        self.power_off()
        self.power_on()

    def eval(self, code):
        """Give an expression's value (through JSON), or run statements. Names last until a reset.

        The stand-ins are in `sys.modules`: `sys.modules["standins.flash"].free_bytes = 100`
        fills the flash after 100 more bytes. An exception is raised here as `BoardError`.
        The firmware is reached by importing from it: see `Translator`.
        """
        return self.simulation.call("evaluate", self.translate(code))

    def memory(self):
        """With true memory, the `Figures` after a collection. They print well.

        The heap's `live_bytes`, `areas`, `most_areas` and `greatest_heap_bytes`; ESP-IDF's
        `idf_free_bytes`, `idf_largest_bytes` and `idf_least_bytes`.
        """
        return self.simulation.memory()

    def live_bytes(self):
        """The firmware's heap after a collection, without the stand-ins' share."""
        if self.simulation.options.true_memory:
            return self.memory().live_bytes
        return self.simulation.call("live_bytes") - self.simulation.reserved_bytes

    def strip(self, which=None):
        """The `VirtualStrip`: `levels` (numpy), `gain`, `powered`, `decoder.tallies`."""
        with self.simulation.changed:
            return self.rig.strips[0] if which is None else self.rig.strip(which)

    def pixels(self, which=None):
        """What each physical chip shows: (r, g, b) or (r, g, b, w), in the chip's 8 or 16 bits."""
        return as_pixels(self.strip(which).levels)

    def frames(self, which=None):
        """Every `Frame` so far: `time_ms`, `pixels`, `levels`, `data`, `gain`, `reset_ns`."""
        pin = self.strip(which).wiring.pin
        return [frame for frame in self._copy(self.rig.frames) if frame.pin == pin]

    @property
    def violations(self):
        """Each has `kind`, `message`, `pin` and `count`."""
        return self._copy(self.rig.faults)

    @property
    def relay_edges(self):
        """Each has `time_ms`, `pin`, `level` and `closed`."""
        return self._copy(self.rig.relay_edges)

    @property
    def flash_writes(self):
        """Each has `time_ms`, `operation` (open, write, close, rename, ...), `path` and `size`."""
        return self._copy(self.rig.flash_writes)

    @property
    def console(self):
        """What the board has printed."""
        return "\n".join(self._copy(self.simulation.console))

    def _copy(self, log):
        with self.simulation.changed:
            return list(log)
