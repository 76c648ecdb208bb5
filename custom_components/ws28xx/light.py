"""A light for each strip and each segment."""

from collections.abc import Iterator
from typing import Any, override

from aioesphomeapi import ColorMode as ApiColorMode
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)

from .const import BOARD_EFFECT_NONE, MAX_KELVIN, MIN_KELVIN, Json, LightPart
from .entity import BoardEntity, PushedEntity, platform_of
from .runtime import Runtime
from .scenes import restore_controls

PARALLEL_UPDATES = 0

FLASH_MS = {FLASH_SHORT: 2000, FLASH_LONG: 10000}

LIGHT = LightEntityDescription(key="light", translation_key="light", name=None)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    for light in runtime.board.description.lights.values():
        yield PixelLight(runtime, LIGHT, LightPart.LIGHT.key(light.id), light)


async_setup_entry = platform_of(_build)


def light_request(options: Json) -> Json:
    """Translate the options of `light.turn_on` into fields of the board's actions."""
    request: Json = {}
    if ATTR_BRIGHTNESS in options:
        request["brightness"] = options[ATTR_BRIGHTNESS]
    if ATTR_RGB_COLOR in options:
        request["rgb"] = options[ATTR_RGB_COLOR]
    if ATTR_COLOR_TEMP_KELVIN in options:
        request["kelvin"] = min(max(options[ATTR_COLOR_TEMP_KELVIN], MIN_KELVIN), MAX_KELVIN)
    if (effect := options.get(ATTR_EFFECT)) is not None:
        request["effect"] = BOARD_EFFECT_NONE if effect == EFFECT_OFF else effect
    if ATTR_TRANSITION in options:
        request["transition_ms"] = round(options[ATTR_TRANSITION] * 1000)
    if ATTR_FLASH in options:
        request["flash_ms"] = FLASH_MS[options[ATTR_FLASH]]
    return request


class PixelLight(PushedEntity, LightEntity):
    """A strip or a segment."""

    _attr_min_color_temp_kelvin = MIN_KELVIN
    _attr_max_color_temp_kelvin = MAX_KELVIN
    _attr_supported_color_modes = {ColorMode.COLOR_TEMP, ColorMode.RGB}  # noqa: RUF012
    _attr_supported_features = (
        LightEntityFeature.EFFECT | LightEntityFeature.FLASH | LightEntityFeature.TRANSITION
    )
    _unrecorded_attributes = frozenset({"chip", "pixels"})

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.pushed.state)

    @property
    @override
    def brightness(self) -> int:
        return _level(self.pushed.brightness)

    @property
    @override
    def color_mode(self) -> ColorMode:
        # Also during an effect: a scene saves only the colour of the mode, and effects use it.
        is_white = self.pushed.color_mode == ApiColorMode.COLOR_TEMPERATURE
        return ColorMode.COLOR_TEMP if is_white else ColorMode.RGB

    @property
    @override
    def rgb_color(self) -> tuple[int, int, int]:
        return _level(self.pushed.red), _level(self.pushed.green), _level(self.pushed.blue)

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        mireds: float = self.pushed.color_temperature
        return round(1_000_000 / mireds) if mireds else None

    @property
    @override
    def effect(self) -> str:
        # Names outside the list, such as "Fire + segments", pass through for scenes to send back.
        effect: str = self.pushed.effect
        return EFFECT_OFF if effect == BOARD_EFFECT_NONE else effect

    @property
    @override
    def effect_list(self) -> list[str]:
        summary = self.board.description.summary
        names = (*summary["effects"], *summary["looks"])
        return [EFFECT_OFF, *(name for name in names if name != BOARD_EFFECT_NONE)]

    @property
    @override
    def extra_state_attributes(self) -> Json:
        return {"chip": self.light.chip["id"], "pixels": self.light.pixels}

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.board.listen(self.status.refresh_when_settled, self._key))

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        effect, context = kwargs.get(ATTR_EFFECT), self._context
        looks = self.board.description.summary["looks"]
        changes_look = effect in looks or self.effect in looks
        await self.set_light(on=True, **light_request(kwargs))
        if changes_look and effect and context and self.registry_entry:
            await restore_controls(self.hass, self.registry_entry, effect, context)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.set_light(on=False, **light_request(kwargs))


def _level(fraction: float) -> int:
    return round(fraction * 255)
