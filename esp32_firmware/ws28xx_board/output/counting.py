"""A pattern to count physical pixels by. It ignores the layout, and may pass the strip's end."""

import time

from ws28xx_board.light.color import DARK
from ws28xx_board.output.bitstream import Bitstream
from ws28xx_board.output.driver import REFRESH_MS
from ws28xx_board.pixels import pictures
from ws28xx_board.pixels.kernels import GAIN
from ws28xx_board.pixels.layout import blank, gamma_curve, new_frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.fields import Fields
    from ws28xx_board.output.driver import Driver

# Every so many pixels, and their linear colour. Later ones go over earlier ones.
_MARKS = ((1, 0x040404), (5, 0x003000), (10, 0x400000), (100, 0x000060))


class CountingPattern:
    """Takes the driver's wire until it ends. The current limit still holds."""

    def __init__(
        self, driver: "Driver", bare: "Fields", count: int, duration_ms: int, wait_ms: int
    ) -> None:
        """`bare` are the settings of a strip with no layout, of `count` pixels or more."""
        pixels = bare["pixels"]
        # A long strip has no room for a second set of buffers, and can redraw its own.
        wire, picture = driver.strip.frame.wire, driver.strip.picture
        self.frame = frame = new_frame(
            bare, wire if len(wire) == bare["wire_bytes"] else bytearray(bare["wire_bytes"])
        )
        blank(frame.wire, bare)
        self._picture = picture = picture if len(picture) >= pixels else pictures.new(pixels)
        self._curve = gamma_curve(1)
        pictures.fill(picture, 0, pixels, 0)
        for every, rgb in _MARKS:
            for index in range(every - 1, count, every):
                picture[index] = rgb
        levels = (frame.full,) * 4
        self._load = frame.load(picture, 0, pixels, self._curve, levels)
        if frame.limit:
            frame.plan[GAIN] = frame.limit.gain(self._load)
        frame.encode(picture, 0, pixels, self._curve, levels, False)
        self._driver = driver
        self._due_ms = time.ticks_add(time.ticks_ms(), wait_ms)
        self._end_ms = time.ticks_add(self._due_ms, duration_ms)
        driver.route.close()
        self._route = Bitstream(bare["pin"], bare["timing_ns"], bare["reset_us"])
        driver.pattern = self

    def load(self) -> int:
        return self._load

    def tick(self) -> int:
        now = time.ticks_ms()
        left_ms = time.ticks_diff(self._end_ms, now)
        if left_ms <= 0:
            self.end()
            return 0
        if time.ticks_diff(self._due_ms, now) <= 0:
            self._route.send(self.frame.wire)
            self._due_ms = time.ticks_add(now, REFRESH_MS)
        return min(left_ms, time.ticks_diff(self._due_ms, now))

    def end(self) -> None:
        driver, frame = self._driver, self.frame
        frame.encode(self._picture, 0, frame.length, self._curve, DARK, False)
        if driver.powered:
            self._route.send(frame.wire)
        self._route.close()
        driver.route.open()
        driver.pattern = None
        for zone in driver.strip.zones:
            zone.levels = DARK  # what shows now, and so where a fade would start
            zone.shows_stream = False
        driver.strip.changed = True
