"""Effects that have a beginning, such as Sunrise, start from it whenever they are asked for."""

from ws28xx_board import effects
from ws28xx_board.light.sources import Animation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.light.state import Light


def start_anew(light: "Light") -> None:
    """Have the next `Strip.show` fade to a new picture, as it does for another effect."""
    strip = light.strip
    parts = strip.lights if light is strip.base else [light]
    owners = [
        strip.base if strip.follows_base(part) else part
        for part in parts
        if part.effect in effects.STORIES
    ]
    for source in [part.source for part in strip.lights] + [zone.source for zone in strip.zones]:
        if isinstance(source, Animation) and source.light in owners:
            source.recipe = ("",) + source.recipe[1:]
