"""Ways to write a unit so that MicroPython keeps less of it in the heap."""

import ast
import keyword
from collections import Counter
from collections.abc import Iterator

from ws28xx_tools.linker.names import LOCAL_SUFFIX

_LONGEST_INTERNED_BYTES = 10  # mpy-cross makes a name of any text up to this long
_ONE_BYTE_NAMES = 125  # 128, less the file's, the module's and `__name__`
_TEXT_OBJECT = 5  # in a .mpy


def commonest_names_first(source: str) -> str:
    """A line to begin with, which never runs. mpy-cross numbers names as it meets them."""
    counts = Counter(name for name in _names(source) if not name.endswith(LOCAL_SUFFIX))
    common = [name for name, _ in counts.most_common(_ONE_BYTE_NAMES)]
    return f"if not __name__: __name__.{'.'.join(common)}"


def _names(source: str) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(attr=name) | ast.Name(id=name) | ast.arg(arg=name):
                yield name
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                yield name
            case ast.Constant(str(text)) if _is_interned(text) and text.isidentifier():
                yield from () if keyword.iskeyword(text) else (text,)


def move_out_complaints(tree: ast.stmt, table: str, complaints: list[str]) -> None:
    """Have each `raise` fetch its texts from `table`, which is to hold `complaints`."""
    for statement in [it for it in ast.walk(tree) if isinstance(it, ast.Raise)]:
        _Complaints(table, complaints).visit(statement)


class _Complaints(ast.NodeTransformer):
    def __init__(self, table: str, complaints: list[str]) -> None:
        self._table = table
        self._complaints = complaints

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        if not isinstance(node.value, str) or _is_interned(node.value):
            return node
        self._complaints.append(node.value)
        return ast.parse(f"{self._table}[{len(self._complaints) - 1}]", mode="eval").body


def stand_in_for_texts(tree: ast.stmt, known: set[object], stand_ins: dict[str, str]) -> None:
    """A short text would be kept for ever, as a name. A long one goes when its unit does."""
    for node in ast.walk(tree):
        match node:
            case ast.Constant(str(text)) if (
                len(text) > 1 and _is_interned(text) and text not in known
            ):
                node.value = f"<the text {text.encode().hex()}>"
                stand_ins[node.value] = text


def with_real_texts(mpy: bytes, stand_ins: dict[str, str]) -> bytes:
    for stand_in, text in stand_ins.items():
        mpy = mpy.replace(_text_object(stand_in), _text_object(text))
        assert stand_in.encode() not in mpy, f"{text!r} is not where mpy-cross used to put texts"
    return mpy


def _text_object(text: str) -> bytes:
    return bytes([_TEXT_OBJECT, len(text.encode())]) + text.encode() + b"\0"


def _is_interned(text: str) -> bool:
    return len(text.encode()) <= _LONGEST_INTERNED_BYTES
