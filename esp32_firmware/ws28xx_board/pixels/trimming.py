"""Fits a wire to a tight limit once dark pixels are lifted. Other limits have room for that."""

# Viper refuses "-> None".
# mypy: disable-error-code="no-untyped-def"

import micropython

from ws28xx_board.pixels.kernels import DIES, PIXEL_BYTES, SERIES, START, WIDE, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr32

    from ws28xx_board.pixels.frame import Frame


def trim(frame: "Frame", steps: int) -> None:
    """Take what is over so many steps from the brighter pixels, or else leave some pixels out."""
    wire, plan = frame.wire, frame.plan
    total = _count_steps(wire, plan, len(wire), 0xFFFF)
    if total > steps:
        lit = _count_steps(wire, plan, len(wire), 1)
        above = ratio(steps - lit, total - lit) if steps > lit else 0
        _squeeze(wire, plan, len(wire), above, ratio(steps, lit))


@micropython.viper
def _count_steps(wire: ptr8, plan: ptr32, size: int, most: int) -> int:
    """The current of a wire in steps of a die, if no die had more than `most`."""
    wide, dies, in_series = plan[int(WIDE)], plan[int(DIES)], plan[int(SERIES)]
    start = plan[int(START)]
    total = 0
    while start + (dies << wide) <= size:
        steps = 0
        for die in range(dies):
            at = start + (die << wide)
            value = wire[at] << 8 * wide | wire[at + wide]
            value = value if value < most else most
            steps = (steps if steps > value else value) if in_series else steps + value
        total += steps
        start += plan[int(PIXEL_BYTES)]
    return total


@micropython.viper
def _squeeze(wire: ptr8, plan: ptr32, size: int, above: int, kept: int):
    """Scale what dies have above their first step, and keep an even share of the lit pixels."""
    wide, dies, in_series = plan[int(WIDE)], plan[int(DIES)], plan[int(SERIES)]
    start = plan[int(START)]
    credit = 0
    while start + (dies << wide) <= size:
        lit = 0
        for die in range(dies):
            at = start + (die << wide)
            value = wire[at] << 8 * wide | wire[at + wide]
            if value:
                value = 1 + ((value - 1) * above >> 14)
                wire[at] = value >> 8
                wire[at + wide] = value
                lit = 1 if in_series else lit + 1
        credit += lit * kept
        if credit >= lit << 14:
            credit -= lit << 14
        else:
            for at in range(start, start + (dies << wide)):
                wire[at] = 0
        start += plan[int(PIXEL_BYTES)]
