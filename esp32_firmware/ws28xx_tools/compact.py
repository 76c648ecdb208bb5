"""Takes names that the board does not need out of compiled modules.

MicroPython keeps every distinct name that it has ever loaded, at some 16 bytes of heap each. Two
kinds can go: an argument's name matters only to a call that spells it, and a private name only
inside its module, so all modules can share a few short ones. Code and line numbers are untouched.
"""

import ast
import functools
import symtable
from collections.abc import Iterable, Iterator
from itertools import count

_HEADER_BYTES = 4
_HAS_ARCH_FLAGS = 0x40
_ANY_ARGUMENT = "self"

_Entry = tuple[str, bytes]  # a name (empty if built in), and how the file spells it


def needed_names(sources: Iterable[str]) -> frozenset[str]:
    """The names that some module may use as more than a local variable or an argument."""
    return frozenset().union(*(_needed_by(source) for source in sources))


def compact(mpy: bytes, source: str, needed: frozenset[str]) -> bytes:
    """`mpy`, compiled from `source`, with its table of names rewritten."""
    arguments, private = _own_names(source)
    short_names = (f"_{number}" for number in count())
    head, entries, rest = _split(mpy)
    for index, (name, _) in enumerate(entries):
        if name in private:
            entries[index] = _entry(next(short_names))
        elif name in arguments and name not in needed:
            entries[index] = _entry(_ANY_ARGUMENT)
    return _join(head, entries, rest)


def all_names(empty_mpy: bytes, modules: Iterable[bytes], more: Iterable[str]) -> bytes:
    """A module that does nothing, but whose table has the names of `modules` and `more`."""
    head, entries, rest = _split(empty_mpy)
    names = {name for module in modules for name, _ in _split(module)[1] if name}
    return _join(head, entries + [_entry(name) for name in sorted(names.union(more))], rest)


def _split(mpy: bytes) -> tuple[bytes, list[_Entry], bytes]:
    """The header, the table of names, and the count of objects followed by all the rest."""
    at = _HEADER_BYTES
    if mpy[2] & _HAS_ARCH_FLAGS:
        _, at = _read_number(mpy, at)
    head = mpy[:at]
    name_count, count_at = _read_number(mpy, at)
    _, at = _read_number(mpy, count_at)
    object_count = mpy[count_at:at]
    entries = []
    for _ in range(name_count):
        start = at
        tag, at = _read_number(mpy, at)
        name = ""
        if not tag & 1:  # An odd tag stands for a name that is built into MicroPython.
            name = mpy[at : at + tag // 2].decode()
            at += tag // 2 + 1
        entries.append((name, mpy[start:at]))
    return head, entries, object_count + mpy[at:]


def _join(head: bytes, entries: list[_Entry], rest: bytes) -> bytes:
    _, at = _read_number(rest, 0)
    table = b"".join(encoded for _, encoded in entries)
    return head + _number(len(entries)) + rest[:at] + table + rest[at:]


@functools.cache
def _needed_by(source: str) -> frozenset[str]:
    names = set(_shared_symbols(symtable.symtable(source, "firmware", "exec")))
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Attribute(attr=name) | ast.keyword(arg=str(name)) | ast.Constant(str(name)):
                names.add(name)
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                names.add(name)
            case ast.alias(name=name) | ast.ImportFrom(module=str(name)):
                names.update(name.split("."))
            case ast.arguments(kwonlyargs=keyword_only):
                names.update(argument.arg for argument in keyword_only)
    return frozenset(names)


def _shared_symbols(scope: symtable.SymbolTable) -> Iterator[str]:
    for symbol in scope.get_symbols():
        if symbol.is_global() or not isinstance(scope, symtable.Function):
            yield symbol.get_name()
    for inner in scope.get_children():
        yield from _shared_symbols(inner)


@functools.cache
def _own_names(source: str) -> tuple[set[str], set[str]]:
    """A module's arguments, and the private names that it defines and never spells as text."""
    arguments, defined, spelled = set(), set(), set()
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.arg(arg=name):
                arguments.add(name)
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                defined.add(name)
            case ast.ClassDef(name=name) | ast.Name(id=name, ctx=ast.Store()):
                defined.add(name)
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                defined.add(name)
            case ast.Constant(str(name)):
                spelled.add(name)
    private = {name for name in defined - spelled if name[0] == "_" and name[1:2].isalpha()}
    return arguments, private


def _read_number(data: bytes, at: int) -> tuple[int, int]:
    """A number in groups of seven bits, the highest first, and the offset after it."""
    number = 0
    while True:
        number = number << 7 | data[at] & 0x7F
        at += 1
        if data[at - 1] < 0x80:
            return number, at


def _number(number: int, more: int = 0) -> bytes:
    return (_number(number >> 7, 0x80) if number > 0x7F else b"") + bytes([number & 0x7F | more])


def _entry(name: str) -> _Entry:
    return name, _number(2 * len(name.encode())) + name.encode() + b"\0"
