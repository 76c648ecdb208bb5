"""The actions get_settings and set_settings."""

from ws28xx_board import fields
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate
from ws28xx_board.setup import assembly
from ws28xx_board.stored import settings_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema


def get_settings(board: "Board", request: "Fields", data: bytes) -> "Fields":
    settings = settings_file.load(board.soc)[0]
    return {"settings": assembly.without_secrets(settings), "revision": board.revision}


def set_settings(board: "Board", request: "Fields", data: bytes) -> "Fields":
    schema: Schema = {"settings": (fields.mapping,), "revision": (fields.whole, 0, 1 << 24)}
    values = fields.read(request, schema, ("settings",))
    if values.get("revision", board.revision) != board.revision:
        raise Refusal("The board's settings have changed meanwhile", ("revision",), "conflict")
    previous, problem = settings_file.load(board.soc)
    memory_bytes = assembly.memory_for_strips(board, previous["strips"])
    settings, warnings = validate(values["settings"], board.soc, previous, memory_bytes)
    for secret in ("wifi", "api_key"):
        if secret not in settings and secret in previous:
            settings[secret] = previous[secret]
    if problem or settings != previous or len(board.drivers) != len(settings["strips"]):
        assembly.build(board, settings["strips"], previous["strips"], memory_bytes)
        try:
            settings_file.save(settings)
        except (Refusal, MemoryError):
            assembly.build(board, previous["strips"], settings["strips"], memory_bytes)
            raise
        board.notices.clear()
        assembly.adopt(board, settings)
        board.save_soon()
    return {
        "settings": assembly.without_secrets(settings),
        "revision": board.revision,
        "warnings": warnings,
    }
