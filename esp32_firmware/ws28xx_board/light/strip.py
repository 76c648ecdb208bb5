"""One strip: its light, and the frame that follows from it. It needs no hardware and no clock."""

from micropython import const

from ws28xx_board.light import commands
from ws28xx_board.light.color import DARK, WHITE, peak
from ws28xx_board.light.sources import CLOCK_MASK, PLAIN, Animation, Still
from ws28xx_board.light.state import PAINTED, SOLID
from ws28xx_board.light.zone import Zone
from ws28xx_board.pixels import pictures
from ws28xx_board.pixels.kernels import GAIN, ONE, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ws28xx_board.fields import Fields
    from ws28xx_board.in_step.clock import SharedClock
    from ws28xx_board.light.canvas import Canvas
    from ws28xx_board.light.color import Response
    from ws28xx_board.light.faint import Faint
    from ws28xx_board.light.sources import Recipe
    from ws28xx_board.light.state import Light, Report
    from ws28xx_board.light.wipe import Wiper
    from ws28xx_board.pixels.frame import Frame

FRAME_MS = const(16)


class Strip:
    """`assembly.strips` makes one. With segments it is a `SegmentedStrip`."""

    wiper: "Wiper | None" = None
    shared_clock: "SharedClock | None" = None
    faint: "Faint | None" = None

    def __init__(
        self,
        lights: "list[Light]",
        frame: "Frame",
        response: "Response",
        buffers: "list[array[int]]",
    ) -> None:
        """`lights` are the strip's own and then its segments'. `buffers` are pictures to use."""
        self.lights = lights
        self.base = lights[0]
        for light in lights:
            light.strip = self
        self.response = response
        self.zones = self._divide()
        self._is_divided = len(self.zones) > 1
        self.frame = frame
        self.buffers = buffers
        # The spare holds what a cross-fade is leaving, or while it is lent a stream's next frame.
        self.picture, self.spare = buffers[:2]
        self.transition_ms = self.clock_ms = self._faint_below = 0
        self.proportional = False  # A brightness for the strip scales its segments.
        self.changed = True  # the next frame will differ for a reason other than time
        self.moving = False  # the next frame will differ because of time
        self.paint: Canvas | None = None
        self.streaming = False  # on any zone
        self.steady = False  # no fade, wipe or alert runs
        self._drawn: Animation | None = None  # straight into the picture, in the last frame

    # What segments make harder

    def _divide(self) -> "list[Zone]":
        return [Zone(self.base, 0, self.base.length)]

    def apply(self, light: "Light", change: "Fields", now_ms: int) -> None:
        """`change` holds checked fields of a set_light request; its effect is not a saved look."""
        commands.change_part(light, change)

    def follows_base(self, light: "Light") -> bool:
        """Whether it shows its stretch of the base's picture, rather than a picture of its own."""
        return True

    def report(self) -> "Report":
        base = self.base
        return base.report_as(base, base.on, base.brightness, base.effect)

    def may_play_on(self, zone: Zone) -> bool:
        """Whether the zone's effect may run on as it fades out. If not, it freezes."""
        return True

    def draw_animation(self, animation: Animation, zone: Zone, out: "array[int]") -> None:
        animation.draw(out, self.clock_ms)

    # From the lights' state to the zones

    def zones_of(self, light: "Light") -> "list[Zone]":
        return [zone for zone in self.zones if light is self.base or light is zone.light]

    def lit(self) -> "list[Light]":
        return [zone.light for zone in self.zones if zone.light.on]

    def show(self, commanded: "Light | None", duration_ms: "int | None") -> None:
        """Fade to what the lights are now set to, by default in the strip's own time.

        Fades and alerts that the change does not touch run on, except those of `commanded`.
        """
        # A default fade begins one frame in, so that the very first frame answers the command.
        head_start_ms = FRAME_MS if duration_ms is None else 0
        fade_ms = self.transition_ms if duration_ms is None else duration_ms
        base = self.base
        base.source = self._source(base, self.zones)
        may_be_faint = bool(self.faint or self.frame.limit)
        for zone in self.zones:
            light = zone.light
            if light is not base:
                light.source = self._source(light, [zone])
            source, target = zone.source, DARK  # going off, what is showing fades out
            if light.source:
                source = light.source
                if source is PLAIN:
                    target = self.response.levels(light.brightness, light.rgb, False, light.kelvin)
                else:
                    # An effect is drawn in its colour at full value, and dimmed here.
                    drawn = base if source is base.source else light
                    rgb = 0x010101 * peak(light.color()) if drawn.colors_effect() else WHITE
                    target = self.response.levels(light.brightness, rgb, True)
                    may_be_faint |= (
                        light.effect == PAINTED or 12 * max(target[:3]) < self.frame.full
                    )
            restart = commanded is base or commanded is light
            if restart:
                zone.alert = None
            if self.wiper and self.wiper.steer(zone, commanded, source, target, duration_ms):
                continue
            if restart or source is not zone.source or target != zone.target:
                left_ms = zone.fade.left_ms() if zone.fade and not restart else 0
                zone.aim(source, target, max(fade_ms, left_ms if target == zone.target else 0))
                if zone.fade:
                    zone.fade.elapsed_ms = head_start_ms
        self.changed = True
        self.steady = False
        if may_be_faint:
            self.watch_faint()

    def watch_faint(self) -> None:
        from ws28xx_board.light.faint import Faint

        self.faint = self.faint or Faint(self)
        self.faint.review()

    def _source(self, light: "Light", zones: "list[Zone]") -> "Still | Animation | None":
        if not light.on:
            return None
        if light.effect == SOLID:
            return PLAIN
        if light.effect == PAINTED:
            if isinstance(light.source, Still) and light.source is not PLAIN:
                return light.source
            return Still(self.canvas())
        if light is not self.base and self.base.source and self.follows_base(light):
            return self.base.source
        rgb = 0
        if light.colors_effect():
            color = light.color()
            strongest = max(1, peak(color))
            for shift in (16, 8, 0):
                rgb |= (color >> shift & 255) * 255 // strongest << shift
        recipe: Recipe = (light.effect, light.palette, rgb, light.intensity, light.length)
        clock = self.shared_clock
        if clock:  # These two then decide the moment, so a change of either takes a cross-fade.
            recipe += (clock, light.speed)
        # Also look at what is fading out, so that off and on again carries on with it.
        earlier = [
            it
            for it in [light.source] + [zone.source for zone in zones]
            if isinstance(it, Animation) and it.light is light and it.recipe[0] == light.effect
        ]
        if earlier and earlier[0].recipe == recipe:
            animation = earlier[0]
        else:
            animation = (clock.animation if clock else Animation)(light, recipe, self.clock_ms)
            animation.time_ms = earlier[0].time_ms if earlier else 0
        animation.rate = round(256 * 8 ** (light.speed / 50 - 1))
        return animation

    def canvas(self) -> "Canvas":
        if not self.paint:
            from ws28xx_board.light.canvas import Canvas

            self.paint = Canvas(len(self.picture))
        return self.paint

    # From the zones to a frame

    def advance(self, passed_ms: int) -> None:
        self.clock_ms = self.clock_ms + passed_ms & CLOCK_MASK
        if not self.steady:
            for zone in self.zones:
                if zone.fade:
                    zone.fade.elapsed_ms += passed_ms

    def render(self) -> None:
        """Put the present frame in `frame.wire`. Allocates nothing."""
        picture, frame = self.picture, self.frame
        wiper = None
        if self.changed or not self.steady or self._is_divided:
            self._compose()
            wiper = self.wiper
        elif self._drawn:
            # One effect on a whole strip, as it runs for hours, takes the short way.
            self._drawn.draw(picture, self.clock_ms)
        if frame.dead:
            frame.darken(picture, frame.dead, len(frame.dead))
        zones, limit, gain = self.zones, frame.limit, ONE
        if limit:
            load, plan = 0, frame.plan  # As `load` does, less the cost of two calls.
            for zone in zones:
                load += frame.measurer(picture, zone.curve, plan, zone.first, zone.end, zone.levels)
            gain = plan[GAIN] = limit.gain(load)
        if wiper:  # After the limit, or the pixels that are left would grow brighter.
            wiper.shade()
        if gain < self._faint_below and self.faint:
            self.faint.encode()
            return
        for zone in zones:
            frame.encode(picture, zone.first, zone.end, zone.curve, zone.levels, zone.dithered)

    def load(self) -> int:
        """What the last frame would draw with no limit."""
        load = 0
        for zone in self.zones:
            load += self.frame.load(self.picture, zone.first, zone.end, zone.curve, zone.levels)
        return load

    def _compose(self) -> None:
        was_steady = self.steady
        self.changed = self.moving = False
        self.steady = True
        self._drawn = None
        level = 0
        for zone in self.zones:
            self._draw_zone(zone)
            if zone.levels[3] > level:
                level = zone.levels[3]
            if zone.fade or zone.alert:
                self.steady = False
                self.moving = True
        limit = self.frame.limit
        if limit:
            limit.set_slider(ratio(level, self.frame.full))
        if not (was_steady and self.steady) and self.faint:
            self._faint_below = self.faint.needed_below()
        if not self.steady:
            self._cross_fade()

    def _draw_zone(self, zone: Zone) -> None:
        stream = zone.stream
        showed_stream, zone.shows_stream = zone.shows_stream, False
        zone.update()
        source = zone.source
        zone.covered = True
        if zone.alert:
            if zone.alert.update(self.clock_ms):
                zone.levels = zone.alert.levels
                zone.alert.fill(self.picture, zone.first, zone.end)
                return
            zone.alert = None
        if stream:
            zone.levels = stream.levels
            zone.shows_stream = True
            if not showed_stream:
                stream.draw(zone)
            return
        zone.covered = False
        if isinstance(source, Animation):
            self.moving = True
            self._drawn = source
            self.draw_animation(source, zone, self.picture)
        else:
            source.fill(self.picture, zone.first, zone.end)

    def _cross_fade(self) -> None:
        for zone in self.zones:
            if zone.outgoing and zone.fade and not zone.covered:
                if isinstance(zone.outgoing, Animation):
                    self.draw_animation(zone.outgoing, zone, self.spare)
                weights = zone.fade.old_weights
                new, old = self.picture, self.spare
                pictures.blend(new, old, zone.first, zone.end, weights[0], weights[1], weights[2])
                if self.frame.white_die:
                    self.frame.blend_white(new, old, zone.first, zone.end, weights)
