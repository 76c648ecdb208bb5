"""What a spoken wish means for one light."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

from homeassistant.components.light import ATTR_EFFECT_LIST, EFFECT_OFF
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON, STATE_OFF, Platform
from homeassistant.core import Context, HomeAssistant, State
from homeassistant.exceptions import Unauthorized

from ..calls import controllable_by
from ..const import DOMAIN, Json
from ..entity import BoardEntity, find_entity
from ..scenes.snapshot import DEFAULT_TUNING, Part
from .effects import find_effect

# An effect's pace doubles about every 17 steps.
PACE_STEPS = {"faster": 15, "slower": -15}
# A solid colour has no palette, so asking for one starts an effect that shows it off.
SHOWS_A_PALETTE = "Silk"


@dataclass(frozen=True)
class Order:
    """What to do, and the words for its result."""

    result: str
    run: Callable[[Context], Awaitable[object]]
    only_tunes: bool = False


@dataclass(frozen=True, order=True)
class Unable:
    """Why a light cannot obey. Of several lights, the one that came nearest explains."""

    nearness: int
    # The same, said of one light and of none.
    trouble: str
    lack: str

    def speech(self, lights: list[State]) -> str:
        """Return the reason as a sentence."""
        if len(lights) == 1:
            return f"{lights[0].name} {self.trouble}"
        return f"No light there {self.lack}"


def order_for(hass: HomeAssistant, light: State, slots: Json) -> Order | Unable:
    """Return what the intent's slots ask of a light, which may be another maker's."""
    ours = find_entity(hass, light.entity_id)
    tuning = {key: slots[key] for key in DEFAULT_TUNING if key in slots}
    effect = None
    if "effect" in slots:
        effect = find_effect(slots["effect"], light.attributes.get(ATTR_EFFECT_LIST) or [])
        if effect is None:
            return _lacks(0, f"an effect called {slots['effect']}")
    if "palette" in slots:
        palettes = ours.board.description.summary["palettes"] if ours else []
        tuning["palette"] = find_effect(slots["palette"], palettes)
        if tuning["palette"] is None:
            return _lacks(1, f"a palette called {slots['palette']}")
    if ours is None and (tuning or effect is None):
        return _lacks(1, "an effect that I can tune")

    if effect is None:
        assert ours is not None
        if (playing := _playing(ours)) or not ours.available:
            return _tune(ours, playing, tuning, slots.get("pace"))
        if "palette" not in tuning or tuning["palette"] == DEFAULT_TUNING["palette"]:
            return _lacks(2, "an effect playing")
        effect = SHOWS_A_PALETTE
    if effect == EFFECT_OFF and light.state == STATE_OFF:
        return Order(effect, _leave_dark)

    data: Json = {ATTR_ENTITY_ID: light.entity_id, "effect": effect}
    if "brightness" in slots:
        data["brightness_pct"] = slots["brightness"]
    result = f"{effect} in {tuning['palette']}" if "palette" in tuning else effect
    if ours and (tuning or "color" in slots):
        if "color" in slots:
            # Any other palette would hide the colour.
            data |= {"color": list(slots["color"]), "palette": DEFAULT_TUNING["palette"]}
        return Order(result, partial(_call, hass, DOMAIN, "set_light", data | tuning))
    if "color" in slots:
        data["rgb_color"] = slots["color"]
    return Order(result, partial(_call, hass, Platform.LIGHT, SERVICE_TURN_ON, data))


def _lacks(nearness: int, thing: str) -> Unable:
    return Unable(nearness, f"has no {thing.split(' ', 1)[1]}", f"has {thing}")


def _playing(entity: BoardEntity) -> dict[int, Json]:
    """Return the parts to tune so that all of a light's effects change, with their tuning now."""
    showing = entity.strip.showing(entity.light)
    if showing is None:
        return {}
    own = showing.own
    if own.follows and showing.beneath:
        return {own.light: showing.beneath.tuning}
    return {
        part.light: (own if part.follows else part).tuning
        for part in (own, *showing.segments)
        if part.moves and not _goes_along(part, own, entity)
    }


def _goes_along(part: Part, base: Part, entity: BoardEntity) -> bool:
    """Return whether a part is a segment that takes its tuning from the strip."""
    if part is base or part.tuning != DEFAULT_TUNING:
        return False
    # The first firmware does not say which segments follow.
    return part.follows if entity.board.has_action("set_lights") else part.effect == base.effect


def _tune(
    entity: BoardEntity, playing: dict[int, Json], tuning: Json, pace: str | None
) -> Order | Unable:
    changes = [{"light": light_id, **tuning} for light_id in playing]
    if pace:
        speeds = [now["speed"] for now in playing.values()]
        stepped = [min(max(speed + PACE_STEPS[pace], 0), 100) for speed in speeds]
        if speeds and stepped == speeds:
            return Unable(3, f"can go no {pace}", f"can go {pace}")
        changes = [each | {"speed": speed} for each, speed in zip(changes, stepped, strict=True)]

    async def run(context: Context) -> None:
        if not (await controllable_by(entity.hass, context))(entity.entity_id):
            raise Unauthorized(context=context, entity_id=entity.entity_id)
        entity.async_set_context(context)
        await entity.strip.set_lights(changes, {})

    words = [f"{v} palette" if k == "palette" else f"{k} {v}" for k, v in tuning.items()]
    result = pace or " and ".join(words)
    return Order(result[0].upper() + result[1:], run, only_tunes=True)


async def _call(
    hass: HomeAssistant, domain: str, action: str, data: Json, context: Context
) -> None:
    await hass.services.async_call(domain, action, data, blocking=True, context=context)


async def _leave_dark(context: Context) -> None:
    """Stopping an effect must not turn a light on."""
