"""The fields of a light's state, as requests and stored files spell them."""

from micropython import const

from ws28xx_board.fields import MAX_ID, color, flag, whole
from ws28xx_board.light.color import MAX_KELVIN, MIN_KELVIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Schema

_DAY_MS = const(86_400_000)


def _palette(value: object) -> object:
    from ws28xx_board.effects import palettes

    return palettes.known(value)


def _rgbw(value: object) -> int:
    from ws28xx_board.light import rgbw

    return rgbw.checked(value)


SET_LIGHT: "Schema" = {
    "light": (whole, 1, MAX_ID),
    "on": (flag,),
    "brightness": (whole, 0, 255),
    "rgb": (color,),
    "rgbw": (_rgbw,),
    "kelvin": (whole, MIN_KELVIN, MAX_KELVIN),
    "effect": (str,),
    "speed": (whole, 0, 100),
    "intensity": (whole, 0, 100),
    "palette": (_palette,),
    "proportional": (flag,),
    "transition_ms": (whole, 0, _DAY_MS),
    "flash_ms": (whole, 0, _DAY_MS),
}
