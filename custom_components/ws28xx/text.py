"""Keeps names and the board's messages plain text inside Markdown."""

import re
from collections.abc import Iterable

_MARKUP = re.compile(r"[\\`*_\[\]<>&~|#:@]|(?<=www)\.", re.IGNORECASE)


def plain(text: str) -> str:
    """Escape whatever Markdown would make a link, a tag or emphasis of."""
    return _MARKUP.sub(lambda match: f"&#{ord(match[0])};", text)


def bullet_list(texts: Iterable[str]) -> str:
    """Return a Markdown list of plain texts."""
    return "\n".join(f"- {plain(text)}" for text in texts)
