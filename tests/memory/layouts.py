"""Settings from a short text: `1024` pixels, `4x60` strips, or `300/16` in equal segments."""

import re

from tests.support.board_base import strip

_PINS = {"esp32": (4, 13, 18, 19, 21, 22, 23, 25), "esp32c3": (4, 0, 1, 3, 5, 6, 7, 10)}
_OTHER_PINS = (4, 1, 2, 6, 7, 10, 11, 14)


def segments(pixels, count):
    starts = [pixels * index // count for index in range(count + 1)]
    return [
        {"name": f"Part {index + 1}", "start": start, "length": starts[index + 1] - start}
        for index, start in enumerate(starts[:-1])
    ]


def layout(text, soc="esp32", **board):
    """The first strip is called Strip, the others Strip 2 and so on. It alone has segments."""
    count, pixels, parts = re.fullmatch(r"(?:(\d+)x)?(\d+)(?:/(\d+))?", text).groups()
    strips = [
        strip(f"Strip {index + 1}" if index else "Strip", pin, pixels=int(pixels))
        for index, pin in enumerate(_PINS.get(soc, _OTHER_PINS)[: int(count or 1)])
    ]
    if parts:
        strips[0]["segments"] = segments(int(pixels), int(parts))
    return {"wifi": {"ssid": "Home", "password": "a password"}, "strips": strips, **board}
