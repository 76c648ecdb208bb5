"""The action set_settings. Its steps are loaded one by one: together they would not fit."""

import gc

import machine

from ws28xx_board import fields, lazy
from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema


def set_settings(board: "Board", request: "Fields", data: bytes) -> "Fields":
    # What this builds will last, and garbage would leave it scattered over the free heap.
    threshold = gc.threshold()
    gc.threshold(1024 if gc.mem_free() < 40_000 else threshold)
    try:
        return _set_settings(board, request)
    finally:
        gc.threshold(threshold)


def _set_settings(board: "Board", request: "Fields") -> "Fields":
    schema: Schema = {"settings": (lambda value: value,), "revision": (fields.whole, 0, 1 << 24)}
    values = fields.read(request, schema, ("settings",))
    if values.get("revision", board.revision) != board.revision:
        raise Refusal("The board's settings have changed meanwhile", ("revision",), "conflict")
    previous = lazy.call("stored.settings_file", "in_use", board)
    settings = lazy.call("settings.reading", "read", values["settings"])
    lazy.call("settings.ids", "assign", settings, previous)
    with lazy.Visit():
        strips = lazy.load("settings.schema").full_strips(settings)
        running = lazy.load("settings.schema").full_strips(previous)[: len(board.drivers)]
    gc.collect()
    memory_bytes = lazy.call("settings.memory", "for_strips", gc.mem_free(), running, board.drivers)
    warnings = lazy.call("settings.conflicts", "check", strips, board.soc, memory_bytes)
    for secret in ("wifi", "api_key"):
        if secret not in settings and secret in previous:
            settings[secret] = previous[secret]

    if board.notices or settings != previous:
        board.catch_up()
        symbols = lazy.call("setup.routes", "choose", strips, board.soc, memory_bytes)
        drivers = lazy.call("setup.strips", "prepare", board, strips, running)
        # Loaded before the save, so that little can fail after it.
        assembly = lazy.load("setup.assembly")
        if strips != running:
            assembly.darken_dropped(board, strips, running)
        lazy.call("stored.settings_file", "save", settings)
        try:
            if strips != running:
                assembly.install(board, drivers, strips, symbols)
            lazy.call("setup.identity", "adopt", board, settings)
        except MemoryError:
            machine.reset()  # They are stored and half applied. Starting anew applies them whole.
        board.notices.clear()
        board.save_soon()
    settings = lazy.call("stored.settings_file", "without_secrets", settings)
    return {"settings": settings, "revision": board.revision, "warnings": warnings}
