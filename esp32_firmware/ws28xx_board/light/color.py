"""From brightness, colour and temperature to the linear level of each channel."""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ws28xx_board.fields import Fields

    # The scales of red, green and blue, the brightness on the same scale, and see `WhiteResponse`.
    Levels = tuple[int, ...] | list[int]

WHITE = const(0xFFFFFF)
DARK: "Levels" = (0, 0, 0, 0)
MIN_KELVIN = const(2000)
MAX_KELVIN = const(6500)

# Green and blue of a black body in sRGB, every 500 K, relative to 6500 K. Red is always 255.
_BLACK_BODY = (
    b"\x8e\x16\xa7\x49\xbb\x6e\xcb\x8b\xd8\xa5\xe2\xbb\xeb\xcf\xf3\xe1\xf9\xf1\xff\xff\xff\xff"
)

# The least that the dimmest picture needs on an 8-bit chip to be more than its brightest spots.
_PICTURE_FLOOR = const(3)
_PALE_STEPS = const(32)  # From here on, rounding loses no channel of a pale colour.


def kelvin_rgb(kelvin: int) -> int:
    row, along = divmod(kelvin - MIN_KELVIN, 500)
    green, blue, next_green, next_blue = _BLACK_BODY[2 * row : 2 * row + 4]
    green += (next_green - green) * along // 500
    blue += (next_blue - blue) * along // 500
    return 0xFF0000 | green << 8 | blue


def plain_rgb(rgb: int, kelvin: int) -> int:
    """A light's colour in red, green and blue alone."""
    if kelvin:
        return kelvin_rgb(kelvin)
    if rgb <= WHITE:
        return rgb
    from ws28xx_board.light import rgbw

    return rgbw.as_rgb(rgb)


def peak(rgb: int) -> int:
    return max(rgb.to_bytes(3, "big"))


def lowest(levels: "Levels", others: "Levels") -> "Levels":
    return [min(pair) for pair in zip(levels, others)]


class Response:
    """How one strip answers: its gamma, white balance and depth."""

    limited_from = 1 << 20  # steps of a pixel's dies together

    def __init__(self, strip: "Fields", curve: "array[int]") -> None:
        self.gamma = strip["gamma"]
        self.curve = curve
        self.balance = strip["white_balance"]
        self._deep = strip["bits"] == 16
        self._last: tuple[object, Levels] = None, DARK

    def levels(
        self, brightness: int, rgb: int = WHITE, for_picture: bool = False, kelvin: int = 0
    ) -> "Levels":
        """Whole steps of the chip, so that a dithered fade comes to rest without a jump."""
        asked = brightness, rgb, for_picture, kelvin, self.limited_from
        if asked != self._last[0]:  # A strip's segments often ask the same, and floats are slow.
            self._last = asked, self._work_out(*asked[:4])
        return self._last[1]

    def mix(self, rgb: int, kelvin: int) -> "list[float]":
        """The linear light of each die at full brightness."""
        rgb = plain_rgb(rgb, kelvin)
        return [((rgb >> 16 - 8 * n & 255) / 255) ** self.gamma * self.balance[n] for n in range(3)]

    def _work_out(self, brightness: int, rgb: int, for_picture: bool, kelvin: int) -> "Levels":
        if self._deep:
            unit = 1
            steps = max(65535 * (brightness / 255) ** self.gamma, 16 * brightness)
        else:
            unit = 256
            steps = 1 + 254 * ((brightness - 1) / 254) ** self.gamma
        mix = self.mix(rgb, kelvin)
        strongest = max(mix)
        # Round the strongest channel first and the others against it, to keep the hue.
        top = max(_PICTURE_FLOOR if for_picture and self.gamma > 1 else 1, round(steps * strongest))
        floors = [0] * len(mix)
        if top < _PALE_STEPS and strongest and not for_picture:
            from ws28xx_board.light import pale

            top = pale.set_floors(floors, top, mix, plain_rgb(rgb, kelvin), kelvin > 0)
        exact = [max(floor, top * part / (strongest or 1)) for floor, part in zip(floors, mix)]
        # A limit would scale the rounding too, and a channel could fall as the brightness rises.
        grain = 1 if sum(exact) > self.limited_from else unit
        scales = [grain * round(it * unit / grain) for it in exact]
        scales.insert(3, round(unit * steps))
        return tuple(scales)
