"""Puts the running strips under the board's current limit, or takes them from under it."""

from ws28xx_board.output.supply import Share, Supply
from ws28xx_board.pixels import layout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.light.strip import Strip
    from ws28xx_board.pixels.limit import Limit


def adopt(board: "Board", limit_ma: "int | None") -> None:
    showing = {}
    for share in board.supply.shares if board.supply else ():
        showing[share.driver.strip.base.id] = share.held
        if share.driver in board.drivers:
            _set_limit(share.driver.strip, share.own)
    board.supply = None
    if limit_ma is not None and board.drivers:
        board.supply = supply = _new_supply(board, limit_ma)
        for share in supply.shares:
            if share.driver.pattern:
                share.driver.pattern.end()
            # No frame may be sent before the supply knows what all strips want.
            share.driver.strip.render()
            share.driver.strip.changed = True
        for share in supply.shares:
            share.held = showing.get(share.driver.strip.base.id, share.wanted)


def _new_supply(board: "Board", limit_ma: int) -> Supply:
    frames = [driver.strip.frame for driver in board.drivers]
    budget = max(0, 10 * limit_ma - sum(frame.idle_deci_ma for frame in frames))
    step = sum(100 * frame.step_load // frame.load_for_10_ma + 1 for frame in frames)
    is_tight = budget <= 16 * step
    supply = Supply(limit_ma, budget if is_tight else budget - step)
    for driver, frame in zip(board.drivers, frames):
        supply.shares.append(Share(supply, driver, frame.limit, is_tight))
        _set_limit(driver.strip, supply.shares[-1])
    return supply


def _set_limit(strip: "Strip", limit: "Limit | None") -> None:
    layout.set_limit(strip.frame, limit)
    strip.response.limited_from = layout.limited_from(strip.frame)
    strip.watch_faint()
    strip.changed, strip.steady = True, False


def lend_half(supply: Supply, index: int) -> int:
    """Set current aside for a pattern on that strip, until its next own frame. Gives the mA."""
    share = supply.shares[index]
    lent = supply.budget if len(supply.shares) == 1 else supply.budget // 2
    share.tiers = [0, lent, 0]
    share.wanted = share.drawn = lent
    share.held = max(share.held, lent)
    return lent // 10
