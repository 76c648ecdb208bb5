"""The steps that add and edit segments."""

from itertools import pairwise

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers.selector import NumberSelector, NumberSelectorConfig, NumberSelectorMode

from ..const import Json
from ..description import Light, find_light
from ..errors import BoardError
from ..text import bullet_list
from .base import BoardFlow
from .fields import segment_fields
from .form import Form, write


class SegmentTooLongError(BoardError):
    """A segment would pass the end of its strip."""

    key = "segment_too_long"


class SegmentSteps(BoardFlow):
    """The steps that make parts of a strip lights of their own."""

    async def async_step_add_segment(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Make part of a strip a light of its own."""
        description = self.board.description
        if (strip := self.light) is None:
            return await self.pick(description.strips, "add_segment")
        if user_input is None or self.form is None:
            self.form = Form(segment_fields(description), _free_stretch(strip))
        elif self._take(self.form, user_input):
            segment: Json = {}
            write(segment, self.form.settings())
            if await self.save(
                lambda board: find_light(board, strip).setdefault("segments", []).append(segment),
                (*description.path(strip), "segments", len(_segments(strip))),
            ):
                return self.finish()
        return self._show_with_layout("add_segment")

    async def async_step_edit_segment(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Rename, move or resize a segment."""
        description = self.board.description
        if (segment := self.light) is None:
            return await self.pick(description.segments, "edit_segment")
        if user_input is None or self.form is None:
            self.form = Form(segment_fields(description), segment.settings)
        elif self._take(self.form, user_input):
            values = self.form.settings()
            if await self.save(
                lambda board: write(find_light(board, segment), values), description.path(segment)
            ):
                return self.finish()
        return self._show_with_layout("edit_segment")

    async def async_step_split(self, user_input: Json | None = None) -> ConfigFlowResult:
        """Divide a strip into equal parts."""
        description = self.board.description
        if (strip := self.light) is None:
            return await self.pick(description.strips, "split")
        if user_input is not None:
            parts = int(user_input["parts"])
            if await self.save(lambda board: _split(find_light(board, strip), strip.pixels, parts)):
                return self.finish()
        most = min(description.hardware["limits"]["segments"], strip.pixels)
        # Fewer parts than there are segments would remove lights without asking.
        fewest = min(max(len(_segments(strip)), 2), most)
        box = NumberSelectorConfig(min=fewest, max=most, step=1, mode=NumberSelectorMode.BOX)
        schema = probatio.Schema({probatio.Required("parts", default=fewest): NumberSelector(box)})
        return self._show_with_layout("split", schema)

    def _take(self, form: Form, user_input: Json) -> bool:
        """Read the form. The board would refuse an overhang too, but counting from 0."""
        form.take(user_input)
        pixels = self.picked.whole_strip.pixels
        end = int(user_input["start"] + user_input["length"])
        if end > pixels:
            error = SegmentTooLongError(end=str(end), pixels=str(pixels))
            self.fail(error, "length" if user_input["start"] < pixels else "start")
        return end <= pixels

    def _show_with_layout(
        self, step_id: str, schema: probatio.Schema | None = None
    ) -> ConfigFlowResult:
        strip = self.picked.whole_strip
        taken = (
            f"{it['name']} ({it['start'] + 1}–{it['start'] + it['length']})"
            for it in _segments(strip)
        )
        return self.show(step_id, schema, pixels=str(strip.pixels), segments=bullet_list(taken))


def _segments(strip: Light) -> list[Json]:
    return sorted(strip.settings.get("segments", []), key=lambda segment: segment["start"])


def _free_stretch(strip: Light) -> Json:
    """Suggest half of a bare strip, and otherwise the longest stretch that is free."""
    if not (segments := _segments(strip)):
        return {"start": 0, "length": max(1, strip.pixels // 2)}
    starts = [0, *(segment["start"] + segment["length"] for segment in segments)]
    ends = [*(segment["start"] for segment in segments), strip.pixels]
    start, end = max(zip(starts, ends, strict=True), key=lambda gap: gap[1] - gap[0])
    return {"start": start, "length": end - start} if end > start else {}


def _split(strip: Json, pixels: int, parts: int) -> None:
    """Segments that exist become the first parts, and so keep their entities."""
    segments = sorted(strip.get("segments", []), key=lambda segment: segment["start"])
    taken = {part["name"].lower() for part in (strip, *segments)}
    while len(segments) < parts:
        number = len(segments) + 1
        while f"part {number}" in taken:
            number += 1
        taken.add(f"part {number}")
        segments.append({"name": f"Part {number}"})
    edges = pairwise(pixels * index // len(segments) for index in range(len(segments) + 1))
    strip["segments"] = [
        segment | {"start": start, "length": end - start}
        for segment, (start, end) in zip(segments, edges, strict=True)
    ]
