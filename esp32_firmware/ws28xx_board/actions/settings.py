"""The action set_settings. It runs in two steps, whose code would not fit in memory together."""

import gc

from ws28xx_board import fields, lazy
from ws28xx_board.errors import Refusal
from ws28xx_board.stored import settings_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema


def set_settings(board: "Board", request: "Fields", data: bytes) -> "Fields":
    schema: Schema = {"settings": (fields.mapping,), "revision": (fields.whole, 0, 1 << 24)}
    values = fields.read(request, schema, ("settings",))
    if values.get("revision", board.revision) != board.revision:
        raise Refusal("The board's settings have changed meanwhile", ("revision",), "conflict")
    with lazy.Visit():
        previous = settings_file.in_use(board)
    gc.collect()
    memory_bytes = _memory_for_strips(board, previous, gc.mem_free())
    with lazy.Visit():
        settings, warnings = lazy.load("settings.validate").validate(
            values["settings"], board.soc, previous, memory_bytes
        )
    for secret in ("wifi", "api_key"):
        if secret not in settings and secret in previous:
            settings[secret] = previous[secret]
    if board.notices or settings != previous:
        _apply(board, settings, previous, memory_bytes)
    return {
        "settings": settings_file.without_secrets(settings),
        "revision": board.revision,
        "warnings": warnings,
    }


def _memory_for_strips(board: "Board", settings: "Fields", free_bytes: int) -> int:
    from ws28xx_board.settings import memory, schema

    running = [
        (schema.with_defaults(strip), driver.route.name, driver.strip.paint is not None)
        for driver, strip in zip(board.drivers, settings["strips"])
    ]
    return memory.for_strips(free_bytes, running)


def _apply(board: "Board", settings: "Fields", previous: "Fields", memory_bytes: int) -> None:
    from ws28xx_board.setup import assembly

    board.catch_up()
    running = previous["strips"][: len(board.drivers)]
    assembly.build(board, settings["strips"], running, memory_bytes)
    try:
        settings_file.save(settings)
    except (Refusal, MemoryError):
        assembly.build(board, running, settings["strips"], memory_bytes)
        raise
    board.notices.clear()
    assembly.adopt(board, settings)
    board.save_soon()
