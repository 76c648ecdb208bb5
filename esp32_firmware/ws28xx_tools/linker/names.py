"""Gives the firmware's own names ones that MicroPython has built in.

A board keeps every name that it has ever loaded, at some 16 bytes of heap each, unless the name is
in its image already.
"""

import ast
import builtins
import itertools
import keyword
from collections.abc import Iterator
from pathlib import Path

from ws28xx_tools.linker.definitions import Definitions
from ws28xx_tools.linker.resolve import ARGUMENT, LOCAL, MEMBER, bound_names
from ws28xx_tools.linker.symbols import Symbol
from ws28xx_tools.linker.units import Plan, Unit

_LINES = Path(__file__).with_name("builtin_names.txt").read_text(encoding="utf-8").splitlines()
BUILT_IN = [name for line in _LINES if not line.startswith("#") for name in line.split()]

MAIN = "main"  # what a unit that a table loads calls its function
CORE = "self"  # what every other unit calls the core

# The compiler gives these a meaning, or the interpreter looks them up on any object or prints them.
_SPECIAL = """micropython const ptr ptr8 ptr16 ptr32 uint execfile NoneType function generator
closure module iterator bound_method dict_view send throw close pend_throw read readinto readline
write flush ioctl keys args errno value mount umount stat _"""
_MOST_ARGUMENTS = 24  # of a function and those around it


class Names:
    def __init__(self, definitions: Definitions, plan: Plan) -> None:
        nodes = [node for tree in definitions.trees.values() for node in ast.walk(tree)]
        texts = {it.value for it in nodes if isinstance(it, ast.Constant)}
        used = {it.attr for it in nodes if isinstance(it, ast.Attribute)}
        # Every attribute of MicroPython's own objects is built in, and getattr() needs its text.
        ours = [
            name
            for name in dict.fromkeys(_members(nodes))
            if name not in BUILT_IN and name not in texts and not name.startswith("__")
        ]
        taken = {*used, *_members(nodes), *definitions.keywords, *dir(builtins), *keyword.kwlist}
        taken |= {MAIN, CORE, *_SPECIAL.split(), *(symbol.name for symbol in plan.exported)}
        free = itertools.chain(
            (name for name in BUILT_IN if name not in taken), map("_{}".format, itertools.count())
        )
        self._arguments = list(itertools.islice(free, _MOST_ARGUMENTS))
        # Units share these, as each has globals of its own.
        shared = list(itertools.islice(free, max(len(_symbols(unit)) for unit in plan.units)))
        self._globals = {
            unit: dict(zip(_symbols(unit), shared, strict=False)) for unit in plan.units
        }
        self._attributes = dict(zip(ours, free, strict=False))
        # An error may quote a class, so that needs a name of its own.
        classes = {
            definition.symbols[0]: None
            for unit in plan.units
            for definition in unit.definitions
            if isinstance(definition.tree, ast.ClassDef)
        }
        self._fixed = dict(zip(classes, free, strict=False))
        self.originals = {short: name for name, short in self._attributes.items()}
        self.originals |= {short: symbol.name for symbol, short in self._fixed.items()}
        self._fixed |= {symbol: symbol.name for symbol in plan.exported}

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
        return name.removeprefix(LOCAL) + "_local" if name.startswith(LOCAL) else name

    def of_unit(self, unit: Unit) -> str:
        """What the board's own tracebacks call its file."""
        return "app" if unit.number == 0 else BUILT_IN[unit.number]


def _symbols(unit: Unit) -> list[Symbol]:
    return [symbol for definition in unit.definitions for symbol in definition.symbols]


def _members(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.ClassDef):
            yield from (name for inner in node.body for name in bound_names(inner))
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr
