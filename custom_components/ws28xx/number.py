"""Effect speed and intensity of each light, and the gains of chips that have them."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import EntityCategory, UnitOfElectricCurrent

from .const import Json, LightPart
from .description import Light, find_light
from .entity import BoardEntity, PushedEntity, platform_of
from .runtime import Runtime

PARALLEL_UPDATES = 0

# Hidden, or they would crowd the page of their area. A category would keep them out of scenes.
EFFECT_CONTROLS = {
    part: NumberEntityDescription(
        key=key, translation_key=key, entity_registry_visible_default=False
    )
    for part, key in ((LightPart.SPEED, "speed"), (LightPart.INTENSITY, "intensity"))
}

GAINS = tuple(
    NumberEntityDescription(
        key=f"gain_{color}",
        translation_key=f"gain_{color}",
        device_class=NumberDeviceClass.CURRENT,
        entity_category=EntityCategory.CONFIG,
        native_unit_of_measurement=UnitOfElectricCurrent.MILLIAMPERE,
        native_step=0.01,
        mode=NumberMode.BOX,
    )
    for color in ("red", "green", "blue")
)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    for light in runtime.board.description.lights.values():
        for part, description in EFFECT_CONTROLS.items():
            yield EffectControl(runtime, description, part.key(light.id), light)
        if light.is_strip and light.chip["gain_ma"]:
            for channel in range(len(GAINS)):
                yield Gain(runtime, channel, light)


async_setup_entry = platform_of(_build)


class EffectControl(PushedEntity, NumberEntity):
    """Speed or intensity, from 0 to 100."""

    _attr_mode = NumberMode.SLIDER
    _attr_native_step = 1

    @property
    @override
    def native_value(self) -> int:
        return int(self.pushed.state)

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self.set_light(**{self.entity_description.key: round(value)})


class Gain(BoardEntity, NumberEntity):
    """The current of one colour, which snaps to the nearest step that the chip has."""

    def __init__(self, runtime: Runtime, channel: int, strip: Light) -> None:
        """Control red (0), green (1) or blue (2)."""
        super().__init__(runtime, GAINS[channel], strip)
        self._channel = channel
        self._steps_ma: list[float] = strip.chip["gain_ma"]
        self._attr_native_min_value = self._steps_ma[0]
        self._attr_native_max_value = self._steps_ma[-1]

    @property
    @override
    def native_value(self) -> float:
        return self._steps_ma[self._gains(self.light.settings)[self._channel]]

    @override
    async def async_set_native_value(self, value: float) -> None:
        nearest_ma = min(self._steps_ma, key=lambda step_ma: abs(step_ma - value))

        def set_gain(settings: Json) -> None:
            strip = find_light(settings, self.light)
            strip["gain"] = self._gains(strip)
            strip["gain"][self._channel] = self._steps_ma.index(nearest_ma)

        await self.board.edit_settings(set_gain)

    def _gains(self, strip: Json) -> list[int]:
        return list(strip.get("gain") or [len(self._steps_ma) - 1] * len(GAINS))
