"""Moves the body of a rare function out of the core, and leaves a stub that loads it."""

import ast

from ws28xx_tools.linker.policy import RARE_MARK
from ws28xx_tools.linker.resolve import ARGUMENT, MEMBER
from ws28xx_tools.linker.symbols import LOAD, MAIN, Reference, Site, Symbol, copy_of, link_error


def move_out(tree: ast.stmt, symbol: Symbol) -> ast.stmt:
    """`tree` is the resolved function, or its class. Gives the function as it was."""
    _, _, method = symbol.name.removesuffix(RARE_MARK).partition(".")
    siblings = tree.body if isinstance(tree, ast.ClassDef) else [tree]
    for function in siblings:
        is_function = isinstance(function, ast.FunctionDef | ast.AsyncFunctionDef)
        if is_function and (not method or getattr(function, "name", "") == MEMBER + method):
            whole: ast.stmt = copy_of(function)
            _make_stub(function, symbol)
            return whole
    raise link_error(symbol.module, tree, f"policy.RARE names a missing {symbol.name}")


def _make_stub(function: ast.stmt, symbol: Symbol) -> None:
    """A plain function, which for a coroutine returns what is to be awaited."""
    stub = ast.parse(f"def stub(*arguments): return load(unit).{MAIN}(*arguments)").body[0]
    for node in ast.walk(stub):
        match node:
            case ast.arg():
                node.arg = f"{ARGUMENT}0"
            case ast.Starred(ast.Name() as arguments):
                arguments.id = f"{ARGUMENT}0"
            case ast.Call(ast.Name("load")):
                node.func = _reference(LOAD, None)
                node.args = [_reference(symbol, Site(in_table=True, symbols={symbol}))]
        ast.copy_location(node, function)
    function.__class__ = ast.FunctionDef
    vars(function).update(args=vars(stub)["args"], body=vars(stub)["body"])


def _reference(symbol: Symbol, site: Site | None) -> Reference:
    reference = Reference()
    reference.symbol, reference.site, reference.stores = symbol, site, False
    return reference
