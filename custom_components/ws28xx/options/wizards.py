"""Help with the two things that people get wrong: colour order and length."""

import re
from contextlib import suppress
from typing import override

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import (
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..const import Json
from ..description import find_light
from ..errors import BadPixelListError, BoardError, RefusedError
from .base import BoardFlow
from .fields import number
from .form import Field, Form, write

# Long enough to walk along a strip. A pattern also ends when its dialog closes.
PATTERN_MS = 15 * 60 * 1000
# The pattern runs past the configured end, in case the strip is longer than its setting.
MIN_COUNT_PIXELS = 300

COLORS = {"r": "red", "g": "green", "b": "blue", "w": "white"}
SOMETHING_ELSE = "other"


def _list_pixels(indices: list[int]) -> str:
    return ", ".join(str(index + 1) for index in indices)


def _read_pixels(text: str) -> list[int]:
    """Turn pixel numbers, counted from 1 as the pattern does, into the board's indices."""
    words = re.findall(r"[^\s,;]+", text)
    if not all(word.isdecimal() and int(word) > 0 for word in words):
        raise BadPixelListError
    return sorted({int(word) - 1 for word in words})


COUNT_FIELDS = (
    Field("pixels", number(), required=True),
    Field("dead_pixels", TextSelector(), to_form=_list_pixels, from_form=_read_pixels),
)


class WizardSteps(BoardFlow):
    """Steps that put a pattern on a strip and ask what it shows."""

    def __init__(self) -> None:
        """Start with no pattern showing."""
        super().__init__()
        self._order = ""
        self._showing: tuple[str, Json] | None = None

    async def async_step_color_order(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Light each channel in turn and ask for its colour. The last one is what remains."""
        if (strip := self.light) is None:
            return await self.pick(self.board.description.strips, "color_order")
        channels = [letter for letter in COLORS if letter in strip.chip["order"].lower()]
        order = self._order
        if user_input is not None:
            if user_input["color"] == SOMETHING_ELSE:
                return self.async_abort(reason="not_one_color")
            order += user_input["color"][0]

        remaining = [letter for letter in channels if letter not in order]
        if len(remaining) == 1:
            order += remaining[0]
            if await self.save(lambda board: find_light(board, strip).update(color_order=order)):
                return self.async_abort(
                    reason="color_order_saved",
                    description_placeholders=self.placeholders() | {"order": order.upper()},
                )
        else:
            self._order = order
            try:
                await self._show_pattern("show_channel", strip=strip.id, channel=len(order))
            except BoardError as error:
                raise AbortFlow("board_away") from error

        options = [COLORS[letter] for letter in channels if letter not in self._order]
        choice = SelectSelectorConfig(
            options=[*options, SOMETHING_ELSE],
            translation_key="seen_color",
            mode=SelectSelectorMode.LIST,
        )
        # Offering the present order means that clicking through changes nothing.
        present: str = strip.settings.get("color_order") or strip.chip["order"]
        expected = next(letter for letter in present if letter not in self._order)
        seen = probatio.Required("color", default=COLORS[expected])
        question, questions = len(self._order) + 1, len(channels) - 1
        return self.show(
            "color_order",
            probatio.Schema({seen: SelectSelector(choice)}),
            last_step=question == questions,
            question=str(question),
            questions=str(questions),
        )

    async def async_step_count_pixels(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Ask how far the counting pattern should reach, and show it."""
        if (strip := self.light) is None:
            return await self.pick(self.board.description.strips, "count_pixels")
        reach = max(strip.settings["pixels"], MIN_COUNT_PIXELS)
        if user_input is not None:
            reach = int(user_input["pixels"])
            try:
                await self._show_pattern("show_count", strip=strip.id, pixels=reach)
            except BoardError as error:
                self.fail(error, "pixels" if isinstance(error, RefusedError) else "base")
            else:
                self.form = Form(COUNT_FIELDS, strip.settings)
                return self.show("counted")
        schema = probatio.Schema({probatio.Required("pixels", default=reach): number()})
        return self.show("count_pixels", schema, last_step=False)

    async def async_step_counted(self, user_input: Json) -> ConfigFlowResult:
        """Save the length and the dead pixels that were read off the pattern."""
        strip, form = self.light, self.form
        assert strip is not None and form is not None
        form.take(user_input)
        try:
            values = form.settings()
            # The board would refuse this too, but in numbers that count from 0.
            if any(index >= values["pixels",] for index in values["dead_pixels",] or ()):
                raise BadPixelListError
        except BadPixelListError as error:
            self.fail(error, "dead_pixels")
            return self.show("counted")
        if await self.save(
            lambda board: write(find_light(board, strip), values),
            self.board.description.path(strip),
        ):
            return self.finish()
        return self.show("counted")

    @callback
    @override
    def async_remove(self) -> None:
        """Give the strip back, however the dialog ended."""
        if self._showing is not None:
            self.hass.async_create_task(self._end_pattern(*self._showing))

    async def _show_pattern(self, action: str, **request: int) -> None:
        await self.board.call(action, request | {"duration_ms": PATTERN_MS})
        self._showing = action, request

    async def _end_pattern(self, action: str, request: Json) -> None:
        # On a board that cannot be reached, the pattern runs out by itself.
        with suppress(BoardError, AbortFlow):
            await self.board.call(action, request | {"duration_ms": 0})
