"""The API's actions, as docs/protocol.md describes them. Each is loaded for the call alone."""

from ws28xx_board import lazy
from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields

# The name, the module that has a function of that name, and whether it takes data.
ACTIONS = (
    ("set_light", "", False),
    ("set_pixels", "painting", True),
    ("gradient", "painting", False),
    ("progress", "painting", False),
    ("alert", "alerts", False),
    ("end_stream", "alerts", False),
    ("save_look", "looks", False),
    ("delete_look", "looks", False),
    ("export_look", "looks", False),
    ("import_look", "looks", True),
    ("describe", "about", False),
    ("get_hardware", "hardware", False),
    ("get_settings", "settings", False),
    ("set_settings", "settings", False),
    ("show_channel", "wizards", False),
    ("show_count", "wizards", False),
    ("identify", "alerts", False),
    ("status", "upkeep", False),
    ("restart", "upkeep", False),
    ("update_begin", "update", False),
    ("update_write", "update", True),
    ("update_commit", "update", False),
    ("update_confirm", "update", False),
)


def run(board: "Board", name: str, request: "Fields", data: bytes = b"") -> "Fields":
    try:
        if name == "set_light":
            board.command(request)
            return {}
        for known, module, _ in ACTIONS:
            if known == name:
                with lazy.Visit():
                    answer = getattr(lazy.load("actions." + module), name)(board, request, data)
                board.wake()
                return answer or {}
    except MemoryError:
        raise Refusal(f"The board has too little memory for {name}", code="no_memory") from None
    raise Refusal("There is no such action", code="not_found")
