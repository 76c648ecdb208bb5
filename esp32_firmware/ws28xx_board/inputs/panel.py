"""All inputs of a board: it polls them, and keeps their news for the clients."""

from micropython import const

from ws28xx_board.api.protobuf import encode
from ws28xx_board.errors import Refusal
from ws28xx_board.inputs.contact import POLL_MS
from ws28xx_board.system import collecting, log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container, Iterator
    from typing import Any

    from ws28xx_board.api.states import Message
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields
    from ws28xx_board.inputs.contact import Contact
    from ws28xx_board.light.state import Light

_BINARY_SENSOR_STATE = const(21)
_EVENT = const(108)
_MOST_NEWS = const(16)


class Input:
    """One that is tied to no light only tells its state. Each kind adds what it does to a light."""

    events: "tuple[str, ...]" = ()  # With none, clients see a binary sensor.
    light: "Light | None" = None

    def __init__(self, panel: "Panel", settings: "Fields", contact: "Contact") -> None:
        self.panel = panel
        self.settings = settings
        self.contact = contact

    def changed(self, active: bool) -> None:
        self.panel.tell(self, active)

    def time_reached(self, now_ms: int) -> None:
        """Called at each poll, and before each change with the time of that."""

    def is_lit(self) -> bool:
        light = self.light
        if light:
            for zone in light.strip.zones:
                if zone.light.on and (light is zone.light or light is light.strip.base):
                    return True
        return False

    def command(self, request: "Fields") -> None:
        if not self.light:
            return
        request["light"] = self.light.id
        collecting.tidy_soon()
        try:
            if "on_off" in self.settings and "on" in request:
                from ws28xx_board.light.wipe import switch

                switch(self.panel.board, self.light, request, self.settings["on_off"])
            else:
                self.panel.board.command(request)
        except Refusal as refusal:
            log.warning(self.settings["name"] + ": " + refusal.message)


class _News:
    """A session notes its `id` as it does a changed light's, so those of news are below zero."""

    def __init__(self, id: int, source: Input, value: "bool | str") -> None:
        self.id = id
        self.source = source
        self.value = value


class Panel:
    def __init__(self, board: "Board") -> None:
        self.board = board
        self.inputs: list[Input] = []
        self._news: list[_News] = []

    def poll(self, wait_ms: int) -> int:
        """Act on what has happened. Gives `wait_ms`, or less."""
        for each in self.inputs:
            self._poll(each)
        return POLL_MS if wait_ms > POLL_MS else wait_ms

    def _poll(self, each: Input) -> None:
        contact = each.contact
        while contact.take_change():
            each.time_reached(contact.known_ms)
            each.changed(contact.active)
        each.time_reached(contact.known_ms)

    def tell(self, source: Input, value: "bool | str") -> None:
        """Each piece of news is sent by itself, so that a brief one is not lost in the next."""
        last_id = self._news[-1].id if self._news else 0
        news: Any = _News(-1 - -last_id % _MOST_NEWS, source, value)
        self._news = self._news[1 - _MOST_NEWS :] + [news]
        self.board.announce(news)

    def states(self, changed: "Container[int]") -> "Iterator[Message]":
        """The news with those ids, and with the board's own id every sensor's state."""
        for news in self._news:
            if news.id in changed:
                yield _message(news.source, news.value)
        if 0 in changed:
            for each in self.inputs:
                if not each.events:
                    yield _message(each, each.contact.active)


def _message(source: Input, value: "bool | str") -> "Message":
    kind = _EVENT if source.events else _BINARY_SENSOR_STATE
    return kind, encode({2: value}, 1, source.settings["id"] * 8)
