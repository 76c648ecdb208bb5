"""What each chip accepts, copied from its datasheet.

This is deliberately not the firmware's chip table: a wrong row there must fail against this one.
"""

from argparse import ArgumentTypeError
from dataclasses import dataclass, replace

Window = tuple[int, int | None]
"""The least and the most, inclusive, in ns. None is no upper limit."""


@dataclass(frozen=True)
class Datasheet:
    name: str
    t0h: Window
    t0l: Window
    t1h: Window
    t1l: Window
    reset_us: int
    order: str
    period: Window | None = None
    channel_bits: int = 8
    backup_input: bool = False
    gain_word: str = "none"

    @property
    def windows(self) -> dict[str, Window]:
        windows = {"T0H": self.t0h, "T0L": self.t0l, "T1H": self.t1h, "T1L": self.t1l}
        if self.period:
            windows["period"] = self.period
        return windows | {"reset": (self.reset_us * 1000, None)}


_WS2813 = Datasheet(
    "WS2813", (220, 380), (580, 1600), (580, 1600), (220, 420), 280, "grb", backup_input=True
)
_WS2913 = Datasheet(
    "WS2913", (220, 380), (580, 1000), (580, 1000), (580, 1000), 280, "rgb", period=(1250, None)
)
_SK6812 = Datasheet("SK6812", (150, 450), (750, 1050), (450, 750), (450, 750), 80, "grb")

DATASHEETS = {
    "ws2812b": Datasheet(
        "WS2812B-V5", (220, 380), (580, 1000), (580, 1000), (580, 1000), 280, "grb"
    ),
    "ws2813a": replace(_WS2813, name="WS2813A"),
    "ws2813b": replace(_WS2813, name="WS2813B"),
    "ws2813c": replace(_WS2813, name="WS2813C"),
    "ws2813d": replace(_WS2813, name="WS2813D"),
    "ws2815": Datasheet(
        "WS2815",
        (220, 480),
        (750, 2000),
        (750, 2000),
        (220, 480),
        300,
        "grb",
        period=(800, 1400),
        backup_input=True,
    ),
    "ws2815_mini": replace(_WS2813, name="WS2815-MINI", order="rgb"),
    "ws2913": replace(_WS2913, channel_bits=16, gain_word="first"),
    "ws2913_8bit": replace(_WS2913, name="WS2913 (8-bit)"),
    # The rest are from a third party's transcription of the sheets.
    "ws2811": Datasheet("WS2811", (220, 380), (580, 1600), (580, 1600), (220, 420), 280, "rgb"),
    "sk6812": _SK6812,
    "sk6812_rgbw": replace(_SK6812, name="SK6812 RGBW", order="grbw"),
    "ws2814": Datasheet("WS2814", (220, 380), (580, 1000), (580, 1000), (580, 1000), 350, "wrgb"),
    "ws2805": Datasheet(
        "WS2805",
        (220, 380),
        (580, 1000),
        (580, 1000),
        (580, 1000),
        280,
        "rgbwc",
        period=(1250, None),
        backup_input=True,
    ),
    "ws2816": Datasheet(
        "WS2816", (200, 320), (800, 1200), (520, 800), (480, 1000), 280, "grb", channel_bits=16
    ),
}


def chip_id(text: str) -> str:
    """For argparse: the id of a chip as people write it, such as `WS2815-MINI`."""
    chip = text.strip().lower().replace("-", "_").removesuffix("_v5")
    if chip not in DATASHEETS:
        raise ArgumentTypeError(f"'{text}' is none of {', '.join(DATASHEETS)}")
    return chip


def color_order(text: str) -> str:
    """For argparse."""
    if sorted(text.lower()) not in (sorted("rgb"), sorted("rgbw"), sorted("rgbwc")):
        raise ArgumentTypeError(f"'{text}' is not a colour order such as grb or rgbw")
    return text.lower()


def describe_range(shortest_ns: int, longest_ns: int) -> str:
    if shortest_ns == longest_ns:
        return _describe_length(shortest_ns)
    first, last = _describe_length(shortest_ns), _describe_length(longest_ns)
    return f"{first.removesuffix(last[-3:])} to {last}"


def describe_window(window: Window) -> str:
    least, most = window
    return f"at least {_describe_length(least)}" if most is None else describe_range(least, most)


def _describe_length(length_ns: int) -> str:
    # Rounded down, so that a reset which is just too short does not read as long enough.
    if length_ns >= 10_000_000:
        return f"{length_ns // 1_000_000} ms"
    return f"{length_ns // 1000} µs" if length_ns >= 10_000 else f"{length_ns} ns"
