"""Builds one strip, from the buffers and the lights of the one that it replaces."""

from ws28xx_board.light.color import Response, lowest
from ws28xx_board.light.sources import PLAIN, Animation
from ws28xx_board.light.state import Light
from ws28xx_board.light.strip import Strip
from ws28xx_board.pixels import layout, pictures
from ws28xx_board.pixels.kernels import DIES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

    from ws28xx_board.fields import Fields
    from ws28xx_board.light.zone import Zone


def build(settings: "Fields", old: "Strip | None", curve: "array[int]") -> Strip:
    """`settings` have their defaults. `old` is of no more use afterwards."""
    pixels, size = settings["picture_pixels"], settings["wire_bytes"]
    wire = old.frame.wire if old and len(old.frame.wire) == size else bytearray(size)
    layout.blank(wire, settings)
    frame = layout.new_frame(settings, wire)
    count = 3 if settings["segments"] else 2
    buffers = old.buffers[:count] if old and len(old.picture) == pixels else []
    buffers += [pictures.new(pixels) for _ in range(count - len(buffers))]
    kind = Strip
    if settings["segments"]:
        from ws28xx_board.light.segments import SegmentedStrip

        kind = SegmentedStrip
    response = Response
    if frame.white_die:
        from ws28xx_board.light.whites import WhiteResponse

        response = WhiteResponse
    strip = kind(_lights(settings, frame.length, old), frame, response(settings, curve), buffers)
    strip.response.limited_from = layout.limited_from(frame)
    strip.transition_ms = settings["transition_ms"]
    strip.proportional = settings["proportional_dimming"]
    if old:
        _carry_on(strip, old)
    if settings["on_off"] != "fade" or settings["step_by_step"]:
        from ws28xx_board.light.wipe import Wiper

        strip.wiper = Wiper(strip, settings["on_off"], settings["step_by_step"])
    return strip


def release(old: Strip) -> None:
    """One stale pointer on the stack would otherwise hold on to all of its buffers."""
    old.wiper = old.faint = None
    gone: Any = None  # `del` would leave each pointer for the collector to find.
    old.picture = old.spare = old.buffers = old.paint = old.frame = old.zones = old.lights = gone


def _lights(settings: "Fields", length: int, old: "Strip | None") -> "list[Light]":
    earlier = {light.id: light for light in old.lights} if old else {}
    was_lit = bool(old and old.lit())  # A base that no pixel showed may have been on.
    whole = {"id": settings["id"], "name": settings["name"], "start": 0, "length": length}
    whole["ddp"] = settings["ddp"]
    lights = []
    for place in [whole] + list(settings["segments"]):
        light = earlier.get(place["id"]) or Light(place["id"])
        if old and place["id"] not in earlier:
            light.take_style(old.base)
            light.resumes = old.base.resumes
        light.name, light.start, light.length = place["name"], place["start"], place["length"]
        light.reverse = place.get("reverse", False)
        light.takes_streams = place.get("ddp", True)
        light.on = light.on and was_lit
        if not isinstance(light.source, Animation):
            light.source = None
        lights.append(light)
    return lights


def _carry_on(strip: Strip, old: Strip) -> None:
    strip.clock_ms, strip.shared_clock = old.clock_ms, old.shared_clock
    if strip.picture is old.picture:
        strip.paint = old.paint
    elif old.paint:
        for new, kept in zip(strip.canvas().pieces, old.paint.pieces):
            size = min(len(new), len(kept))
            new[:size] = kept[:size]
    is_alike = (old.frame.full, old.frame.plan[DIES]) == (strip.frame.full, strip.frame.plan[DIES])
    fading = [was for was in old.zones if was.fade and is_alike]
    release(old)  # before any effect is loaded anew
    strip.show(None, 0)
    for zone in strip.zones:
        for was in fading:
            if was.light is zone.light and was.fade:
                _carry_fade(zone, was, was.fade.left_ms())


def _carry_fade(zone: "Zone", was: "Zone", left_ms: int) -> None:
    """The old picture is gone, so levels that went with another one must not light up the new."""
    same_picture = (was.source is PLAIN) == (zone.source is PLAIN)
    zone.levels = was.levels
    if not same_picture or was.outgoing or was.covered:
        zone.levels = lowest(was.levels, zone.target)
    zone.aim(zone.source, zone.target, left_ms)
