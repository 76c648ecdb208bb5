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
        drivers = lazy.call("setup.assembly", "prepare", board, strips, running)
        if strips != running:
            lazy.call("setup.assembly", "darken_dropped", board, strips, running)
        lazy.call("stored.settings_file", "save", settings)
        try:
            if strips != running:
                lazy.call("setup.assembly", "install", board, drivers, strips, memory_bytes)
            lazy.call("setup.identity", "adopt", board, settings)
        except MemoryError:
            # The settings are stored and half applied. A restart builds the board from them.
            board.save_now()
            machine.reset()
        board.notices.clear()
        board.save_soon()
    settings = lazy.call("stored.settings_file", "without_secrets", settings)
    return {"settings": settings, "revision": board.revision, "warnings": warnings}
