"""All the rules between a strip and its segments. Other strips do not load this."""

from micropython import const

from ws28xx_board import effects
from ws28xx_board.light.commands import change_part, tune
from ws28xx_board.light.sources import Animation
from ws28xx_board.light.state import DEFAULT_TUNING, PAINTED, PLUS_SEGMENTS, SEGMENTS, SOLID
from ws28xx_board.light.strip import Strip
from ws28xx_board.light.zone import Zone
from ws28xx_board.pixels import pictures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ws28xx_board.fields import Fields
    from ws28xx_board.light.state import Light, Report

# Lights that go off this close together went off as one, as when a whole room is switched.
_ONE_GESTURE_MS = const(100)
_MOST_FADING_EFFECTS = const(3)  # of segments; each holds its code until it has gone


def _is_like(light: "Light", other: "Light") -> bool:
    return light.rgb == other.rgb and light.kelvin == other.kelvin and light.effect == other.effect


class SegmentedStrip(Strip):
    """Its base shows wherever no segment does. It takes a third picture, to draw that in."""

    # The levels that the last scaling gave, and the levels and brightness that it began with.
    _scaling: "tuple[list[int], list[int], int] | None" = None

    def _divide(self) -> "list[Zone]":
        """A zone for each segment, and one of the base for each gap."""
        self._last_off_ms = 0
        self._in_scratch: Animation | None = None
        zones = []
        at = 0
        for segment in sorted(self.lights[1:], key=lambda segment: segment.start):
            if at < segment.start:
                zones.append(Zone(self.base, at, segment.start))
            at = segment.start + segment.length
            zones.append(Zone(segment, segment.start, at))
        if at < self.base.length:
            zones.append(Zone(self.base, at, self.base.length))
        return zones

    # What a command means

    def apply(self, light: "Light", change: "Fields", now_ms: int) -> None:
        base = self.base
        effect = change.get("effect", "")
        if change.get("on") is False:
            self._remember_lit(now_ms)
        if light is not base or effect or "rgb" in change or "kelvin" in change:
            self._scaling = None
        if light is not base:
            before = (light.style(), light.look)
            change_part(light, change)
            if before != (light.style(), light.look):
                base.leave_look()
        elif effect == SEGMENTS or effect.endswith(PLUS_SEGMENTS):
            self._change_base_alone(change)
        elif effect or "rgb" in change or "kelvin" in change:
            self._restyle_all(change)
        else:
            tune(base, change)
            self._switch_all(change)

    def _change_base_alone(self, change: "Fields") -> None:
        """A scene sends back what a mixed strip reported. Its segments get calls of their own."""
        base = self.base
        if change["effect"] == SEGMENTS:
            base.on = False
            base.leave_look()
            tune(base, change)
        else:
            change_part(base, change)
        if change.get("on") is False:
            self._switch_all(change)

    def _restyle_all(self, change: "Fields") -> None:
        base = self.base
        lit = self.lit()
        base.on, base.brightness = bool(lit), self._leader(lit).brightness
        change_part(base, change)
        base.resumes = True
        for part in self.lights[1:]:
            if not _is_like(part, base):
                base.leave_look()
            part.take_style(base)
            part.resumes = True
            if not self.follows_base(part) and base.on:
                part.speed, part.intensity, part.palette = DEFAULT_TUNING

    def _switch_all(self, change: "Fields") -> None:
        base = self.base
        on = change.get("on")
        if on is False:
            for part in self.lights:
                part.on = False
        elif on and not self.lit():
            remembered = any(zone.light.resumes for zone in self.zones)
            for part in self.lights:
                part.on = part.resumes or not remembered
        elif on and "brightness" not in change:
            for part in self.lights:
                if not part.on:
                    part.on = True
                    base.leave_look()
        if "brightness" in change and change.get("proportional", self.proportional):
            self._scale(change["brightness"])
        elif "brightness" in change:
            if len({part.brightness for part in self.lit()}) > 1:
                base.leave_look()  # It had parts at different levels, and now it has not.
            for part in self.lights:
                part.brightness = change["brightness"]

    def _scale(self, brightness: int) -> None:
        """One scaling after another starts from the same levels, so 1% and back loses nothing."""
        if self._scaling and self._scaling[0] == self._levels():
            levels, whole = self._scaling[1:]
        else:
            levels = [part.brightness for part in self.lights]
            whole = self._leader(self.lit()).brightness if self.lit() else max(levels)
        for part, level in zip(self.lights, levels):
            part.brightness = min(max((2 * level * brightness + whole) // (2 * whole), 1), 255)
        self._scaling = self._levels(), levels, whole

    def _levels(self) -> "list[int]":
        return [part.brightness if part.on else -part.brightness for part in self.lights]

    def _remember_lit(self, now_ms: int) -> None:
        if self.lit() and now_ms - self._last_off_ms & 0x3FFFFFFF > _ONE_GESTURE_MS:
            for part in self.lights:
                part.resumes = part.on
        self._last_off_ms = now_ms

    # What the strip tells clients

    def follows_base(self, light: "Light") -> bool:
        base = self.base
        if light is base:
            return True
        if not base.on or light.look or light.effect != base.effect:
            return False
        if light.effect == PAINTED:
            return True
        speed, intensity, palette = DEFAULT_TUNING
        if light.effect != SOLID and (
            speed != light.speed != base.speed
            or intensity != light.intensity != base.intensity
            or palette != light.palette != base.palette
        ):
            return False
        colored = light.effect == SOLID or effects.uses_color(light.effect)
        return not colored or light.color() == base.color()

    def _leader(self, lit: "list[Light]") -> "Light":
        """The light whose brightness counts as the strip's."""
        if self.base in lit or not lit:
            return self.base
        return max(lit, key=lambda part: part.brightness)

    def report(self) -> "Report":
        base = self.base
        lit = self.lit()
        if not lit:
            return base.report_as(base, False, base.brightness, base.effect)
        leader = self._leader(lit)
        brightness = leader.brightness
        if not any(self.follows_base(part) for part in lit):
            return base.report_as(leader, True, brightness, SEGMENTS)
        effect = base.effect
        if not all(
            it.on and it.brightness == brightness and _is_like(it, base) and self.follows_base(it)
            for it in self.lights[1:]
        ):
            effect = ("Solid" if effect == SOLID else effect) + PLUS_SEGMENTS
        return base.report_as(base, True, brightness, effect)

    # Drawing

    def may_play_on(self, zone: Zone) -> bool:
        if isinstance(zone.source, Animation) and zone.source.light is self.base:
            return True
        fading = [it for it in self.zones if isinstance(it.outgoing, Animation)]
        return len(fading) < _MOST_FADING_EFFECTS

    def _compose(self) -> None:
        self._in_scratch = None
        super()._compose()
        self._in_scratch = None

    def draw_animation(self, animation: Animation, zone: Zone, out: "array[int]") -> None:
        """The base's effect is drawn whole, once a frame, and each zone takes its part."""
        if animation.light is not self.base:
            animation.draw(out, self.clock_ms)
            return
        scratch = self.buffers[2]
        if animation is not self._in_scratch:
            animation.draw(scratch, self.clock_ms)
            self._in_scratch = animation
        pictures.copy(out, zone.first, zone.end, scratch)
