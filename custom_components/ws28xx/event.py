"""An event entity for each push button on a board."""

from collections.abc import Iterator
from typing import override

from aioesphomeapi import Event
from homeassistant.components.event import EventDeviceClass, EventEntity, EventEntityDescription
from homeassistant.core import callback

from .const import Json
from .entity import BoardEntity, platform_of
from .inputs import InputEntity
from .runtime import Runtime

PARALLEL_UPDATES = 0

DOUBLE_PRESS = "multi_press_end"

BUTTON = EventEntityDescription(
    key="button",
    translation_key="button",
    device_class=EventDeviceClass.BUTTON,
    event_types=["press_end", DOUBLE_PRESS, "long_press_start", "long_press_end"],
)


def _build(runtime: Runtime) -> Iterator[BoardEntity]:
    for settings in runtime.board.description.inputs.values():
        if settings["kind"] == "button":
            yield PushButton(runtime, BUTTON, settings)


async_setup_entry = platform_of(_build)


class PushButton(InputEntity, EventEntity):
    """Tells of presses, whether or not the board also acts on them."""

    @callback
    @override
    def _on_push(self) -> None:
        event = self.board.states[self.key]
        if isinstance(event, Event) and event.event_type in self.event_types:
            details: Json = {"multi_press_count": 2} if event.event_type == DOUBLE_PRESS else {}
            self._trigger_event(event.event_type, details)
            self._on_change()
