"""Builds strips beside the running ones, which stay as they are, and takes over their state."""

import machine

from ws28xx_board.driver import Driver
from ws28xx_board.errors import Refusal
from ws28xx_board.light.color import Response, lowest
from ws28xx_board.light.sources import PLAIN, Animation
from ws28xx_board.light.state import DEFAULT_TUNING, Light
from ws28xx_board.light.strip import Strip, new_picture
from ws28xx_board.light.zone import Zone
from ws28xx_board.output.layout import gamma_curve, new_frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def prepare(board: "Board", strips: "list[Fields]", running: "list[Fields]") -> "list[Driver]":
    """A driver for each strip: the running one if nothing about it changes."""
    drivers: list[Driver] = []
    for index, strip in enumerate(strips):
        subject = f"Strip '{strip['name']}': "
        try:
            machine.Pin(strip["pin"])
            if strip["relay"]:
                machine.Pin(strip["relay"]["pin"])
        except ValueError:  # as for the pins of PSRAM
            reason = subject + "this MicroPython does not offer its data pin or its relay's"
            raise Refusal(reason, ("strips", index, "pin")) from None
        try:
            if strip in running:
                drivers.append(board.driver(strip["id"]))
            else:
                drivers.append(_new_driver(strip, board.drivers + drivers))
        except MemoryError:
            reason = f"its {strip['pixels']} pixels do not fit in memory. A restart may help"
            raise Refusal(subject + reason, ("strips", index, "pixels"), "no_memory") from None
    return drivers


def _new_driver(settings: "Fields", others: "list[Driver]") -> Driver:
    """`settings` have their defaults. It may borrow buffers from `others`, but writes to none."""
    old = None
    curve = None
    for other in others:
        if other.strip.base.id == settings["id"]:
            old = other
        if other.strip.response.gamma == settings["gamma"]:
            curve = other.strip.response.curve
    before = old.strip if old else None
    pixels, size = settings["pixels"], settings["wire_bytes"]
    picture = _fitting(before and before.picture, pixels) or new_picture(pixels)
    wire = _fitting(before and before.frame.wire, size) or bytearray(size)
    frame = new_frame(settings, wire if len(wire) == size else memoryview(wire)[:size])
    strip = Strip(picture, frame, Response(settings, curve or gamma_curve(settings["gamma"])))
    strip.scratch = None
    if settings["segments"]:
        strip.scratch = _fitting(before and before.scratch, pixels) or new_picture(pixels)
    strip.transition_ms = settings["transition_ms"]
    strip.base = Light(strip, settings["id"], settings["name"], 0, frame.length, False)
    strip.segments = [
        Light(strip, it["id"], it["name"], it["start"], it["length"], it.get("reverse", False))
        for it in settings["segments"]
    ]
    strip.lights = [strip.base] + strip.segments
    strip.zones = _divide(strip)
    driver = Driver(strip, settings["voltage"])
    if old:
        driver.earlier_wh = old.energy_wh()
        _carry_on(strip, old.strip)
    return driver


def _fitting(buffer: "Any", length: int) -> "Any":
    """A heap that has run for long may have no second block of that size."""
    return buffer if buffer and length <= len(buffer) < 2 * length else None


def _carry_on(strip: Strip, old: Strip) -> None:
    if strip.picture is old.picture:
        strip.paint = old.paint
    elif old.paint:
        for new, kept in zip(strip.canvas().pieces, old.paint.pieces):
            size = min(len(new), len(kept))
            new[:size] = kept[:size]
    earlier = {light.id: light for light in old.lights}
    for light in strip.lights:
        light.restore(earlier.get(light.id, old.base).snapshot())
        if light.id not in earlier:
            light.leave_look()
            light.speed, light.intensity, light.palette = DEFAULT_TUNING
        light.on = light.on and bool(old.lit())  # A base that no pixel showed may have been on.
    strip.show(None, 0)
    for light in strip.lights:
        running = earlier.get(light.id, old.base).source
        if isinstance(light.source, Animation) and isinstance(running, Animation):
            light.source.time_ms = running.time_ms
    if old.frame.full == strip.frame.full:
        for zone in strip.zones:
            for was in old.zones:
                if was.light.id == zone.light.id and was.fade:
                    _carry_fade(zone, was, was.fade.left_ms())


def _carry_fade(zone: Zone, was: Zone, left_ms: int) -> None:
    """The old picture is gone, so levels that went with another one must not light up the new."""
    same_picture = (was.source is PLAIN) == (zone.source is PLAIN)
    zone.levels = was.levels
    if not same_picture or was.outgoing or was.covered:
        zone.levels = lowest(was.levels, zone.target)
    zone.aim(zone.source, zone.target, left_ms)


def _divide(strip: Strip) -> "list[Zone]":
    """A zone for each segment, and one of the base for each gap."""
    zones = []
    at = 0
    for segment in sorted(strip.segments, key=lambda segment: segment.start):
        if at < segment.start:
            zones.append(Zone(strip.base, at, segment.start))
        at = segment.start + segment.length
        zones.append(Zone(segment, segment.start, at))
    if at < strip.base.length:
        zones.append(Zone(strip.base, at, strip.base.length))
    return zones
