"""Writes a unit as the source of one module, and notes where each of its lines came from."""

import ast
import builtins
import functools
from collections.abc import Iterator
from dataclasses import dataclass, field

from ws28xx_tools.linker import packing
from ws28xx_tools.linker.definitions import Definitions
from ws28xx_tools.linker.names import BUILT_IN, CORE, Names
from ws28xx_tools.linker.resolve import LOCAL
from ws28xx_tools.linker.symbols import (
    KEEP,
    LOAD,
    MAIN,
    PACKAGE,
    Definition,
    Loading,
    Reference,
    Site,
    Symbol,
    copy_of,
)
from ws28xx_tools.linker.units import Plan, Unit


@dataclass
class Written:
    lines: list[str] = field(default_factory=list)
    # The line at which each definition starts, and the function and source line of each of its own.
    origins: list[tuple[int, str, tuple[tuple[str, int], ...]]] = field(default_factory=list)
    stand_ins: dict[str, str] = field(default_factory=dict)  # long texts, in place of short ones


def write_all(definitions: Definitions, plan: Plan, names: Names) -> list[Written]:
    """By the units' numbers."""
    complaints: list[str] = []
    written = [_write(unit, definitions, plan, names, complaints) for unit in plan.units]
    written[plan.complaints.number].lines = [f"{MAIN} = {tuple(complaints)}"]
    return written


def _write(
    unit: Unit, definitions: Definitions, plan: Plan, names: Names, complaints: list[str]
) -> Written:
    written = Written(_first_lines(unit, plan, names))
    for definition in unit.definitions:
        if definition.tree is None:
            (symbol,) = definition.symbols
            what = (
                f"from {symbol.module} import {symbol.name}"
                if symbol.name
                else f"import {symbol.module}"
            )
            written.lines.append(f"{what} as {names.of_symbol(symbol, unit)}")
            continue
        tree = _Speller(unit, definition, definitions, plan, names).spell()
        if unit is plan.core:
            table = f"{names.of_symbol(LOAD, unit)}({plan.complaints.number}).{MAIN}"
            packing.move_out_complaints(tree, table, complaints)
        elif unit not in plan.homes.values():
            packing.stand_in_for_texts(tree, _texts(plan.core), written.stand_ins)
        text = _unparse(ast.fix_missing_locations(tree))
        written.origins.append((len(written.lines) + 1, definition.module, _origins(tree, text)))
        written.lines += text.split("\n")
    if unit is plan.core:
        written.lines[0] = packing.commonest_names_first("\n".join(written.lines))
    return written


def _first_lines(unit: Unit, plan: Plan, names: Names) -> list[str]:
    if unit is plan.core:
        # A built-in is looked for among the globals first, and to miss there is slow.
        return ["", *(f"{name} = {name}" for name in _builtins_used(unit))]
    keep = f"{CORE}.{names.of_symbol(KEEP, plan.core)}"
    needed = [f"{keep}({other.number})" for other in plan.needed_at_once(unit)]
    return [f"from {PACKAGE} import app as {CORE}", *needed]


class _Speller(ast.NodeTransformer):
    def __init__(
        self, unit: Unit, definition: Definition, definitions: Definitions, plan: Plan, names: Names
    ) -> None:
        self._unit = unit
        self._definition = definition
        self._definitions = definitions
        self._plan = plan
        self._names = names

    def spell(self) -> ast.stmt:
        assert self._definition.tree
        tree: ast.stmt = self.visit(copy_of(self._definition.tree))
        if isinstance(tree, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            tree.name = self._names.of_symbol(self._definition.symbols[0], self._unit)
        return tree

    def generic_visit(self, node: ast.AST) -> ast.AST:
        is_function = isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
        declarations = self._declare_foreign_globals(node) if is_function else []
        super().generic_visit(node)
        if declarations:
            vars(node)["body"][:0] = declarations
        spell = self._names.of_marked
        match node:
            case ast.Name():
                node.id = spell(node.id)
            case ast.arg():
                node.arg = spell(node.arg)
            case ast.Attribute():
                node.attr = self._names.of_attribute(node.attr)
            case ast.alias(asname=str(name)):
                node.asname = spell(name)
            case ast.ExceptHandler(name=str(name)):
                node.name = spell(name)
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                node.source_name = _unmarked(node.name)  # type: ignore[union-attr]
                node.name = spell(node.name)
            case ast.Nonlocal():
                node.names = [spell(name) for name in node.names]
            case ast.Global():
                return self._global(node)
        return node

    def _declare_foreign_globals(self, function: ast.AST) -> list[ast.stmt]:
        """`module.name = value` becomes a plain name if both are in one unit, yet is no local."""
        names = {
            self._names.of_symbol(it.symbol, self._unit)
            for it in ast.walk(function)
            if isinstance(it, Reference) and it.stores and self._is_here(it.symbol)
            if it.symbol.module != self._definition.module
        }
        return [ast.Global(sorted(names))] if names else []

    def _global(self, node: ast.Global) -> ast.stmt:
        symbols = [Symbol(self._definition.module, name) for name in node.names]
        node.names = [self._names.of_symbol(it, self._unit) for it in symbols if self._is_here(it)]
        return node if node.names else ast.copy_location(ast.Pass(), node)

    def visit_Loading(self, node: Loading) -> ast.stmt:
        loads = node.site in self._plan.sites
        line = f"{self._variable(node.site)} = {self._loading(node.site)}" if loads else "pass"
        return ast.copy_location(ast.parse(line).body[0], node)

    def visit_Reference(self, node: Reference) -> ast.expr:
        if node.symbol in self._definitions.constants:
            return ast.parse(repr(self._definitions.constants[node.symbol]), mode="eval").body
        return ast.parse(self._spelling(node.symbol, node.site), mode="eval").body

    def _spelling(self, symbol: Symbol, site: Site | None = None) -> str:
        home = self._plan.homes.get(self._definitions[symbol])
        if site and not home:
            unit = self._plan.sites[site]
            if site.in_table:
                return str(unit.number)
            loaded = self._loading(site) if site.at_use else self._variable(site)
            return f"{loaded}.{self._names.of_symbol(symbol, unit)}"
        if not home or home is self._unit:
            return self._names.of_symbol(symbol, self._unit)
        owner = CORE if home is self._plan.core else f"{self._spelling(KEEP)}({home.number})"
        return f"{owner}.{self._names.of_symbol(symbol, home)}"

    def _is_here(self, symbol: Symbol) -> bool:
        return self._plan.homes.get(self._definitions[symbol]) is self._unit

    def _loading(self, site: Site) -> str:
        return f"{self._spelling(LOAD)}({self._plan.sites[site].number})"

    def _variable(self, site: Site) -> str:
        return self._names.of_marked(f"{LOCAL}unit_{self._plan.sites[site].number}")


def _unparse(tree: ast.stmt) -> str:
    """With brackets round its right side, MicroPython would allocate a tuple for `a, b = b, a`."""
    for node in ast.walk(tree):
        match node:
            case ast.Assign([ast.Tuple()], ast.Tuple([_, _, *_] as values)):
                node.value = ast.Name(", ".join(map(ast.unparse, values)), ast.Load())
    return ast.unparse(tree)


def _unmarked(name: str) -> str:
    """An inner function is known by a number alone, and goes by the name of the one around it."""
    return "" if name.split()[-1].isdigit() else name.split()[-1]


def _builtins_used(unit: Unit) -> list[str]:
    names = {it.id for it in _nodes(unit) if isinstance(it, ast.Name)}
    return sorted(it for it in names.intersection(dir(builtins)) if it.islower() and it != "super")


def _nodes(unit: Unit) -> Iterator[ast.AST]:
    return (node for it in unit.definitions if it.tree for node in ast.walk(it.tree))


@functools.lru_cache(1)
def _texts(core: Unit) -> set[object]:
    return {it.value for it in _nodes(core) if isinstance(it, ast.Constant)}.union(BUILT_IN)


def _origins(tree: ast.stmt, text: str) -> tuple[tuple[str, int], ...]:
    """The function and the source line for each line of `text`, which was written from `tree`."""
    origins = [("", tree.lineno)] * (text.count("\n") + 1)

    def note(source: ast.AST, written: ast.AST, function: str) -> None:
        if isinstance(source, ast.stmt | ast.ExceptHandler):
            origins[written.lineno - 1] = function, source.lineno  # type: ignore[attr-defined]
        function = getattr(source, "source_name", "") or function
        for part in ("body", "handlers", "orelse", "finalbody"):
            for pair in zip(getattr(source, part, ()), getattr(written, part, ()), strict=True):
                note(*pair, function)

    note(tree, ast.parse(text).body[0], "<module>")
    return tuple(origins)
