"""The palette of each light's effect."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription

from .const import LightPart
from .entity import BoardEntity, PushedEntity, platform_of
from .runtime import Runtime

PARALLEL_UPDATES = 0

# Hidden, or it would crowd the page of its area. A category would keep it out of scenes.
PALETTE = SelectEntityDescription(
    key="palette", translation_key="palette", entity_registry_visible_default=False
)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    for light in runtime.board.description.lights.values():
        yield Palette(runtime, PALETTE, LightPart.PALETTE.key(light.id), light)


async_setup_entry = platform_of(_build)


class Palette(PushedEntity, SelectEntity):
    """The colours that an effect draws with."""

    @property
    @override
    def options(self) -> list[str]:
        return list(self.board.description.summary["palettes"])

    @property
    @override
    def current_option(self) -> str:
        return str(self.pushed.state)

    @override
    async def async_select_option(self, option: str) -> None:
        await self.set_light(palette=option)
