"""A light for each strip and each segment."""

from collections.abc import Iterator
from typing import Any, override

from aioesphomeapi import ColorMode as ApiColorMode
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_EFFECT_LIST,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.core import CALLBACK_TYPE, Context, callback

from .adaptive import Takeover
from .const import BOARD_EFFECT_NONE, MAX_KELVIN, MIN_KELVIN, Json, LightPart
from .dimming import dimming_together, scaled_parts, take_step
from .entity import BoardEntity, PushedEntity, platform_of
from .runtime import Runtime
from .scenes.snapshot import ATTR_SNAPSHOT, level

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
        request["rgb"] = list(options[ATTR_RGB_COLOR])
    if ATTR_RGBW_COLOR in options:
        request["rgbw"] = list(options[ATTR_RGBW_COLOR])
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
    _attr_supported_features = (
        LightEntityFeature.EFFECT | LightEntityFeature.FLASH | LightEntityFeature.TRANSITION
    )
    _unrecorded_attributes = frozenset({"chip", "pixels", ATTR_SNAPSHOT})
    _last_pushed: object = None
    _takeover: Takeover

    def _board_has(self, feature: str) -> bool:
        return feature in self.board.description.summary.get("features", ())

    @property
    @override
    def supported_color_modes(self) -> set[ColorMode]:
        modes = {ColorMode.COLOR_TEMP, ColorMode.RGB}
        has_white = len(self.light.chip["order"]) == 4 and self._board_has("rgbw")
        return modes | {ColorMode.RGBW} if has_white else modes

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.pushed.state)

    @property
    @override
    def brightness(self) -> int:
        return level(self.pushed.brightness)

    @property
    @override
    def color_mode(self) -> ColorMode:
        # Also during an effect: a scene saves only the colour of the mode, and effects use it.
        if self.pushed.color_mode == ApiColorMode.COLOR_TEMPERATURE:
            return ColorMode.COLOR_TEMP
        is_rgbw = self.pushed.color_mode == ApiColorMode.RGB_WHITE
        # The state of a strip that is given another chip can come before its description.
        is_offered = ColorMode.RGBW in self.supported_color_modes
        return ColorMode.RGBW if is_rgbw and is_offered else ColorMode.RGB

    @property
    @override
    def rgb_color(self) -> tuple[int, int, int]:
        return level(self.pushed.red), level(self.pushed.green), level(self.pushed.blue)

    @property
    @override
    def rgbw_color(self) -> tuple[int, int, int, int]:
        return *self.rgb_color, level(self.pushed.white)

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
        attributes: Json = {"chip": self.light.chip["id"], "pixels": self.light.pixels}
        if self.is_on:
            attributes[ATTR_SNAPSHOT] = self.strip.token(self.light)
            if self.effect not in self.effect_list:
                # The Effect button shows only a listed name. As a capability, each new one would
                # rewrite the entity registry.
                attributes[ATTR_EFFECT_LIST] = [EFFECT_OFF, self.effect, *self.effect_list[1:]]
        return attributes

    @override
    def _follow_state(self) -> CALLBACK_TYPE:
        self._takeover = Takeover(self.hass, self.entity_id)
        self.async_on_remove(self._takeover.close)
        return self.strips.listen(self.light, self._on_settled)

    @callback
    def _on_settled(self) -> None:
        is_lit = self.available and self.is_on
        self._takeover.follow(self.pushed.effect if is_lit else None)
        self._on_change()
        # New paint alone leaves the power to its timer, or a progress bar would fill the recorder.
        if self.pushed != self._last_pushed:
            self._last_pushed = self.pushed
            self.status.refresh_when_settled()

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._command({"on": True, **light_request(kwargs)})

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._command({"on": False, **light_request(kwargs)})

    async def _command(self, request: Json) -> None:
        context, strip = self._context, self.strip
        if not strip.has_segments:
            await strip.set_light(self.light, request, context)
            return
        with dimming_together(strip, self.light, request, context):
            await self._command_among_parts(request, context)

    async def _command_among_parts(self, request: Json, context: Context | None) -> None:
        strip = self.strip
        step = await take_step(self.hass, self.entity_id, context)
        if not self.light.is_strip and (context, request) in strip.dimming:
            return
        if step and step.is_covered:
            return
        if step and "brightness" in request:
            request["brightness"] = step.scale(request["brightness"])
            if self.light.is_strip and self.board.has_action("set_lights"):
                request["proportional"] = True
            elif self.light.is_strip and (showing := strip.showing(self.light)):
                timing = {key: request.pop(key) for key in request.keys() & {"transition_ms"}}
                if request.keys() == {"on", "brightness"}:
                    await strip.set_lights(scaled_parts(showing, request["brightness"]), timing)
                    return
                request |= timing
        await strip.set_light(self.light, request, context)
