"""The intent that starts an effect or a saved look, which Assist's own intents cannot."""

import asyncio
from typing import Any, override

import probatio
from homeassistant.components.light import ATTR_EFFECT, ATTR_EFFECT_LIST, EFFECT_OFF
from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import intent

from .const import LOGGER
from .voice import sentences
from .voice.effects import INTENT_SET_EFFECT, find_effect


async def async_setup_intents(hass: HomeAssistant) -> None:
    """Register the intent. Home Assistant calls this once."""
    intent.async_register(hass, SetEffectIntent())
    sentences.keep_up_to_date(hass)


class SetEffectIntent(intent.IntentHandler):
    """Starts an effect on the exposed lights that have it."""

    intent_type = INTENT_SET_EFFECT
    description = (
        "Starts an effect or a saved look on LED strips, or stops it. "
        "Give the name of a light, an area or a floor."
    )

    @property
    @override
    def slot_schema(self) -> dict[Any, Any]:
        """Return the slots, which are also the LLM tool's parameters."""
        return {
            probatio.Required(
                "effect", description=f"The effect or look, or '{EFFECT_OFF}' to stop it"
            ): intent.non_empty_string,
            probatio.Optional("name"): intent.non_empty_string,
            probatio.Optional("area"): intent.non_empty_string,
            probatio.Optional("floor"): intent.non_empty_string,
            probatio.Optional("preferred_area_id"): cv.string,
            probatio.Optional("preferred_floor_id"): cv.string,
        }

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        """Set the effect, and say what happened."""
        slots = {
            name: slot["value"]
            for name, slot in self.async_validate_slots(intent_obj.slots).items()
        }
        wanted = slots["effect"].strip()
        lights = _match_lights(intent_obj, slots)
        effects = {
            light.entity_id: effect
            for light in lights
            if (effect := find_effect(wanted, light.attributes.get(ATTR_EFFECT_LIST) or []))
        }
        if not effects:
            subject = f"{lights[0].name} has no" if len(lights) == 1 else "No light there has an"
            return _failure(intent_obj, f"{subject} effect called {wanted}")

        able = [light for light in lights if light.entity_id in effects]
        targets = _without_covered_segments(intent_obj.hass, able)
        outcomes = await asyncio.gather(
            *(_set_effect(intent_obj, light, effects[light.entity_id]) for light in targets)
        )
        done = [light for light, is_set in zip(targets, outcomes, strict=True) if is_set]
        failed = [light for light in targets if light not in done]
        trouble = f"{_names(failed)} did not answer"
        if not done:
            return _failure(intent_obj, trouble)

        effect = effects[done[0].entity_id]
        speech = "Effect stopped" if effect == EFFECT_OFF else f"{effect} on {_names(done)}"
        response = intent_obj.create_response()
        response.async_set_results(_as_targets(done), _as_targets(failed))
        response.async_set_speech(f"{speech}, but {trouble}" if failed else speech)
        return response


def _match_lights(intent_obj: intent.Intent, slots: dict[str, Any]) -> list[State]:
    name, area, floor = (slots.get(slot) for slot in ("name", "area", "floor"))
    if not (name or area or floor):
        area = slots.get("preferred_area_id")
        if not area:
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


async def _set_effect(intent_obj: intent.Intent, light: State, effect: str) -> bool:
    """Return whether the light took the effect."""
    if light.state == STATE_UNAVAILABLE:
        return False
    if effect == EFFECT_OFF and light.state == STATE_OFF:
        return True  # Stopping an effect must not turn a light on.
    try:
        await intent_obj.hass.services.async_call(
            Platform.LIGHT,
            SERVICE_TURN_ON,
            {ATTR_ENTITY_ID: light.entity_id, ATTR_EFFECT: effect},
            blocking=True,
            context=intent_obj.context,
        )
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
