"""The actions that help to find a strip's colour order and its length."""

from ws28xx_board import fields
from ws28xx_board.assembly import supply
from ws28xx_board.errors import Refusal
from ws28xx_board.files import settings_file
from ws28xx_board.light.alert import Alert
from ws28xx_board.output.counting import CountingPattern
from ws28xx_board.settings.schema import with_defaults
from ws28xx_board.system import budget

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.output.driver import Driver

_DEFAULT_MS = 60_000
_GIVING_WAY_MS = 200  # for the other strips on a supply to dim


def show_channel(board: "Board", request: "Fields", data: "Data") -> None:
    driver, settings, values = _read(board, request, {"channel": (fields.whole, 0, 4)})
    order = with_defaults(settings)["color_order"]
    channel = values.get("channel", 0)
    if channel >= len(order):
        raise Refusal(f"'{settings['name']}' has only {len(order)} channels", ("channel",))
    if driver.pattern:
        driver.pattern.end()
    level = driver.strip.frame.full >> 10 << 8  # A quarter of full needs no large supply.
    dies = "rgb--cw" if "c" in order else "rgb--w-" if "w" in order else "rgb-"
    peak = [level if order[channel] == letter else 0 for letter in dies]
    peak[3] = level
    Alert(driver.strip.base, peak, "solid", values.get("duration_ms", _DEFAULT_MS))


def show_count(board: "Board", request: "Fields", data: "Data") -> None:
    driver, settings, values = _read(
        board, request, {"pixels": (fields.whole, 1, fields.MAX_PIXELS)}
    )
    count = values.get("pixels", settings["pixels"])
    pixels = max(count, settings["pixels"])
    idle_share = settings["pixels"] / pixels  # the further pixels may not exist
    settings.update(pixels=pixels, skip=0, reverse=False, dead_pixels=(), group=1, mirror=False)
    bare = with_defaults(settings)
    bare["idle_ma"] *= idle_share
    if driver.pattern:
        driver.pattern.end()
    duration_ms = values.get("duration_ms", _DEFAULT_MS)
    if duration_ms:
        _make_room(board, bare, pixels > len(driver.strip.picture))
        if board.supply:
            lent_ma = supply.lend_half(board.supply, board.drivers.index(driver))
            limit_ma = lent_ma + bare["idle_ma"] * pixels
            bare["max_current_ma"] = min(limit_ma, settings.get("max_current_ma", limit_ma))
        CountingPattern(driver, bare, count, duration_ms, _GIVING_WAY_MS if board.supply else 0)


def _make_room(board: "Board", bare: "Fields", needs_buffers: bool) -> None:
    blocks = budget.strip_blocks(bare)[:2] if needs_buffers else []
    used = budget.with_blocks(board.used_bytes, blocks, budget.allowance(board.free_at_power_on))
    if used is None or not budget.has_room(sum(blocks)):
        most = min(bare["pixels"] // 2, budget.SMALL_BLOCK_BYTES // 4)
        reason = f"The board has too little memory to count {bare['pixels']} pixels; try {most}"
        raise Refusal(reason, ("pixels",), "no_memory")
    board.used_bytes = used


def _read(board: "Board", request: "Fields", schema: "Schema") -> "tuple[Driver, Fields, Fields]":
    schema.update(strip=(fields.whole, 1, fields.MAX_ID), duration_ms=(fields.whole, 0, 3_600_000))
    values = fields.read(request, schema, ("strip",))
    driver = board.driver(values["strip"])
    strips = settings_file.in_use(board)["strips"]
    return driver, strips[board.drivers.index(driver)], values
