"""A strip's or a segment's light: what it is set to, and what it tells clients."""

from ws28xx_board import effects, lazy
from ws28xx_board.light.color import WHITE, kelvin_rgb

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.light.sources import Animation, Still
    from ws28xx_board.light.strip import Strip

    Report = tuple[bool, int, int, int, str, int, int, str]

SOLID = "None"
PAINTED = "Painted"
SEGMENTS = "Segments"
PLUS_SEGMENTS = " + segments"
DEFAULT_PALETTE = "Default"
DEFAULT_TUNING = (50, 50, DEFAULT_PALETTE)

# fmt: off
FIELDS = (
    "on", "brightness", "rgb", "kelvin", "effect", "speed", "intensity", "palette",
    "look", "tuning_before_look", "resumes",
)
# fmt: on


class Light:
    """A strip's own light is its base: it shows wherever no segment does."""

    # What a new light is set to. As class attributes they cost a light nothing until they change.
    on = False
    brightness = 255
    rgb = WHITE
    kelvin = 0
    effect = SOLID
    speed, intensity, palette = DEFAULT_TUNING
    look = ""  # the saved look that all this came from, until any of it changes
    tuning_before_look: "list[Any] | None" = None
    resumes = False  # was lit when its strip went dark
    source: "Still | Animation | None" = None

    def __init__(
        self, strip: "Strip", id: int, name: str, start: int, length: int, reverse: bool
    ) -> None:
        self.strip = strip
        self.id = id
        self.name = name
        self.start = start
        self.length = length
        self.reverse = reverse

    def snapshot(self) -> "list[Any]":
        return [getattr(self, field) for field in FIELDS]

    def restore(self, snapshot: "list[Any]") -> None:
        for field, value in zip(FIELDS, snapshot):
            if getattr(self, field) != value:
                setattr(self, field, value)

    def leave_look(self) -> None:
        """It no longer shows the saved look as it is. What that look set stays."""
        if self.look:
            self.look = ""
            self.tuning_before_look = None

    def color(self) -> int:
        return kelvin_rgb(self.kelvin) if self.kelvin else self.rgb

    def style(self) -> "tuple[bool, int, int, int, str]":
        """What a command to a whole strip hands on to its segments."""
        return self.on, self.brightness, self.rgb, self.kelvin, self.effect

    def take_style(self, other: "Light") -> None:
        self.on, self.brightness, self.rgb, self.kelvin, self.effect = other.style()
        self.leave_look()

    def colors_effect(self) -> bool:
        return self.palette == DEFAULT_PALETTE and effects.uses_color(self.effect)

    def follows_base(self) -> bool:
        """Whether it shows its stretch of the base's picture, rather than a picture of its own."""
        return self is self.strip.base or bool(lazy.load("light.segments").follows_base(self))

    def report(self) -> "Report":
        shown, on, brightness, effect = self, self.on, self.brightness, self.effect
        if self is self.strip.base and self.strip.segments:
            shown, on, brightness, effect = lazy.load("light.segments").sum_up(self.strip)
        tuning = self.speed, self.intensity, self.palette
        return (on, brightness, shown.color(), shown.kelvin, self.look or effect) + tuning
