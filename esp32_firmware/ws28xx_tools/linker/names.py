"""Gives the firmware's own names ones that MicroPython has built in.

A board keeps every name that it has ever loaded, at some 16 bytes of heap each, unless the name is
in its image already.
"""

import ast
import builtins
import itertools
import keyword
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ws28xx_tools.linker.definitions import Definitions
from ws28xx_tools.linker.resolve import ARGUMENT, LOCAL, MEMBER, bound_names
from ws28xx_tools.linker.symbols import MAIN, Reference, Symbol
from ws28xx_tools.linker.units import Plan, Unit

_LINES = Path(__file__).with_name("builtin_names.txt").read_text(encoding="utf-8").splitlines()
BUILT_IN = [name for line in _LINES if not line.startswith("#") for name in line.split()]

LOCAL_SUFFIX = "_local"  # A .mpy does not hold the names of locals.
CORE = "self"  # what every other unit calls the core

# The compiler gives these a meaning, or the interpreter looks them up on any object or prints them.
_SPECIAL = """micropython const ptr ptr8 ptr16 ptr32 uint execfile NoneType function generator
closure module iterator bound_method dict_view send throw close pend_throw read readinto readline
write flush ioctl keys args errno value mount umount stat _"""
_USUAL_ARGUMENTS = 6
_MOST_ARGUMENTS = 24  # of a function and those around it


class Names:
    """The core's commonest names come first in its table, where each use takes one byte, not two.

    So that more of them fit there, a global or an argument shares its name with an attribute.
    """

    def __init__(self, definitions: Definitions, plan: Plan) -> None:
        nodes = [node for tree in definitions.trees.values() for node in ast.walk(tree)]
        kept = {*BUILT_IN, *_spelled_as_text(nodes)}
        ours = {it: None for it in _members(nodes) if it not in kept and not it.startswith("__")}
        reserved = {MAIN, CORE, *_SPECIAL.split(), *dir(builtins), *keyword.kwlist}
        reserved |= definitions.public
        reserved |= {*definitions.keywords, *(symbol.name for symbol in plan.exported)}
        used = {it.attr for it in nodes if isinstance(it, ast.Attribute)}
        taken = {*reserved, *used, *_members(nodes)}
        free = itertools.chain(
            (name for name in BUILT_IN if name not in taken), map("_{}".format, itertools.count())
        )
        self._attributes = dict(zip(ours, free, strict=False))

        # An error may quote a class, and a class's body could hide a global behind a member.
        apart = {it: None for unit in plan.units for it in _classes_and_what_they_name(unit)}
        self._fixed = dict(zip(apart, free, strict=False))
        self.originals = {short: name for name, short in self._attributes.items()}
        self.originals |= {short: symbol.name for symbol, short in self._fixed.items()}
        self._fixed |= {symbol: symbol.name for symbol in plan.exported}

        uses = Counter(map(self.of_attribute, _attributes_in(plan.core)))
        shared = itertools.chain(
            [it for it, _ in uses.most_common() if it not in reserved and it[:2] != "__"], free
        )
        self._arguments = list(itertools.islice(shared, _USUAL_ARGUMENTS))
        # Units share these, as each has globals of its own.
        pool = list(itertools.islice(shared, max(len(_symbols(unit)) for unit in plan.units)))
        self._arguments += itertools.islice(shared, _MOST_ARGUMENTS - _USUAL_ARGUMENTS)
        self._globals = {
            unit: dict(
                zip([it for it in _symbols(unit) if it not in self._fixed], pool, strict=False)
            )
            for unit in plan.units
        }

    def of_symbol(self, symbol: Symbol, unit: Unit) -> str:
        return (
            MAIN if symbol == unit.main else self._fixed.get(symbol) or self._globals[unit][symbol]
        )

    def of_attribute(self, name: str) -> str:
        return self._attributes.get(name, name)

    def of_marked(self, name: str) -> str:
        """For a name as the resolver left it."""
        if name.startswith(ARGUMENT):
            return self._arguments[int(name.removeprefix(ARGUMENT))]
        if name.startswith(MEMBER):
            return self.of_attribute(name.removeprefix(MEMBER))
        return name.removeprefix(LOCAL) + LOCAL_SUFFIX if name.startswith(LOCAL) else name

    def of_unit(self, unit: Unit) -> str:
        """What the board's own tracebacks call its file."""
        return "app" if unit.number == 0 else BUILT_IN[unit.number]


def _symbols(unit: Unit) -> list[Symbol]:
    """The most used first."""
    uses = Counter(it.symbol for definition in unit.definitions for it in definition.references)
    own = [symbol for definition in unit.definitions for symbol in definition.symbols]
    return sorted(own, key=lambda symbol: -uses[symbol])


def _attributes_in(unit: Unit) -> Iterator[str]:
    nodes = (node for it in unit.definitions if it.tree for node in ast.walk(it.tree))
    return (node.attr for node in nodes if isinstance(node, ast.Attribute))


def _classes_and_what_they_name(unit: Unit) -> Iterator[Symbol]:
    for definition in unit.definitions:
        if isinstance(definition.tree, ast.ClassDef):
            yield definition.symbols[0]
            for member in definition.tree.body:
                is_method = isinstance(member, ast.FunctionDef | ast.AsyncFunctionDef)
                outside = (
                    [*vars(member)["decorator_list"], vars(member)["args"]]
                    if is_method
                    else [member]
                )
                inner = (node for part in outside for node in ast.walk(part))
                yield from (node.symbol for node in inner if isinstance(node, Reference))


def _spelled_as_text(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        match node:
            case ast.Call(ast.Name("getattr" | "hasattr" | "setattr")):
                texts = (it.value for it in ast.walk(node) if isinstance(it, ast.Constant))
                yield from (text for text in texts if isinstance(text, str))


def _members(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.ClassDef):
            yield from (name for inner in node.body for name in bound_names(inner))
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr
