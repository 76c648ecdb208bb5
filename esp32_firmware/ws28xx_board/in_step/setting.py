"""Switches the shared clock on and off, and sets it: the action sync_clock."""

from time import ticks_diff

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.in_step.clock import DRIFT_BITS, HALF_BITS, SLEW_BITS, SharedClock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema

_CROSS_FADE_MS = 1500
_MOST_TO_SLEW_MS = 250
_USUAL_DOUBT_MS = 25
_OLDEST_READING_MS = 60_000
_MOST_DRIFT = 5000  # 300 ppm, far beyond any crystal
# The drift is the mean of the corrections over a time within these. Its start damps the first few,
# and its end lets the drift follow the temperature.
_LEAST_WATCHED_MS = 300_000
_MOST_WATCHED_MS = 6 * 3_600_000


def share(board: "Board", wanted: bool) -> None:
    """Give all strips the board's clock, or take it away."""
    _hand_out(board, (board.shared_clock or SharedClock(board)) if wanted else None)


def _hand_out(board: "Board", clock: "SharedClock | None") -> None:
    board.shared_clock = clock
    for driver in board.drivers:
        if driver.strip.shared_clock is not clock:
            driver.strip.shared_clock = clock
            driver.strip.show(None, _CROSS_FADE_MS)


def sync_clock(board: "Board", request: "Fields", data: "Data") -> "Fields":
    board.catch_up()
    if request:
        schema: Schema = {
            "ticks_ms": (fields.whole, 0, 0x3FFFFFFF),
            "time_ms": (fields.whole, 1, 1 << 48),
            "doubt_ms": (fields.whole, 0, _OLDEST_READING_MS),
        }
        values = fields.read(request, schema, ("ticks_ms", "time_ms"))
        age_ms = ticks_diff(board.now_ms(), values["ticks_ms"])
        if not 0 <= age_ms <= _OLDEST_READING_MS:
            raise Refusal("ticks_ms is not a reading of the last minute", ("ticks_ms",))
        if not board.shared_clock:
            raise Refusal("The board's setting in_step is off", code="conflict")
        _set(board, board.shared_clock, values["time_ms"] + age_ms, values.get("doubt_ms", 0))
    return {"ticks_ms": board.now_ms()}


def _set(board: "Board", clock: SharedClock, time_ms: int, doubt_ms: int) -> None:
    clock.catch_up()
    heading_ms = (clock.high << HALF_BITS) + clock.low + (clock.owed >> SLEW_BITS)
    half_turn = 1 << 2 * HALF_BITS - 1
    error_ms = (time_ms - heading_ms + half_turn) % (2 * half_turn) - half_turn
    if clock.set_at_ms and doubt_ms > _USUAL_DOUBT_MS:
        # From a slow answer, take only what its slowness cannot explain.
        error_ms -= max(-doubt_ms, min(error_ms, doubt_ms))
        if not error_ms:
            return
    since_ms = time_ms - clock.set_at_ms
    # More than any drift can explain means that the sender's own clock was set.
    explained_ms = 2 * _USUAL_DOUBT_MS + (since_ms * _MOST_DRIFT >> DRIFT_BITS)
    if clock.set_at_ms and since_ms > 0 and abs(error_ms) <= explained_ms:
        watched_ms = max(clock.watched_ms, _LEAST_WATCHED_MS) + since_ms
        drift = clock.drift + ((error_ms << DRIFT_BITS) + watched_ms // 2) // watched_ms
        clock.drift = max(-_MOST_DRIFT, min(drift, _MOST_DRIFT))
        clock.watched_ms = min(watched_ms, _MOST_WATCHED_MS)
    if abs(error_ms) <= _MOST_TO_SLEW_MS:
        clock.owed += error_ms << SLEW_BITS
    else:
        old, clock = clock, SharedClock(board, time_ms)
        clock.drift, clock.watched_ms = old.drift, old.watched_ms
        _hand_out(board, clock)
    clock.set_at_ms = time_ms
