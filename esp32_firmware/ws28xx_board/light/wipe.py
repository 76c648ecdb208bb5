"""Switches a strip's lights on and off by a moving edge, in place of a fade.

A zone that is being wiped is drawn as if it were lit, and then shaded by a mask. An edge only ever
opens or only ever closes that mask, from wherever the last one left it, so no command makes a jump.
"""

from micropython import const

from ws28xx_board.light import shading
from ws28xx_board.light.color import DARK
from ws28xx_board.light.sources import CLOCK_MASK
from ws28xx_board.light.strip import FRAME_MS
from ws28xx_board.pixels.kernels import portion, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields
    from ws28xx_board.light.color import Levels
    from ws28xx_board.light.sources import Animation, Still
    from ws28xx_board.light.state import Light
    from ws28xx_board.light.strip import Strip
    from ws28xx_board.light.zone import Zone

_EDGE = const(1 << 16)  # Places are measured in this, the width of the soft edge.
_EDGES_A_LIGHT = const(8)
_LEAST_EDGE_PIXELS = const(2)
_MOST_EDGES = const(3)  # over one zone
_ALL_AT_ONCE = (0, 0, 0, _EDGE)


class _Edge:
    """An edge on its way over one zone. Those of one wipe begin and end together."""

    def __init__(self, on: bool, way: str, start_ms: int, duration_ms: int) -> None:
        self.on = on
        self.way = way
        self.start_ms = start_ms
        self.duration_ms = duration_ms
        # The place of the zone's first pixel, the way to its next, and the edge's first and last
        # distance from place 0.
        self.course = _ALL_AT_ONCE


class Wiper:
    """A strip has one if its settings ask for wipes, and else for as long as one wipe takes."""

    def __init__(self, strip: "Strip", usual_way: str = "fade", by_steps: bool = False) -> None:
        self.asked_way = ""  # for the command in hand
        self._strip = strip
        self._usual_way = usual_way
        self._by_steps = by_steps
        self._mask = bytearray(strip.base.length)
        self._edges: dict[Zone, tuple[_Edge, ...]] = dict.fromkeys(strip.zones, ())
        self._is_shaded = False
        self._sweep, self._shade = shading.sweep, shading.shade  # A frame cannot load them.

    def steer(
        self,
        zone: "Zone",
        commanded: "Light | None",
        source: "Still | Animation",
        target: "Levels",
        duration_ms: "int | None",
    ) -> bool:
        """Take a zone towards a new look. False leaves that to a fade, beneath any wipe."""
        strip = self._strip
        self._unshade()
        edges = self._edges[zone]
        on = target is not DARK
        switches = on != (edges[0].on if edges else zone.target is not DARK)
        is_meant = commanded is strip.base or commanded is zone.light
        way = self.asked_way or self._usual_way
        if (switches or is_meant) and (zone.covered or zone.stream):
            self._edges[zone] = ()  # What shows there is not under the mask.
            return False
        if switches:
            if not edges and (way == "fade" or duration_ms == 0 or (on and any(zone.levels))):
                return False
            self._edges[zone] = ()
        elif not (edges and is_meant and (self.asked_way or duration_ms is not None)):
            return bool(edges) and not on
        else:
            way = self.asked_way or edges[-1].way
        self._add_edge(zone, commanded or strip.base, on, way, duration_ms)
        if not edges:
            self._sweep(self._mask, zone.first, zone.end, 0, 0, _EDGE, not on)
            if on:
                zone.aim(source, target, 0)
        if not on and zone.fade and not zone.outgoing:  # What goes out must not grow brighter.
            zone.aim(zone.source, tuple(zone.levels), 0)
        return not (on and edges)

    def _unshade(self) -> None:
        """A cross-fade may freeze the picture, which would then be shaded twice."""
        if self._is_shaded:
            self._is_shaded = False
            for zone, edges in self._edges.items():
                if edges and not zone.covered:
                    shading.unshade(self._strip.picture, zone.first, zone.end, self._mask)

    def _add_edge(
        self, zone: "Zone", light: "Light", on: bool, way: str, duration_ms: "int | None"
    ) -> None:
        strip = self._strip
        start_ms = strip.clock_ms
        if duration_ms is None:  # As with a fade, the very first frame answers the command.
            start_ms, duration_ms = start_ms - FRAME_MS, strip.transition_ms
        edge = _Edge(on, way, start_ms, duration_ms)
        if way != "fade":
            edge.course = self._course(zone, light if light is zone.light else strip.base, way)
        # The oldest is the furthest on, and stays.
        self._edges[zone] = self._edges[zone][: _MOST_EDGES - 1] + (edge,)

    def _course(self, zone: "Zone", light: "Light", way: str) -> "tuple[int, int, int, int]":
        segments = self._strip.lights[1:]
        if self._by_steps and segments:
            if light is not self._strip.base:
                return _ALL_AT_ONCE
            # A gap between two steps goes with the one before it.
            index = max(0, sum(it.start <= zone.first for it in segments) - 1)
            count, spacing, pitch = len(segments), _EDGE, 0
        else:
            index, count = zone.first - light.start, light.length
            spacing = pitch = _EDGE // max(_LEAST_EDGE_PIXELS, count // _EDGES_A_LIGHT)
        last = (count - 1) * spacing
        if way == "spread":
            middle = last // 2  # It may lie between two pixels.
            return index * spacing - middle, pitch, middle % spacing, last - middle + _EDGE
        backwards = (way == "wipe_back") != light.reverse
        return index * spacing - (last if backwards else 0), pitch, 0, last + _EDGE

    def shade(self) -> None:
        """Move the edges on, and shade the strip's picture. Allocates nothing."""
        strip = self._strip
        self._is_shaded = False
        for zone in strip.zones:
            if self._edges[zone]:
                self._shade_zone(zone)
                self._is_shaded = strip.moving = True
                strip.steady = False
        if not (self._is_shaded or self._by_steps) and self._usual_way == "fade":
            strip.wiper = None

    def _shade_zone(self, zone: "Zone") -> None:
        for edge in self._edges[zone]:
            elapsed_ms = self._strip.clock_ms - edge.start_ms & CLOCK_MASK
            place, pitch, start, goal = edge.course
            reach = start + portion(goal - start, ratio(elapsed_ms, edge.duration_ms))
            self._sweep(self._mask, zone.first, zone.end, place, pitch, reach, edge.on)
            if reach == goal:
                self._edges[zone] = ()
                if not edge.on:
                    zone.target, zone.fade, zone.outgoing = DARK, None, False
                    if not zone.covered:
                        zone.levels = DARK
        if not zone.covered:
            self._shade(self._strip.picture, zone.first, zone.end, self._mask)


def switch(board: "Board", light: "Light", request: "Fields", way: str) -> None:
    """Carry out a set_light request with that way of going on or off."""
    strip = light.strip
    wiper = strip.wiper = strip.wiper or Wiper(strip)
    wiper.asked_way = way
    try:
        board.command(request)
    finally:
        wiper.asked_way = ""
