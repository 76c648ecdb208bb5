"""A run of pixels that one light owns, and how it gets from one look to the next."""

from ws28xx_board.light import kernels
from ws28xx_board.light.color import DARK
from ws28xx_board.light.fade import Fade
from ws28xx_board.light.sources import PLAIN, Animation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.light.alert import Alert
    from ws28xx_board.light.color import Levels
    from ws28xx_board.light.sources import Still
    from ws28xx_board.light.state import Light


class Zone:
    """Shows the picture of `source`, scaled by `levels`."""

    def __init__(self, light: "Light", first: int, end: int) -> None:
        self.light = light
        self.first = first
        self.end = end
        self.source: Still | Animation = PLAIN
        self.target = DARK
        self.levels = DARK  # as in the last frame
        self.fade: Fade | None = None
        # In a cross-fade: the effect that plays on, or True for pixels frozen in `strip.outgoing`.
        self.outgoing: Animation | bool = False
        self.alert: Alert | None = None
        self.covered = False  # the last frame showed an alert or a stream here

    def aim(self, source: "Still | Animation", target: "Levels", duration_ms: int) -> None:
        """Head for a new look, from what the last frame showed."""
        strip = self.light.strip
        if strip.streaming or not any(self.levels):
            self.outgoing = False
        elif source is not self.source or self.outgoing or self.covered:
            room = strip.room_to_cross_fade() if duration_ms else None
            if not room:
                # The new picture shows at once, so never at levels above its own.
                self.outgoing = False
                self.levels = [min(pair) for pair in zip(self.levels, target)]
            elif isinstance(self.source, Animation) and not self.outgoing and not self.covered:
                self.outgoing = self.source
            else:
                self.outgoing = True
                kernels.copy(room, self.first, self.end, strip.picture)
        self.source = source
        self.target = target
        self.fade = None
        if self.outgoing or tuple(self.levels) != target:
            duration_ms = 0 if strip.streaming else duration_ms
            self.fade = Fade(self.levels, target, duration_ms, strip.response)

    def update(self) -> None:
        fade = self.fade
        self.levels = self.target
        if fade:
            if fade.elapsed_ms < fade.duration_ms:
                fade.update()
                self.levels = fade.levels
                return
            self.fade = None
            self.outgoing = False
        if self.target is DARK:
            self.source = PLAIN
