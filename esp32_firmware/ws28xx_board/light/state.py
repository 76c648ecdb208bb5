"""A strip's or a segment's light: what it is set to, and what it tells clients."""

from ws28xx_board import effects
from ws28xx_board.light.color import WHITE, plain_rgb

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.light.sources import Animation, Still
    from ws28xx_board.light.strip import Strip

    Report = tuple[bool, int, int, int, str, int, int, str]
    Snapshot = tuple[Any, ...]

SOLID = "None"
PAINTED = "Painted"
SEGMENTS = "Segments"
PLUS_SEGMENTS = " + segments"
DEFAULT_PALETTE = "Default"
DEFAULT_TUNING = (50, 50, DEFAULT_PALETTE)


class Light:
    """A strip's own light is its base: it shows wherever no segment does."""

    strip: "Strip"
    takes_streams = True

    def __init__(self, id: int) -> None:
        self.id = id
        self.name = ""
        self.start = self.length = 0
        self.reverse = False
        self.source: Still | Animation | None = None
        self.on = False
        self.brightness = 255
        self.rgb = WHITE  # or above that, one of `rgbw`
        self.kelvin = 0
        self.effect = SOLID
        self.speed, self.intensity, self.palette = DEFAULT_TUNING
        self.look = ""  # the saved look that all this came from, until any of it changes
        self.tuning_before_look: tuple[int, int, str] | None = None
        self.resumes = False  # was lit when its strip went dark

    def snapshot(self) -> "Snapshot":
        # fmt: off
        return (
            self.on, self.brightness, self.rgb, self.kelvin, self.effect,
            self.speed, self.intensity, self.palette,
            self.look, self.tuning_before_look, self.resumes,
        )
        # fmt: on

    def restore(self, snapshot: "Snapshot") -> None:
        self.on, self.brightness, self.rgb, self.kelvin, self.effect = snapshot[:5]
        self.speed, self.intensity, self.palette = snapshot[5:8]
        self.look, self.tuning_before_look, self.resumes = snapshot[8:]

    def tuning(self) -> "tuple[int, int, str]":
        return self.speed, self.intensity, self.palette

    def leave_look(self) -> None:
        """It no longer shows the saved look as it is. What that look set stays."""
        if self.look:
            self.look = ""
            self.tuning_before_look = None

    def color(self) -> int:
        return plain_rgb(self.rgb, self.kelvin)

    def style(self) -> "tuple[bool, int, int, int, str]":
        """What a command to a whole strip hands on to its segments."""
        return self.on, self.brightness, self.rgb, self.kelvin, self.effect

    def take_style(self, other: "Light") -> None:
        self.on, self.brightness, self.rgb, self.kelvin, self.effect = other.style()
        self.leave_look()

    def colors_effect(self) -> bool:
        return self.palette == DEFAULT_PALETTE and effects.uses_color(self.effect)

    def report(self) -> "Report":
        if self is self.strip.base:
            return self.strip.report()
        return self.report_as(self, self.on, self.brightness, self.effect)

    def report_as(self, shown: "Light", on: bool, brightness: int, effect: str) -> "Report":
        """With the colour of `shown`."""
        rgb = shown.rgb if shown.rgb > WHITE and self.strip.frame.white_die else shown.color()
        effect = self.look or effect
        return on, brightness, rgb, shown.kelvin, effect, self.speed, self.intensity, self.palette
