"""Loads a stored effect of the user's, for a light that is about to show it."""

from ws28xx_board.effects.own import loading
from ws28xx_board.errors import Refusal
from ws28xx_board.files import effect_files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.effects.own.guard import Guard


def start(name: str, others_running: "list[str]") -> "Guard":
    try:
        header, source = effect_files.read(name)
    except Refusal:
        return loading.failed("its file is damaged")
    if not effect_files.note_running(others_running + [name]):
        return loading.failed("the flash is full")
    return loading.load(source, header["function"])
