"""The LED chips. A new chip is one row; docs/chips.md gives the source of each figure."""


class Chip:
    def __init__(
        self,
        name: str,
        timing_ns: "tuple[int, ...]",
        reset_us: int,
        order: str,
        bits: int,
        voltage: int,
        channel_ma: float,
        idle_ma: float,
        traits: int,
    ) -> None:
        self.name = name
        self.timing_ns = timing_ns
        self.reset_us = reset_us
        self.order = order
        self.bits = bits
        self.voltage = voltage
        self.channel_ma = channel_ma
        self.idle_ma = idle_ma
        self.traits = traits


# T0H, T0L, T1H, T1L. No one timing fits every sheet, because their T1L windows do not overlap.
_LONG_T1L = (300, 950, 650, 600)
_SHORT_T1L = (300, 950, 900, 350)

BACKUP_INPUT = 1
SERIES_DIES = 2  # a pixel draws the current of its brightest channel, not the sum
GAIN_WORD = 4  # sent unless the settings say otherwise
OPTIONAL_GAIN_WORD = 8  # sent only if the settings say so
OWN_GAMMA = 16
NARROW_T0H = 128  # at most 320 ns

_WS2815 = BACKUP_INPUT | SERIES_DIES

# Each row is the arguments of a Chip.
CHIPS = {
    "ws2812b": ("WS2812B", _LONG_T1L, 280, "grb", 8, 5, 12, 1, 0),
    "ws2813a": ("WS2813A", _SHORT_T1L, 280, "grb", 8, 5, 16, 0.7, BACKUP_INPUT),
    "ws2813b": ("WS2813B", _SHORT_T1L, 280, "grb", 8, 5, 16, 0.7, BACKUP_INPUT),
    "ws2813c": ("WS2813C", _SHORT_T1L, 280, "grb", 8, 5, 5, 0.3, BACKUP_INPUT),
    "ws2813d": ("WS2813D", _SHORT_T1L, 280, "grb", 8, 5, 5, 0.3, BACKUP_INPUT),
    "ws2815": ("WS2815", _SHORT_T1L, 300, "grb", 8, 12, 15, 2.1, _WS2815),
    "ws2815_mini": ("WS2815-MINI", _SHORT_T1L, 280, "rgb", 8, 12, 15, 2.1, _WS2815),
    "ws2913": ("WS2913", _LONG_T1L, 280, "rgb", 16, 5, 17, 0.8, GAIN_WORD),
    "ws2913_8bit": ("WS2913 (8-bit)", _LONG_T1L, 280, "rgb", 8, 5, 17, 0.8, OPTIONAL_GAIN_WORD),
    "ws2811": ("WS2811", _SHORT_T1L, 280, "rgb", 8, 12, 16.5, 1, 0),
    "sk6812": ("SK6812", _LONG_T1L, 80, "grb", 8, 5, 20, 1, 0),
    "sk6812_rgbw": ("SK6812 RGBW", _LONG_T1L, 80, "grbw", 8, 5, 20, 1, 0),
    "ws2814": ("WS2814", _LONG_T1L, 350, "wrgb", 8, 12, 15.5, 1, 0),
    "ws2805": ("WS2805", _LONG_T1L, 280, "rgbwc", 8, 12, 20, 1, BACKUP_INPUT),
    "ws2816": ("WS2816", _LONG_T1L, 280, "grb", 16, 5, 20, 1, OWN_GAMMA | NARROW_T0H),
}

# A WS2913 channel's current at each gain from 0 to 31, in hundredths of a mA.
# fmt: off
GAIN_CENTI_MA = (
    0, 57, 118, 177, 240, 296, 356, 414, 468, 525, 584, 640, 699, 755, 813, 867,
    921, 977, 1036, 1090, 1149, 1202, 1260, 1312, 1361, 1414, 1471, 1523, 1579, 1630, 1686, 1736,
)
# fmt: on


def by_id(id: str) -> Chip:
    return Chip(*CHIPS[id])
