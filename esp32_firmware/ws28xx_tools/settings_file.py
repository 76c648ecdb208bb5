"""Reads a settings file, YAML or JSON, as people and their editors write it.

The board's validator judges the values. This module only turns text into them, and remembers the
line of each for the validator's message.
"""

import base64
import difflib
import re
import secrets
import unicodedata
from pathlib import Path
from typing import Any

import yaml

from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate
from ws28xx_tools import backup_file, terminal, text_file
from ws28xx_tools.errors import UserError

Settings = dict[str, Any]
ValuePath = tuple[str | int, ...]

# These stay as they were typed, where YAML would make 00123456 a number and `no` a boolean.
_TEXT_KEYS = {"name", "ssid", "password", "api_key", "chip", "power_on"}
_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_MAX_VALUES = 20_000


class SettingsFile:
    """A parsed file. `raw` may be changed before it is validated."""

    def __init__(self, path: str | Path) -> None:
        self.path = path
        self._lines: dict[ValuePath, int] = {}
        root = self._compose(text_file.read(path))
        if root is None:
            raise UserError(f"{path} is empty")
        if not isinstance(root, yaml.MappingNode):
            raise UserError(f"{path} is not a settings file, which has keys such as 'strips:'")
        if any(value.value == backup_file.KIND for _, value in root.value):
            raise UserError(f"{path} is a backup, not a settings file. `ws28xx restore` takes it")
        self.raw: Settings = self._value(root, ())

    def explain(self, refusal: Refusal) -> UserError:
        """The validator's refusal, with the line and the nearest right key or value."""
        where = tuple(refusal.path)
        message = str(refusal.message)
        if nearest := self._nearest(where, refusal.choices or ()):
            message = f"{message.rstrip('.')}. Did you mean '{nearest}'?"
        while where and where not in self._lines:
            where = where[:-1]
        return self._error(self._lines.get(where), message)

    def _nearest(self, where: ValuePath, choices: Any) -> str | None:
        value: Any = self.raw
        try:
            for step in where:
                value = value[step]
        except (LookupError, TypeError):
            return None
        # The path ends at an unknown key, or at a known key that has an unknown value.
        for typed in (*where[-1:], value):
            if isinstance(typed, str):
                words = [str(choice) for choice in choices]
                if close := difflib.get_close_matches(typed.lower(), words, n=1):
                    return close[0]
        return None

    def _error(self, line: int | None, message: str) -> UserError:
        return UserError(f"{self.path}{f', line {line}' if line else ''}: {message}")

    def _compose(self, text: str) -> yaml.Node | None:
        # What copying from a web page brings along: a code fence, no-break spaces in the layout.
        text = re.sub(r"(?m)^```\w*[ ]*$", "", text)
        layout = r'(?m)^[\xa0 -]*(?:"?\w+"?[\xa0 ]*:[\xa0 ]*)?'
        text = re.sub(layout, lambda found: found[0].replace("\xa0", " "), text)
        if re.match(r"\s*(//.*\n\s*)*\{", text):
            # JSON is YAML, but for its tabs and the comments that editors allow.
            text = re.sub(r"(?m)^[ \t]*//.*", "", text).replace("\t", " ")
        try:
            node: yaml.Node | None = yaml.compose(text, Loader=yaml.BaseLoader)
        except yaml.MarkedYAMLError as error:
            # Without YAML's own excerpt and quoted words, which may be part of the password.
            mark = error.problem_mark
            line = mark.line + 1 if mark else None
            problem = re.sub(r"""(, but found| alias) .*""", "", error.problem or "")
            if "'\\t'" in problem:
                raise self._error(line, "YAML does not allow a tab here; use spaces") from None
            raise self._error(
                line,
                f"Not valid YAML or JSON ({problem}). Check the indentation and the brackets, "
                "and put quotes around text that has punctuation in it",
            ) from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise self._error(line, "There is a control character here") from None
        except (ValueError, OverflowError):
            raise self._error(None, "A \\U escape is no character. Use single quotes") from None
        except RecursionError:
            raise self._error(None, "The brackets are nested too deeply") from None
        return node

    def _value(self, node: yaml.Node, where: ValuePath) -> Any:
        line = self._lines.setdefault(where, node.start_mark.line + 1) if where else None
        if len(where) > 8 or len(self._lines) > _MAX_VALUES:  # An alias can refer to itself.
            raise self._error(line, "This is larger or more deeply nested than any settings")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, where)
        if isinstance(node, yaml.SequenceNode):
            return [self._value(item, (*where, index)) for index, item in enumerate(node.value)]
        if node.tag.startswith("!"):
            raise self._error(
                line, "Tags such as !secret are not read. Quote text that starts with '!'"
            )
        try:  # JSON writes an emoji as two \u escapes, which YAML leaves apart.
            text = node.value.encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeError:
            raise self._error(line, "A \\u escape here is half a character") from None
        assert isinstance(node, yaml.ScalarNode)
        if not node.style and re.fullmatch("[“”„‘’].*[“”‘’]", text):
            raise self._error(line, "These are curly quotes. Use straight ones")
        usual = unicodedata.normalize("NFC", text).replace("\xa0", " ")
        if where[0] != "wifi":
            text = usual
        elif text != usual:  # A network is matched byte for byte, so only the user can tell.
            doubt = "This has a no-break space or a separate accent; if unintended, type it anew"
            terminal.warn(self._error(line, doubt))
        return (
            text
            if node.style
            else _plain_value(text, where[-1] in _TEXT_KEYS or where[0] == "palettes")
        )

    def _mapping(self, node: yaml.MappingNode, where: ValuePath) -> Settings:
        merged: Settings = {}
        own: Settings = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                raise self._error(line, "A key must be a word")
            key = key_node.value.strip()
            if key == "<<" and isinstance(value_node, yaml.MappingNode):
                merged |= self._value(value_node, (*where, key))
            elif key in own:
                raise self._error(line, f"'{key}' is given twice")
            else:
                self._lines[(*where, key)] = line
                own[key] = self._value(value_node, (*where, key))
                if key == "password" and own[key] is None:  # YAML took #... for a comment.
                    raise self._error(line, 'Put the password in quotes, or "" if there is none')
        return merged | own


def _plain_value(text: str, keep_text: bool) -> Any:
    if text in ("", "~", "null"):
        return None
    if keep_text:
        return text
    if re.fullmatch(r"[-+]?[0-9]{1,18}", text):
        return int(text)  # 016 is sixteen, not YAML's octal
    if re.fullmatch(r"[-+]?[0-9]*\.[0-9]+", text):
        return float(text)
    return _BOOLEANS.get(text.lower(), text)


def checked(
    raw: Settings,
    soc: str,
    previous: Settings | None = None,
    source: SettingsFile | None = None,
    *,
    quiet: bool = False,
) -> Settings:
    """Validate for that SoC and print any warnings. `source` gives a refusal its line."""
    try:
        settings, warnings = validate(raw, soc, previous)
    except Refusal as refusal:
        raise (source.explain(refusal) if source else UserError(refusal.message)) from None
    for warning in () if quiet else warnings:
        terminal.warn(warning)
    return dict(settings)


def load(path: str | Path, soc: str) -> Settings:
    """Read and validate a settings file for a SoC such as `esp32c3`."""
    source = SettingsFile(path)
    return checked(source.raw, soc, source=source)


def new_key() -> str:
    """A fresh `api_key`."""
    return base64.b64encode(secrets.token_bytes(32)).decode()
