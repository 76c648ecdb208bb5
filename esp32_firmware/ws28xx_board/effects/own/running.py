"""The user's effects that lights are showing.

Nothing can stop one that hangs, so the flash says which they are before any of them runs. After the
watchdog's restart, `shelf` finds them there.
"""

from time import ticks_diff, ticks_ms

from micropython import const

from ws28xx_board.effects import painter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ws28xx_board.board import Board
    from ws28xx_board.effects.own.guard import Guard

_LOOK_EVERY_MS = const(5000)

board: "Board" = None  # type: ignore[assignment]
guards: "dict[str, Guard]" = {}
_watched: "list[Guard]" = []  # the same, as going through a dictionary's values would allocate
_looked_ms = 0


def design_of(name: str) -> "Any":
    if name not in guards:
        from ws28xx_board.effects.own import starting

        guards[name] = starting.start(name, list(guards))
        _watch()
    return guards[name].draw


def drop(names: "list[str]") -> None:
    from ws28xx_board.files import effect_files

    for name in names:
        guards.pop(name, None)
    painter.recent.clear()
    effect_files.note_running(list(guards))
    _watch()


def _watch() -> None:
    _watched[:] = list(guards.values())
    board.after_frames = _look if guards else None


def _look() -> None:
    global _looked_ms
    for guard in _watched:
        if guard.fault is not None:
            from ws28xx_board.effects.own import shelf

            shelf.switch_off_failed(board)
            return
    if not 0 <= ticks_diff(ticks_ms(), _looked_ms) < _LOOK_EVERY_MS:
        _looked_ms = ticks_ms()
        _drop_idle()


def _drop_idle() -> None:
    """One that an alert or a stream covers is not drawn, but will be."""
    chosen = [light.effect for light in board.lights if light.on]
    idle = [name for name, guard in guards.items() if not (guard.drawn or name in chosen)]
    for guard in _watched:
        guard.drawn = False
    if idle:
        drop(idle)
