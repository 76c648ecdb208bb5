"""Tells RGB from RGBW where a sender does not say. Boards with no RGBW strip never load this."""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.stream.feed import Feed

_MOST_HELD_PACKETS = const(4)


class Guess:
    """xLights sends each strip the channels that it has, and others send RGB, under one type.

    Only a frame's length tells them apart, so the packets of the first frame wait for its end.
    """

    def __init__(self, feeds: "list[Feed]") -> None:
        self.held: list[bytes] = []
        self.is_rgb: bool | None = None
        self._reach = 0
        # Where in a frame each strip ends, read either way.
        self._rgb_ends, self._own_ends = [0], [0]
        for feed in feeds:
            length = feed.strip.base.length
            self._rgb_ends.append(self._rgb_ends[-1] + 3 * length)
            self._own_ends.append(self._own_ends[-1] + feed.own_channels * length)

    def hear(self, packet: bytes, offset: int, count: int, is_pushed: bool) -> None:
        """Holds the packet for as long as `is_rgb` is None."""
        end = offset + count
        if self.is_rgb is not None:
            if is_pushed and end in (self._rgb_ends[-1], self._own_ends[-1]):  # another sender
                self.is_rgb = end == self._rgb_ends[-1]
        elif count and not offset and self.held:
            self.decide()
        else:
            self._reach = max(self._reach, end)
            if is_pushed:
                self.decide()
            else:
                self.held = self.held[1 - _MOST_HELD_PACKETS :] + [packet]

    def decide(self) -> None:
        """The first frame is whole."""
        reach = self._reach
        if reach == self._own_ends[-1] or reach % 3:
            self.is_rgb = False
        elif reach in self._rgb_ends or reach > self._own_ends[-1]:
            self.is_rgb = True
        else:
            self.is_rgb = reach < self._rgb_ends[-1] and reach not in self._own_ends
