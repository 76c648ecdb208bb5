"""Help with the two things that people get wrong: colour order and length."""

import re
from contextlib import suppress
from typing import Any, override

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import TextSelector

from ..const import Json
from ..description import Light, find_light
from ..errors import BadPixelListError, BoardError, RefusedError
from .base import BoardFlow
from .fields import listed, number, wiring_fields
from .form import Field, Form, Path, write
from .strip_edits import change_strip

# Long enough to walk along a strip. A pattern also ends when its dialog closes.
PATTERN_MS = 15 * 60 * 1000
# The pattern runs past the configured end, in case the strip is longer than its setting.
MIN_COUNT_PIXELS = 300

COLORS = {"r": "red", "g": "green", "b": "blue", "w": "white"}
FIVE_COLORS = COLORS | {"w": "warm_white", "c": "cool_white"}
SOMETHING_ELSE = "other"


def _list_pixels(indices: list[int]) -> str:
    return ", ".join(str(index + 1) for index in indices)


def _read_pixels(text: str) -> list[int]:
    """Turn pixel numbers, counted from 1 as the pattern does, into the board's indices."""
    words = re.findall(r"[^\s,;]+", text)
    if not all(word.isdecimal() and int(word) > 0 for word in words):
        raise BadPixelListError
    return sorted({int(word) - 1 for word in words})


def _order_of(strip: Light) -> str:
    return str(strip.settings.get("color_order") or strip.chip["order"])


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
        colors = FIVE_COLORS if "c" in strip.chip["order"] else COLORS
        channels = [letter for letter in colors if letter in strip.chip["order"].lower()]
        if user_input is None:
            order = ""
        elif user_input["color"] == SOMETHING_ELSE:
            return await self.async_step_not_one_color()
        else:
            order = self._order + user_input["color"][0]

        remaining = [letter for letter in channels if letter not in order]
        if len(remaining) == 1:
            if await self._save_order(order + remaining[0]):
                return await self.go_on("color_order_saved")
        else:
            self._order = order
            try:
                await self._show_pattern("show_channel", strip=strip.id, channel=len(order))
            except BoardError as error:
                raise AbortFlow("board_away") from error

        options = [colors[letter] for letter in channels if letter not in self._order]
        # Offering the present order means that clicking through changes nothing.
        expected = next(letter for letter in _order_of(strip) if letter not in self._order)
        seen = probatio.Required("color", default=colors[expected])
        return self.show(
            "color_order",
            probatio.Schema({seen: listed("seen_color", *options, SOMETHING_ELSE)}),
            last_step=False,
            question=str(len(self._order) + 1),
            questions=str(len(channels) - 1),
        )

    async def _save_order(self, order: str) -> bool:
        strip = self.picked
        values: dict[Path, Any] = {
            ("color_order",): None if order == strip.chip["order"] else order
        }
        if not await self.save(lambda board: write(find_light(board, strip), values)):
            return False
        await self._end_pattern()
        return True

    async def async_step_color_order_saved(
        self, user_input: Json | None = None
    ) -> ConfigFlowResult:
        """Name the order that was found."""
        order = _order_of(self.picked).upper()
        return self.menu("color_order_saved", ["count_pixels", "init", "done"], order=order)

    async def async_step_not_one_color(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Name the usual causes. The pattern stays on, so that a mended wire shows at once."""
        return self.menu("not_one_color", ["color_order", "rewire", "skip_check"])

    async def async_step_rewire(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Try another chip or pin, and ask about the colours again."""
        description, strip = self.board.description, self.picked
        if user_input is None or self.form is None:
            self.form = Form(wiring_fields(description), strip.settings)
        else:
            self.form.take(user_input)
            edit = change_strip(description, strip, self.form.settings())
            if await self.save(edit, description.path(strip)):
                self.form = None
                return await self.async_step_color_order()
        return self.show("rewire", last_step=False)

    async def async_step_skip_check(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Leave the colour order as it is."""
        await self._end_pattern()
        return await self.go_on("init")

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
                return self._ask_count()
        schema = probatio.Schema({probatio.Required("pixels", default=reach): number()})
        return self.show("count_pixels", schema, last_step=False)

    async def async_step_counted(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Save the length and the dead pixels that were read off the pattern."""
        description, strip, form = self.board.description, self.picked, self.form
        if user_input is None or form is None:
            await self._show_longest_count()
            return self._ask_count()
        form.take(user_input)
        try:
            values = form.settings()
            # The board would refuse this too, but in numbers that count from 0.
            if any(index >= values["pixels",] for index in values["dead_pixels",] or ()):
                raise BadPixelListError
        except BadPixelListError as error:
            self.fail(error, "dead_pixels")
            return self.show("counted", last_step=False)
        if await self.save(change_strip(description, strip, values), description.path(strip)):
            await self._end_pattern()
            return await self.go_on()
        return self.show("counted", last_step=False)

    def _ask_count(self) -> ConfigFlowResult:
        self.form = Form(COUNT_FIELDS, self.picked.settings)
        return self.show("counted", last_step=False)

    async def _show_longest_count(self) -> None:
        """Reach well past a new strip's guessed length, if the board has the memory for that."""
        strip = self.picked
        guess = strip.settings["pixels"]
        for reach in (max(2 * guess, MIN_COUNT_PIXELS), guess):
            try:
                return await self._show_pattern("show_count", strip=strip.id, pixels=reach)
            except BoardError as error:
                failure = error
        return self.fail(failure)

    @callback
    @override
    def async_remove(self) -> None:
        """Give the strip back, however the dialog ended."""
        if self._showing is not None:
            self.hass.async_create_task(self._end_pattern())

    async def _show_pattern(self, action: str, **request: int) -> None:
        await self.board.call(action, request | {"duration_ms": PATTERN_MS})
        self._showing = action, request

    async def _end_pattern(self) -> None:
        if self._showing is None:
            return
        (action, request), self._showing = self._showing, None
        # On a board that cannot be reached, the pattern runs out by itself.
        with suppress(BoardError, AbortFlow):
            await self.board.call(action, request | {"duration_ms": 0})
