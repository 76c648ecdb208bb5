"""Drives each light through Home Assistant, and judges what the virtual chips then show."""

import asyncio
import time
from typing import Any

from ws28xx_tools.demo.board import Board
from ws28xx_tools.demo.home import STRIPS, Strip
from ws28xx_tools.demo.home_assistant import HomeAssistant

Color = tuple[int, int, int]

# The three primaries prove the colour order, and orange the gamma curve.
_COLORS: dict[str, Color] = {
    "red": (255, 0, 0),
    "green": (0, 255, 0),
    "blue": (0, 0, 255),
    "orange": (255, 128, 0),
    "off": (0, 0, 0),
}
_DEFAULT_GAMMA = 2.2
_SHOW_TIMEOUT_S = 15
_POLL_S = 0.05


async def check(hass: HomeAssistant, board: Board) -> bool:
    """Print a verdict for each strip, and return whether all is right."""
    verdicts = [await _check_strip(hass, board, strip) for strip in STRIPS]
    complaints = hass.complaints()
    for complaint in complaints:
        print(f"\nWRONG: Home Assistant's log has this about the integration:\n{complaint}")
    print(f"\n{sum(verdicts)} of {len(verdicts)} strips are right.")
    return all(verdicts) and not complaints


def shows(state: dict[str, Any], color: Color, pixels: int) -> bool:
    """Return whether every pixel shows the colour: exactly at the ends, else within a rounding."""
    full = 2 ** state["bits"] - 1
    expected = [full * (value / 255) ** _DEFAULT_GAMMA for value in color]
    slack = [0 if value in (0, 255) else max(1, full / 1000) for value in color]
    return len(state["pixels"]) == pixels and all(
        abs(level - wanted) <= allowed
        for pixel in state["pixels"]
        for level, wanted, allowed in zip(pixel, expected, slack, strict=True)
    )


async def _check_strip(hass: HomeAssistant, board: Board, strip: Strip) -> bool:
    if not (state := (await board.strips()).get(strip.name)):
        print(f"\nWRONG: the board no longer has the strip {strip.name}")
        return False
    print(f"\n{strip.entity_id}: {strip.pixels} {state['chip_name']} on GPIO{strip.pin}")
    verdicts = []
    for name, color in _COLORS.items():
        if any(color):
            await hass.call(
                "light.turn_on",
                entity_id=strip.entity_id,
                rgb_color=color,
                brightness=255,
                effect="off",
            )
        else:
            await hass.call("light.turn_off", entity_id=strip.entity_id)
        state = await _settled(board, strip, color)
        verdicts.append(shows(state, color, strip.pixels))
        shown = ", ".join(map(str, sorted(set(map(tuple, state["pixels"])))[:3]))
        _print_row(name, f"the chips show {shown}", verdicts[-1])

    verdicts.append(state["frames"] > 0 and state["violations"] == 0)
    timing = f"{state['violations']} datasheet violations in {state['frames']} frames"
    _print_row("timing", timing, verdicts[-1])
    return all(verdicts)


async def _settled(board: Board, strip: Strip, color: Color) -> dict[str, Any]:
    """Return the strip's state once it has faded to the colour, or has had time to."""
    deadline = time.monotonic() + _SHOW_TIMEOUT_S
    while True:
        state = (await board.strips())[strip.name]
        if shows(state, color, strip.pixels) or time.monotonic() > deadline:
            return state
        await asyncio.sleep(_POLL_S)


def _print_row(label: str, finding: str, is_right: bool) -> None:
    print(f"  {label:<7} {finding:<44} {'ok' if is_right else 'WRONG'}")
