"""The intent for effects, looks, palettes and speed, of which Assist's own know nothing."""

import asyncio
from typing import Any, override

import probatio
from homeassistant.components.light import ATTR_EFFECT, EFFECT_OFF
from homeassistant.const import STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import intent
from homeassistant.util.color import color_name_to_rgb

from .const import LOGGER, Json
from .scenes.snapshot import PLUS_SEGMENTS
from .voice import sentences
from .voice.effects import INTENT_SET_EFFECT, INTENT_UNCLEAR
from .voice.orders import PACE_STEPS, Order, Unable, order_for

_LEVEL = probatio.All(probatio.Coerce(int), probatio.Range(min=0, max=100))
_WISHES = {"effect", "palette", "speed", "intensity", "pace"}


async def async_setup_intents(hass: HomeAssistant) -> None:
    """Register the intents. Home Assistant calls this once."""
    intent.async_register(hass, SetEffectIntent())
    intent.async_register(hass, UnclearIntent())
    sentences.keep_up_to_date(hass)


class SetEffectIntent(intent.IntentHandler):
    """Starts or tunes an effect on the exposed lights that can."""

    intent_type = INTENT_SET_EFFECT
    description = (
        "Starts an effect or a saved look on LED strips, stops it, or changes its palette or "
        "speed. Give the name of a light, an area or a floor."
    )

    @property
    @override
    def slot_schema(self) -> dict[Any, Any]:
        """Return the slots, which are also the LLM tool's parameters."""
        optional = probatio.Optional
        return {
            optional(
                "effect", description=f"The effect or look, or '{EFFECT_OFF}' to stop it"
            ): intent.non_empty_string,
            optional("palette"): intent.non_empty_string,
            optional("speed", description="50 is normal"): _LEVEL,
            optional("pace", description="A step of speed"): probatio.In(list(PACE_STEPS)),
            optional("intensity", description="50 is normal"): _LEVEL,
            optional("color", description="With an effect"): color_name_to_rgb,
            optional("brightness", description="With an effect, in percent"): _LEVEL,
            optional("playing", description="Only lights that play this effect"): cv.string,
            optional("name"): intent.non_empty_string,
            optional("area"): intent.non_empty_string,
            optional("floor"): intent.non_empty_string,
            optional("preferred_area_id"): cv.string,
            optional("preferred_floor_id"): cv.string,
        }

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        """Do it, and say what happened."""
        hass = intent_obj.hass
        slots = {
            name: slot["value"].strip() if isinstance(slot["value"], str) else slot["value"]
            for name, slot in self.async_validate_slots(intent_obj.slots).items()
        }
        if _WISHES.isdisjoint(slots):
            raise intent.IntentHandleError("Give an effect, a palette or a speed")
        lights = _match_lights(intent_obj, slots)
        if playing := slots.get("playing"):
            lights = [light for light in lights if _plays(light, playing)]
            if not lights:
                return _failure(intent_obj, f"{playing} is not playing there")

        answers = {light.entity_id: order_for(hass, light, slots) for light in lights}
        orders = {key: each for key, each in answers.items() if isinstance(each, Order)}
        if not orders:
            reason = max(each for each in answers.values() if isinstance(each, Unable))
            return _failure(intent_obj, reason.speech(lights))

        # A palette for a room is for the effects that play there, if any do.
        orders = {key: each for key, each in orders.items() if each.only_tunes} or orders
        able = [light for light in lights if light.entity_id in orders]
        targets = _without_covered_segments(hass, able)
        outcomes = await asyncio.gather(
            *(_carry_out(intent_obj, light, orders[light.entity_id]) for light in targets)
        )
        done = [light for light, is_set in zip(targets, outcomes, strict=True) if is_set]
        failed = [light for light in targets if light not in done]
        trouble = f"{_names(failed)} did not answer"
        if not done:
            return _failure(intent_obj, trouble)

        result = orders[done[0].entity_id].result
        speech = "Effect stopped" if result == EFFECT_OFF else f"{result} on {_names(done)}"
        response = intent_obj.create_response()
        response.async_set_results(_as_targets(done), _as_targets(failed))
        response.async_set_speech(f"{speech}, but {trouble}" if failed else speech)
        return response


class UnclearIntent(intent.IntentHandler):
    """Refuses a sentence that names an effect, of which Assist would obey only the rest."""

    intent_type = INTENT_UNCLEAR

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        """Say what would work. With this error, a language model gets the sentence next."""
        light = intent_obj.slots.get("light", {}).get("value", "the lights")
        word = intent_obj.slots["word"]["value"]
        response = intent_obj.create_response()
        response.async_set_error(
            intent.IntentResponseErrorCode.NO_INTENT_MATCH,
            f"Sorry, I didn't understand all of that. Try: make {light} {word}",
        )
        return response


def _match_lights(intent_obj: intent.Intent, slots: Json) -> list[State]:
    name, area, floor = (slots.get(slot) for slot in ("name", "area", "floor"))
    if not (name or area or floor):
        area = slots.get("preferred_area_id")
        # These touch only lights that play an effect, so they are safe for the whole home.
        if not area and "pace" not in slots and "playing" not in slots:
            raise intent.IntentHandleError("Give the name of a light, an area or a floor")
    constraints = intent.MatchTargetsConstraints(
        name=name,
        area_name=area,
        floor_name=floor,
        domains={Platform.LIGHT},
        assistant=intent_obj.assistant,
    )
    preferences = intent.MatchTargetsPreferences(
        area_id=slots.get("preferred_area_id"), floor_id=slots.get("preferred_floor_id")
    )
    result = intent.async_match_targets(intent_obj.hass, constraints, preferences)
    if not result.is_match:
        raise intent.MatchFailedError(result, constraints, preferences)
    return result.states


def _plays(light: State, effect: str) -> bool:
    return light.attributes.get(ATTR_EFFECT) in (effect, effect + PLUS_SEGMENTS)


def _without_covered_segments(hass: HomeAssistant, lights: list[State]) -> list[State]:
    """Drop the segments whose strip is a target too, so that one effect runs along all of it."""
    entities, devices = er.async_get(hass), dr.async_get(hass)
    device_ids = {
        light.entity_id: entity.device_id
        for light in lights
        if (entity := entities.async_get(light.entity_id)) and entity.device_id
    }

    def is_covered(light: State) -> bool:
        device = devices.async_get(device_ids.get(light.entity_id, ""))
        return (
            isinstance(device, dr.ChildDeviceEntry)
            and device.parent_device_id in device_ids.values()
        )

    return [light for light in lights if not is_covered(light)]


async def _carry_out(intent_obj: intent.Intent, light: State, order: Order) -> bool:
    """Return whether the light obeyed."""
    if light.state == STATE_UNAVAILABLE:
        return False
    try:
        await order.run(intent_obj.context)
    except HomeAssistantError as error:
        LOGGER.warning("Could not set the effect of %s: %s", light.entity_id, error)
        return False
    return True


def _failure(intent_obj: intent.Intent, speech: str) -> intent.IntentResponse:
    response = intent_obj.create_response()
    response.async_set_error(intent.IntentResponseErrorCode.FAILED_TO_HANDLE, speech)
    return response


def _names(lights: list[State]) -> str:
    return (
        " and ".join(light.name for light in lights) if len(lights) < 3 else f"{len(lights)} lights"
    )


def _as_targets(lights: list[State]) -> list[intent.IntentResponseTarget]:
    return [
        intent.IntentResponseTarget(
            type=intent.IntentResponseTargetType.ENTITY, name=light.name, id=light.entity_id
        )
        for light in lights
    ]
