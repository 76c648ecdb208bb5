"""The actions get_settings and set_settings."""

import machine

from ws28xx_board import fields
from ws28xx_board.assembly import identity, install, lending, plan
from ws28xx_board.errors import Refusal
from ws28xx_board.files import revision, settings_file, state_file
from ws28xx_board.settings import conflicts, ids, reading, schema
from ws28xx_board.system import collecting, flash, supervisor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields, Schema
    from ws28xx_board.light.sources import Animation


def get_settings(board: "Board", request: "Fields", data: "Data") -> "Fields":
    settings = settings_file.in_use(board)
    return {"settings": settings_file.without_secrets(settings), "revision": board.revision}


def set_settings(board: "Board", request: "Fields", data: "Data") -> "Fields":
    collecting.pack()
    lenders = lending.make_room(board)
    try:
        return _change(board, request, lenders)
    finally:
        lending.give_back(lenders)


def _change(board: "Board", request: "Fields", lenders: "list[Animation]") -> "Fields":
    schema: Schema = {"settings": (lambda value: value,), "revision": (fields.whole, 0, 1 << 24)}
    values = fields.read(request, schema, ("settings",))
    request.clear()  # The text and both forms of long settings would be much to hold.
    if values.get("revision", board.revision) != board.revision:
        raise Refusal("The board's settings have changed meanwhile", ("revision",), "conflict")
    settings = reading.read(values.pop("settings"))
    previous = settings_file.in_use(board)
    for secret in ("wifi", "api_key"):
        if secret not in settings and secret in previous:
            settings[secret] = previous[secret]
    strips, running = _with_defaults(settings, previous)
    running = running[: len(board.drivers)]
    answer: Fields = {"warnings": conflicts.check(settings, strips, board.soc)}
    if settings.get("palettes") != previous.get("palettes"):
        lending.give_back(lenders)  # while their palettes are still there
    if board.notices or settings != previous:
        _apply(board, settings, previous, strips, running)
    answer.update(settings=settings_file.without_secrets(settings), revision=board.revision)
    if board.restarting:
        answer["restarting"] = True
    return answer


def _with_defaults(settings: "Fields", previous: "Fields") -> "tuple[list[Fields], list[Fields]]":
    ids.assign(settings, previous)
    running = schema.full_strips(previous)
    unchanged = previous["strips"]  # These are not held twice.
    strips = [
        running[unchanged.index(strip)] if strip in unchanged else schema.with_defaults(strip)
        for strip in settings["strips"]
    ]
    return strips, running


def _apply(
    board: "Board",
    settings: "Fields",
    previous: "Fields",
    strips: "list[Fields]",
    running: "list[Fields]",
) -> None:
    in_place = plan.for_change(board, settings, strips, running)
    if not in_place and supervisor.on_trial:  # A restart would roll the firmware back.
        raise Refusal("An update is under way; wait two minutes", code="conflict")
    board.save_now()
    proved = dict(previous, strips=previous["strips"][: len(running)])
    settings_file.begin_trial(proved, board.trying_settings and not board.earlier_wifi)
    if strips != running:
        install.darken_dropped(board, strips, running)
    settings_file.save(settings)
    board.trying_settings = board.taken_back = False
    if not in_place:
        _restart(board, settings)
        return
    try:
        if strips != running or board.notices:
            board.catch_up()
            install.install(board, strips, running, in_place[0])
        board.used_bytes = in_place[1]
        board.notices.clear()
        _adopt(board, settings, previous, not running)
    except (MemoryError, OSError):
        machine.reset()  # They are stored and half applied. Starting anew applies them whole.
    board.save_soon()


def _adopt(board: "Board", settings: "Fields", previous: "Fields", had_no_strips: bool) -> None:
    if had_no_strips and previous["strips"]:  # They were held back, and their state has waited.
        state_file.load(board)
        for driver in board.drivers:
            driver.strip.show(None, None)
    if settings.get("wifi") != previous.get("wifi"):
        board.earlier_wifi = board.earlier_wifi or previous.get("wifi")
    identity.adopt(board, settings)


def _restart(board: "Board", settings: "Fields") -> None:
    """The chips hold their light meanwhile."""
    supervisor.restart_soon()
    flash.quiet()
    board.drivers, board.relays = [], []
    board.restarting = True
    board.revision = 0  # so that it answers with the one that it will come back with
    revision.revise(board, revision.cause_of(board, settings))
    state_file.hand_over()
