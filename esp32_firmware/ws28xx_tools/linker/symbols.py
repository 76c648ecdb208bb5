"""What the linker deals in: symbols, their definitions, and the references between them."""

import ast
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ws28xx_tools.errors import UserError

PACKAGE = "ws28xx_board"
MAIN = "main"  # what a unit that a table loads calls its function
LOADER = PACKAGE + ".system.loader"


class Symbol(NamedTuple):
    """A name at the top of a module. With no name, it is a module of MicroPython's own."""

    module: str
    name: str

    @property
    def is_ours(self) -> bool:
        return self.module.split(".")[0] == PACKAGE


LOAD, KEEP = Symbol(LOADER, "load"), Symbol(LOADER, "keep")


@dataclass(eq=False)
class Site:
    """A place that loads a unit, and the symbols that it is for.

    It is an import inside a function, a `later(...)` in a table, or a use in a stepwise module.
    """

    in_table: bool = False
    at_use: bool = False
    symbols: set[Symbol] = field(default_factory=set)


class Reference(ast.expr):
    """Stands in a tree where the source names a symbol."""

    _fields = ()
    symbol: Symbol
    site: Site | None
    stores: bool


class Loading(ast.stmt):
    """Stands in a tree where a function imports from the firmware."""

    _fields = ()
    site: Site


@dataclass(eq=False)
class Definition:
    """A statement at the top of a module, or the import of one symbol of MicroPython's."""

    symbols: list[Symbol]
    tree: ast.stmt | None
    is_machine_code: bool = False
    references: list[Reference] = field(default_factory=list)

    @property
    def module(self) -> str:
        return self.symbols[0].module


def copy_of(tree: Any) -> Any:
    """Far quicker than `copy.deepcopy`. It shares references and loads, which nothing changes."""
    if isinstance(tree, list):
        return [copy_of(it) for it in tree]
    if not isinstance(tree, ast.AST) or not tree._fields:
        return tree
    twin = type(tree).__new__(type(tree))
    twin.__dict__.update({key: copy_of(value) for key, value in tree.__dict__.items()})
    return twin


def link_error(module: str, node: ast.AST | None, reason: str) -> UserError:
    line = f", line {node.lineno}" if isinstance(node, ast.stmt | ast.expr) else ""
    return UserError(f"{module}{line} cannot be linked: {reason}")
