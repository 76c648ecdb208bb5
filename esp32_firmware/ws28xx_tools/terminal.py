"""Questions to the user, warnings and progress."""

import contextlib
import getpass
import os
import re
import sys
from collections.abc import Callable, Iterator

from rich.progress import Progress

from ws28xx_tools.errors import UserError


def interactive() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def ask(question: str, option: str, *, secret: bool = False) -> str:
    """Return the answer. With nobody to ask, the error names the `option` that gives it."""
    if interactive():
        with contextlib.suppress(EOFError):
            return getpass.getpass(f"{question}: ") if secret else input(f"{question}: ")
    raise UserError(f"{question} is missing. Give it with {option}")


def confirm(consequence: str, already_agreed: bool) -> None:
    """Return only if the user accepts the consequence."""
    if already_agreed:
        return
    if not interactive():
        raise UserError(f"{consequence} Nothing was changed; add --yes to go ahead")
    if ask(f"{consequence}\nGo ahead? [y/N]", "--yes").strip().lower() not in ("y", "yes"):
        raise UserError("Nothing was changed")


def warn(text: object) -> None:
    print(f"Warning: {printable(text)}", file=sys.stderr)


def discard_output() -> None:
    """For when nobody reads any more: Python would fail again as it flushes at the exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def printable(text: object) -> str:
    """Text from a board, without the control characters that would steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", str(text))


@contextlib.contextmanager
def progress(label: str, total: int | None) -> Iterator[Callable[[int], None]]:
    """Show a bar, or one line in a log. The function that this yields advances it."""
    if not sys.stdout.isatty():
        print(f"{label}...")
        yield lambda amount: None
        return
    with Progress() as display:
        task = display.add_task(label, total=total)
        yield lambda amount: display.advance(task, amount)
