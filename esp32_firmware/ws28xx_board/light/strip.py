"""One strip: its lights, and the frame that they add up to. It needs no hardware and no clock."""

import gc
from array import array

from micropython import const

from ws28xx_board import lazy
from ws28xx_board.light import kernels
from ws28xx_board.light.color import DARK, WHITE, peak
from ws28xx_board.light.sources import CLOCK_MASK, PLAIN, Animation, Still
from ws28xx_board.light.state import PAINTED, SOLID, Light
from ws28xx_board.light.zone import Zone
from ws28xx_board.output.frame import Frame
from ws28xx_board.output.kernels import darken

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ws28xx_board.light.canvas import Canvas
    from ws28xx_board.light.color import Levels, Response

FRAME_MS = const(16)
# A cross-fade must leave this much for the requests that arrive while it runs.
_WORKING_BYTES = const(14_000)


def new_picture(length: int) -> "array[int]":
    # From a range, the array is sized once and needs no second buffer to copy from.
    picture = array("I", range(length))
    kernels.fill(picture, 0, length, 0)
    return picture


class Strip:
    """`setup.strips` makes one, and gives it its lights and zones."""

    transition_ms: int
    base: "Light"
    segments: "list[Light]"
    lights: "list[Light]"
    zones: "list[Zone]"
    # With segments, the base's effect is drawn whole into this, and each zone takes its part.
    scratch: "array[int] | None"

    def __init__(self, picture: "array[int]", frame: Frame, response: "Response") -> None:
        self.picture = picture
        self.frame = frame
        self.response = response
        self.clock_ms = self.last_off_ms = 0
        self.changed = True  # the next frame will differ for a reason other than time
        self.moving = False  # the next frame will differ because of time
        self.paint: Canvas | None = None
        # What a cross-fade is leaving. It takes memory only while there is one.
        self.outgoing: array[int] | None = None
        # While a stream plays: its curve, its levels, and a function that redraws its pixels.
        self.streaming: tuple[array[int], Levels, Callable[[Strip, int, int], None]] | None = None
        self._steady = False  # no fade and no alert runs
        self._curve = response.curve
        self._drawn: Animation | None = None  # straight into the picture, in the last frame
        self._in_scratch: Animation | None = None

    def zones_of(self, light: Light) -> "list[Zone]":
        return [zone for zone in self.zones if light is self.base or light is zone.light]

    def lit(self) -> "list[Light]":
        return [zone.light for zone in self.zones if zone.light.on]

    def show(self, commanded: "Light | None", duration_ms: "int | None") -> None:
        """Fade to what the lights are now set to, by default in the strip's own time.

        Fades and alerts that the change does not touch run on, except those of `commanded`.
        """
        # A default fade begins one frame in, so that the very first frame answers the command.
        head_start_ms = FRAME_MS if duration_ms is None else 0
        if duration_ms is None:
            duration_ms = self.transition_ms
        for light in self.lights:
            light.source = self._source(light) if light.on else None
        for zone in self.zones:
            light = zone.light
            source, target = zone.source, DARK  # going off, what is showing fades out
            if light.source:
                source = light.source
                rgb = light.color()
                if source is not PLAIN:
                    # An effect is drawn in its colour at full value, and dimmed here.
                    drawn = self.base if source is self.base.source else light
                    rgb = 0x010101 * peak(rgb) if drawn.colors_effect() else WHITE
                target = self.response.levels(light.brightness, rgb, source is not PLAIN)
            restart = commanded is self.base or commanded is light
            if restart:
                zone.alert = None
            if restart or source is not zone.source or target != zone.target:
                left_ms = zone.fade.left_ms() if zone.fade and not restart else 0
                zone.aim(source, target, max(duration_ms, left_ms if target == zone.target else 0))
                if zone.fade:
                    zone.fade.elapsed_ms = head_start_ms
        self.changed = True
        self._steady = False

    def _source(self, light: Light) -> "Still | Animation":
        if light.effect == SOLID:
            return PLAIN
        if light.effect == PAINTED:
            if isinstance(light.source, Still) and light.source is not PLAIN:
                return light.source
            return Still(self.canvas())
        if light is not self.base and self.base.source and light.follows_base():
            return self.base.source
        rgb = 0
        if light.colors_effect():
            color = light.color()
            strongest = max(1, peak(color))
            for shift in (16, 8, 0):
                rgb |= (color >> shift & 255) * 255 // strongest << shift
        recipe = (light.effect, light.palette, rgb, light.intensity)
        # Also look at what is fading out, so that off and on again carries on with it.
        running = [light.source] + [zone.source for zone in self.zones]
        earlier = [
            it
            for it in running
            if isinstance(it, Animation) and it.light is light and it.recipe[0] == light.effect
        ]
        if earlier and earlier[0].recipe == recipe:
            animation = earlier[0]
        else:
            animation = Animation(light, recipe, self.clock_ms)
            animation.time_ms = earlier[0].time_ms if earlier else 0
        animation.rate = round(256 * 8 ** (light.speed / 50 - 1))
        return animation

    def room_to_cross_fade(self) -> "array[int] | None":
        """The buffer for a cross-fade, or None if memory is short."""
        if not self.outgoing:
            needed = 4 * self.base.length + _WORKING_BYTES
            if gc.mem_free() < needed:
                gc.collect()
            try:
                self.outgoing = new_picture(self.base.length) if gc.mem_free() > needed else None
            except MemoryError:
                pass
        return self.outgoing

    def canvas(self) -> "Canvas":
        paint = self.paint = self.paint or lazy.load("light.canvas").Canvas(len(self.picture))
        return paint

    def advance(self, passed_ms: int) -> None:
        self.clock_ms = self.clock_ms + passed_ms & CLOCK_MASK
        if not self._steady:
            for zone in self.zones:
                if zone.fade:
                    zone.fade.elapsed_ms += passed_ms

    def render(self) -> None:
        """Put the present frame in `frame.wire`. Allocates nothing."""
        picture, frame = self.picture, self.frame
        if self.changed or not self._steady or self.scratch:
            self._compose()
        elif self._drawn:
            # One effect on a whole strip, as it runs for hours, takes the short way.
            self._drawn.draw(picture, self.clock_ms)
        if frame.dead:
            darken(picture, frame.dead, len(frame.dead))
        if frame.budget >= 0:
            frame.limit(self.load())
        for zone in self.zones:
            frame.encode(picture, zone.first, zone.end, self._curve, zone.levels, zone.dithered)

    def load(self) -> int:
        """What the last frame would draw with no limit."""
        load = 0
        for zone in self.zones:
            load += self.frame.load(self.picture, zone.first, zone.end, self._curve, zone.levels)
        return load

    def _compose(self) -> None:
        self.changed = self.moving = False
        self._steady = True
        self._curve = self.streaming[0] if self.streaming else self.response.curve
        self._drawn = self._in_scratch = None
        level = 0
        for zone in self.zones:
            self._draw_zone(zone)
            level = max(level, zone.levels[3])
            if zone.fade or zone.alert:
                self._steady = False
                self.moving = True
        self.frame.set_level(level)
        self._in_scratch = None
        if self.outgoing:
            self._cross_fade(self.outgoing)
            self._in_scratch = None

    def _draw_zone(self, zone: Zone) -> None:
        stream = self.streaming
        showed_stream = stream and zone.levels is stream[1]
        zone.update()
        source = zone.source
        zone.covered = True
        if zone.alert:
            if zone.alert.update(self.clock_ms):
                zone.levels = zone.alert.levels
                PLAIN.fill(self.picture, zone.first, zone.end)
                return
            zone.alert = None
        if stream:
            zone.levels = stream[1]
            if not showed_stream:
                stream[2](self, zone.first, zone.end)
            return
        zone.covered = False
        if isinstance(source, Animation):
            self.moving = True
            self._drawn = source
            self.draw_animation(source, zone, self.picture)
        else:
            source.fill(self.picture, zone.first, zone.end)

    def _cross_fade(self, outgoing: "array[int]") -> None:
        self.outgoing = None
        for zone in self.zones:
            if zone.outgoing and zone.fade:
                self.outgoing = outgoing
                if zone.covered:
                    continue
                if isinstance(zone.outgoing, Animation):
                    self.draw_animation(zone.outgoing, zone, outgoing)
                red, green, blue, _ = zone.fade.old_weights
                kernels.blend(self.picture, outgoing, zone.first, zone.end, red, green, blue)

    def draw_animation(self, animation: Animation, zone: Zone, out: "array[int]") -> None:
        if self.scratch is None or animation.light is not self.base:
            animation.draw(out, self.clock_ms)
            return
        if animation is not self._in_scratch:
            animation.draw(self.scratch, self.clock_ms)
            self._in_scratch = animation
        kernels.copy(out, zone.first, zone.end, self.scratch)
