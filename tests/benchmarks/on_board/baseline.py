"""The Rainbow effect as MicroPython's tutorials would write it: a plain loop over a NeoPixel."""

WHEEL = (
    (255, 0, 0),
    (255, 136, 0),
    (238, 238, 0),
    (0, 255, 0),
    (0, 238, 204),
    (0, 102, 255),
    (85, 0, 255),
    (238, 0, 187),
    (255, 0, 0),
)
CHANNEL_MA = 12
GAMMA = [255 * (value / 255) ** 2.2 for value in range(256)]


class NeoPixel:
    """The interface of MicroPython's `neopixel`, which the QEMU port lacks. That too is Python."""

    ORDER = (1, 0, 2)

    def __init__(self, count):
        self.n = count
        self.bpp = 3
        self.buf = bytearray(count * self.bpp)

    def __setitem__(self, index, color):
        start = index * self.bpp
        for channel in range(self.bpp):
            self.buf[start + self.ORDER[channel]] = color[channel]

    def __getitem__(self, index):
        start = index * self.bpp
        return tuple(self.buf[start + self.ORDER[channel]] for channel in range(self.bpp))


def dim(color, scale):
    r, g, b = color
    return int(r * scale), int(g * scale), int(b * scale)


def wheel(position):
    r0, g0, b0 = WHEEL[position // 256]
    r1, g1, b1 = WHEEL[position // 256 + 1]
    along = position % 256
    return (
        r0 + (r1 - r0) * along // 256,
        g0 + (g1 - g0) * along // 256,
        b0 + (b1 - b0) * along // 256,
    )


def rainbow(pixels, shift, brightness, spare_ma=None):
    """`spare_ma` is the current that the LEDs may draw, if there is a limit."""
    for i in range(pixels.n):
        r, g, b = wheel((i * 2048 // pixels.n - shift) % 2048)
        pixels[i] = dim((GAMMA[r], GAMMA[g], GAMMA[b]), brightness)
    if spare_ma is None:
        return
    current_ma = sum(pixels.buf) * CHANNEL_MA / 255
    if current_ma > spare_ma:
        scale = spare_ma / current_ma
        for i in range(pixels.n):
            pixels[i] = dim(pixels[i], scale)
