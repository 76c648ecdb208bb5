"""Reads all modules into one table of definitions, with their constants worked out."""

import ast
from collections.abc import Iterator, Mapping

from ws28xx_tools.linker.plain import is_machine_code, plain_tree
from ws28xx_tools.linker.policy import PUBLIC, RARE, RARE_MARK
from ws28xx_tools.linker.rare import move_out
from ws28xx_tools.linker.resolve import Namespaces, Resolver, bound_names
from ws28xx_tools.linker.symbols import PACKAGE, Definition, Reference, Symbol, copy_of, link_error

_ARITHMETIC = (ast.Constant, ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop)
_DEFINING = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Assign)

Constant = int | float | str | bytes


class Definitions:
    def __init__(self, sources: Mapping[str, str]) -> None:
        self.trees = {module: plain_tree(source) for module, source in sources.items()}
        self.namespaces = Namespaces(self.trees)
        nodes = [node for tree in self.trees.values() for node in ast.walk(tree)]
        self.keywords = {it.arg for it in nodes if isinstance(it, ast.keyword) and it.arg}
        self.public = set(_public_names(self.trees[PUBLIC])) if PUBLIC in self.trees else set()
        self.constants: dict[Symbol, Constant] = {}
        self._table: dict[Symbol, Definition] = {}
        for module, tree in self.trees.items():
            self._read(module, copy_of(tree))
        self._fold_constants()

    def __getitem__(self, symbol: Symbol) -> Definition:
        if not symbol.is_ours:
            self._table.setdefault(symbol, Definition([symbol], None))
        return self._table[symbol]

    def _read(self, module: str, tree: ast.Module) -> None:
        resolver = Resolver(
            module, self.namespaces, self.keywords, self.public if module == PUBLIC else set()
        )
        rare = list(RARE.get(module.removeprefix(PACKAGE + "."), ()))
        for node in tree.body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                continue
            symbols = [Symbol(module, name) for name in bound_names(node)]
            if not isinstance(node, _DEFINING) or not symbols:
                raise link_error(module, node, "the top of a module may only import and define")
            has_machine_code = is_machine_code(node)
            resolver.visit(node)
            for name in [it for it in rare if it.split(".")[0] == symbols[0].name]:
                symbol = Symbol(module, name + RARE_MARK)
                self._add(Definition([symbol], move_out(node, symbol)))
                rare.remove(name)
            self._add(Definition(symbols, node, has_machine_code))
        if rare:
            raise link_error(module, None, f"policy.RARE names a missing {rare[0]}")

    def _add(self, definition: Definition) -> None:
        assert definition.tree
        definition.references = [
            it for it in ast.walk(definition.tree) if isinstance(it, Reference)
        ]
        for symbol in definition.symbols:
            if self._table.setdefault(symbol, definition) is not definition:
                raise link_error(symbol.module, definition.tree, f"{symbol.name} is defined twice")

    def _fold_constants(self) -> None:
        """A number or a text that is set once needs no name on the board."""
        self.rebound = {
            reference.symbol
            for definition in self._table.values()
            for reference in definition.references
            if reference.stores
            and not (
                isinstance(definition.tree, ast.Assign) and reference.symbol in definition.symbols
            )
        }
        waiting = {
            symbol: definition.tree.value
            for symbol, definition in self._table.items()
            if isinstance(definition.tree, ast.Assign)
            and len(definition.symbols) == 1
            and symbol not in self.rebound
            and symbol.module != PACKAGE  # The version stays a value that can be looked at.
        }
        while found := {
            symbol: value
            for symbol, node in waiting.items()
            if symbol not in self.constants and (value := self._value(node)) is not None
        }:
            self.constants |= found

    def _value(self, node: ast.expr) -> Constant | None:
        for inner in ast.walk(node):
            known = isinstance(inner, Reference) and inner.symbol in self.constants
            if not (known or isinstance(inner, _ARITHMETIC)):
                return None
        folded = ast.Expression(_Folder(self.constants).visit(copy_of(node)))
        value = eval(compile(ast.fix_missing_locations(folded), "<constant>", "eval"))
        return value if isinstance(value, Constant) else None


def _public_names(tree: ast.Module) -> Iterator[str]:
    for member in (it for node in tree.body if isinstance(node, ast.ClassDef) for it in node.body):
        if isinstance(member, ast.FunctionDef) and not member.name.startswith("_"):
            yield from (member.name, *(it.arg for it in member.args.args[1:]))


class _Folder(ast.NodeTransformer):
    def __init__(self, constants: Mapping[Symbol, Constant]) -> None:
        self._constants = constants

    def visit_Reference(self, node: Reference) -> ast.AST:
        return ast.Constant(self._constants[node.symbol])
