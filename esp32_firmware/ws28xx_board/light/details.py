"""What a light's report leaves out, and a client needs to bring the light back as it is."""

import json

from ws28xx_board.light.state import PAINTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light


def details_of(light: "Light") -> str:
    strip = light.strip
    look, light.look = light.look, ""  # Its name hides the effect.
    details: Fields = {"effect": light.report()[4]}
    light.look = look
    if strip.paint and (light is strip.base or light.effect == PAINTED):
        details["paint"] = strip.paint.fingerprint(light.start, light.start + light.length)
    if light is not strip.base and strip.follows_base(light):
        details["follows"] = True
    return json.dumps(details)
