"""A run of pixels that one light owns, and how it gets from one look to the next."""

from micropython import const

from ws28xx_board.light.color import DARK, lowest
from ws28xx_board.light.fade import Fade
from ws28xx_board.light.sources import PLAIN, Animation
from ws28xx_board.pixels import pictures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.light.alert import Alert
    from ws28xx_board.light.color import Levels
    from ws28xx_board.light.sources import Still
    from ws28xx_board.light.state import Light
    from ws28xx_board.stream.feed import Feed

_SLOW_MS = const(1000)


class Zone:
    """Shows the picture of `source`, scaled by `levels`."""

    def __init__(self, light: "Light", first: int, end: int) -> None:
        self.light = light
        self.first = first
        self.end = end
        self.source: Still | Animation = PLAIN
        self.target = DARK
        self.levels = DARK  # as in the last frame; during a fade or an alert, its own list
        self.fade: Fade | None = None
        # In a cross-fade: the effect that plays on, or True for pixels frozen in `strip.spare`.
        self.outgoing: Animation | bool = False
        self.dithered = False
        self.alert: Alert | None = None
        self.covered = False  # the last frame showed an alert or a stream here
        self.curve = light.strip.response.curve
        self.spare_is_lent = False  # A stream gathers its next frame there.
        self.stream: Feed | None = None
        self.shows_stream = False  # the picture has the stream's pixels here

    def aim(self, source: "Still | Animation", target: "Levels", duration_ms: int) -> None:
        """Head for a new look, from what the last frame showed."""
        strip = self.light.strip
        origin = self.levels
        outgoing = self.outgoing
        if self.spare_is_lent or not any(origin):
            outgoing = False
        elif source is not self.source or outgoing or self.covered:
            if not duration_ms:
                # The new picture shows at once, so never at levels above its own.
                outgoing = False
                origin = lowest(origin, target)
            elif (
                isinstance(self.source, Animation)
                and not (outgoing or self.covered)
                and strip.may_play_on(self)
            ):
                outgoing = self.source
            else:
                outgoing = True
                pictures.copy(strip.spare, self.first, self.end, strip.picture)
        fade = None
        if outgoing or tuple(origin) != target:
            fade = Fade(origin, target, 0 if self.stream else duration_ms, strip.response)
        self.source, self.target, self.outgoing, self.fade = source, target, outgoing, fade
        self.levels = origin
        # A picture's pixels lie between steps, so dither would end a quick fade with a twitch.
        self.dithered = bool(fade) and (source is PLAIN or duration_ms > _SLOW_MS)

    def update(self) -> None:
        fade = self.fade
        self.levels = self.target
        if fade:
            if fade.elapsed_ms < fade.duration_ms:
                fade.update()
                self.levels = fade.levels
                return
            self.fade = None
            self.outgoing = self.dithered = False
        if self.target is DARK:
            self.source = PLAIN
