"""One strip's part in a stream: which of its zones the data has taken, and how they return."""

from ws28xx_board.pixels import pictures
from ws28xx_board.pixels.kernels import DIES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable

    from ws28xx_board.light.strip import Strip
    from ws28xx_board.light.zone import Zone


class Feed:
    """Packets gather in the strip's spare picture, and a whole frame is copied to its picture."""

    def __init__(self, strip: "Strip", curve: "array[int]") -> None:
        self.strip = strip
        self.levels = strip.response.levels(255)
        self.own_channels = 4 if strip.frame.plan[DIES] == 4 else 3
        self.channels = self.heard_ms = 0
        self.taken: list[Zone] = []
        self._curve = curve
        self._copy: Callable[..., None] = pictures.copy
        self._open = [zone for zone in strip.zones if zone.light.takes_streams]

    def expect(self, channels: int) -> None:
        """From now on, a pixel has so many bytes."""
        self.channels = channels
        self._copy = pictures.copy
        if channels == 4 and not self.strip.frame.white_die:
            from ws28xx_board.pixels.pictures import mix_in_white

            self._copy = mix_in_white
        full = self.strip.frame.full
        # An RGBW sender means each die as it is.
        own_white = (full, full, 0) if channels == 4 and self.strip.frame.white_die else ()
        self.levels = tuple(self.levels[:4]) + own_white
        for zone in self.taken:
            pictures.fill(self.strip.spare, zone.first, zone.end, 0)

    def store(self, packet: bytes, at: int, count: int, offset: int) -> None:
        """Take what is for this strip of packet[at:at + count], whose first byte is `offset`."""
        for zone in self._open:
            first = max(offset, zone.first * self.channels)
            size = min(offset + count, zone.end * self.channels) - first
            if size > 0:
                spare = self.strip.spare
                if not zone.spare_is_lent:
                    self.taken.append(zone)
                    zone.spare_is_lent, zone.outgoing = True, False
                    pictures.fill(spare, zone.first, zone.end, 0)
                pictures.unpack(spare, packet, at + first - offset, size, first, self.channels)

    def show(self) -> None:
        for zone in self.taken:
            zone.stream, zone.curve = self, self._curve
            self.draw(zone)
            zone.levels = self.levels
            zone.covered = zone.shows_stream = True
            self.strip.streaming = self.strip.changed = True

    def draw(self, zone: "Zone") -> None:
        strip = self.strip
        self._copy(strip.picture, zone.first, zone.end, strip.spare)

    def dismiss(self, zones: "list[Zone]") -> None:
        """Give these back, and leave them out of the rest of this stream."""
        self._open = [zone for zone in self._open if not (zone in zones and zone in self.taken)]
        self.release(zones)

    def release(self, zones: "list[Zone]") -> None:
        """Fade these from the stream's last frame to their own looks."""
        strip = self.strip
        for zone in zones:
            zone.spare_is_lent = False
            if zone.stream:
                zone.stream, zone.curve = None, strip.response.curve
                if zone.shows_stream:
                    pictures.undo_curve(strip.picture, zone.first, zone.end, zone.curve)
                zone.aim(zone.source, zone.target, strip.transition_ms)
                strip.changed, strip.steady = True, False
        self.taken = [zone for zone in self.taken if zone.spare_is_lent]
        strip.streaming = any(zone.stream for zone in self.taken)
