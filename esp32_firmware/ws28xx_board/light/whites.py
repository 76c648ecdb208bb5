"""How a strip with white dies answers. Other strips do not load this."""

from ws28xx_board.light import rgbw
from ws28xx_board.light.color import WHITE, Response, kelvin_rgb

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ws28xx_board.fields import Fields


class WhiteResponse(Response):
    """A colour that sets white dies itself has three more levels; `white_kernels` uses them."""

    def __init__(self, strip: "Fields", curve: "array[int]") -> None:
        super().__init__(strip, curve)
        self._dies_kelvin = strip["white_kelvin"] if "c" in strip["color_order"] else None

    def mix(self, rgb: int, kelvin: int) -> "list[float]":
        if kelvin and self._dies_kelvin:
            return self._temperature(kelvin, *self._dies_kelvin)
        if kelvin or rgb <= WHITE:
            return super().mix(rgb, kelvin)
        colors = super().mix(rgb & WHITE, 0)
        return colors + [max(colors), (rgbw.channels(rgb)[3] / 255) ** self.gamma, 0]

    def _temperature(self, kelvin: int, warm_kelvin: int, cool_kelvin: int) -> "list[float]":
        """The two dies share one die's worth of light, by mireds. Beyond them, colours help."""
        nearest = min(max(kelvin, warm_kelvin), cool_kelvin)
        warm = (cool_kelvin / nearest - 1) / (cool_kelvin / warm_kelvin - 1)
        wanted, has = self._linear(kelvin), self._linear(nearest)
        share = min(ours / theirs for ours, theirs in zip(wanted, has))
        colors = [(wanted[n] - share * has[n]) * self.balance[n] for n in range(3)]
        return colors + [max(colors), share * (1 - warm), share * warm]

    def _linear(self, kelvin: int) -> "list[float]":
        return [(part / 255) ** self.gamma for part in kelvin_rgb(kelvin).to_bytes(3, "big")]
