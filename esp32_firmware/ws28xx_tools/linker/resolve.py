"""Finds out what each name in a module stands for."""

import ast
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ws28xx_tools.linker.policy import is_loaded_at_each_use
from ws28xx_tools.linker.symbols import (
    LOADER,
    PACKAGE,
    Loading,
    Reference,
    Site,
    Symbol,
    link_error,
)

_LATER = Symbol(LOADER, "later")
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)

Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
Target = Symbol | str  # a symbol, or one of the firmware's modules

# What a resolved tree calls the names that are not symbols. Each goes before a name or a number.
LOCAL, ARGUMENT, MEMBER = "local ", "argument ", "member "


class Namespaces:
    """The names at the top of every module."""

    def __init__(self, trees: Mapping[str, ast.Module]) -> None:
        self._trees = trees
        self._bindings = {module: dict(self._bound(module)) for module in trees}

    def find(self, module: str, name: str) -> Target | None:
        target = self._bindings[module].get(name)
        if isinstance(target, Symbol) and target.is_ours and target.module != module:
            return self.find(*target)
        return target

    def member(self, module: str, name: str) -> Target | None:
        inner = f"{module}.{name}"
        return inner if inner in self._trees else self.find(module, name)

    def imported(self, node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Target]]:
        for alias in node.names:
            if isinstance(node, ast.Import):
                target: Target = alias.name if alias.name in self._trees else Symbol(alias.name, "")
            else:
                inner = f"{node.module}.{alias.name}"
                target = inner if inner in self._trees else Symbol(node.module or "", alias.name)
            yield alias.asname or alias.name, target

    def _bound(self, module: str) -> Iterator[tuple[str, Target]]:
        for node in self._trees[module].body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield from self.imported(node)
            else:
                yield from ((name, Symbol(module, name)) for name in bound_names(node))


def bound_names(node: ast.AST) -> Iterator[str]:
    """The names that a statement binds in its own scope, apart from imports."""
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        yield node.name
    elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        yield node.id
    elif not isinstance(node, _COMPREHENSIONS + _FUNCTIONS):
        if isinstance(node, ast.ExceptHandler) and node.name:
            yield node.name
        for child in ast.iter_child_nodes(node):
            yield from bound_names(child)


def imports_firmware(node: ast.AST) -> bool:
    if isinstance(node, ast.Import):
        return node.names[0].name == PACKAGE
    return isinstance(node, ast.ImportFrom) and (node.module or "").split(".")[0] == PACKAGE


@dataclass
class _Scope:
    is_class: bool = False
    spellings: dict[str, str] = field(default_factory=dict)
    imports: dict[str, tuple[Target, Site]] = field(default_factory=dict)
    arguments: int = 0  # numbered so far, here and in the functions around


class Resolver(ast.NodeTransformer):
    """Puts a Reference for each use of a symbol, and marks every other name by its kind."""

    def __init__(
        self, module: str, namespaces: Namespaces, keywords: set[str], public: set[str]
    ) -> None:
        """An argument named in `keywords` keeps its name, as some call may spell it.

        So does an argument or a method named in `public`.
        """
        self._module = module
        self._namespaces = namespaces
        self._keywords = keywords | public
        self._public = public
        self._scopes: list[_Scope] = []

    def visit_Name(self, node: ast.Name) -> ast.AST:
        found = self._look_up(node)
        if found:
            return self._reference(node, *found)
        node.id = self._spelling(node.id)
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        found = self._look_up(node)
        return self._reference(node, *found) if found else self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if self._look_up(node.func) != (_LATER, None):
            return self.generic_visit(node)
        found = self._look_up(node.args[0])
        if not found:
            raise link_error(self._module, node, "later() takes the name of a function")
        return self._reference(node, found[0], Site(in_table=True))

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> ast.AST:
        scope = self._scopes[-1]
        if not imports_firmware(node):
            for alias in node.names:
                name = alias.asname or alias.name
                alias.asname = scope.spellings[name] = LOCAL + name
            return node
        load = ast.copy_location(Loading(), node)
        load.site = Site()
        for name, target in self._namespaces.imported(node):
            found = self._namespaces.find(*target) if isinstance(target, Symbol) else target
            if not found:
                raise link_error(self._module, node, f"there is no {name} to import")
            scope.imports[name] = found, load.site
        return load

    visit_ImportFrom = visit_Import

    def visit_Global(self, node: ast.Global) -> ast.AST:
        return node  # Its names are symbols of this module, and are spelled with the rest.

    def visit_Nonlocal(self, node: ast.Nonlocal) -> ast.AST:
        node.names = [self._spelling(name) for name in node.names]
        return node

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> ast.AST:
        node.name = node.name and self._spelling(node.name)
        return self.generic_visit(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        node.name = self._spelling(node.name)
        node.bases = [self.visit(base) for base in node.bases]
        members = {name: MEMBER + name for inner in node.body for name in bound_names(inner)}
        members |= {name: name for name in members if name in self._public}
        self._scopes.append(_Scope(True, members, arguments=self._arguments()))
        node.body = [self.visit(inner) for inner in node.body]
        self._scopes.pop()
        return node

    def visit_FunctionDef(self, node: Function) -> ast.AST:
        signature = node.args
        signature.defaults = [self.visit(value) for value in signature.defaults]
        signature.kw_defaults = [value and self.visit(value) for value in signature.kw_defaults]
        if isinstance(node, ast.Lambda):
            self._enter(signature, [node.body])
            node.body = self.visit(node.body)
        else:
            node.name = self._spelling(node.name)
            node.decorator_list = [
                it if ast.unparse(it).startswith("micropython.") else self.visit(it)
                for it in node.decorator_list
            ]
            self._enter(signature, [*node.body])
            node.body = [self.visit(inner) for inner in node.body]
        self._scopes.pop()
        return node

    visit_AsyncFunctionDef = visit_Lambda = visit_FunctionDef

    def visit_ListComp(
        self, node: ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
    ) -> ast.AST:
        first = node.generators[0]
        outside, first.iter = self.visit(first.iter), ast.Constant(None)
        names = {name: LOCAL + name for it in node.generators for name in bound_names(it.target)}
        self._scopes.append(_Scope(spellings=names, arguments=self._arguments()))
        self.generic_visit(node)
        self._scopes.pop()
        first.iter = outside
        return node

    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp

    def _enter(self, signature: ast.arguments, body: list[ast.AST]) -> None:
        inside = [node for statement in body for node in ast.walk(statement)]
        outer = {
            name for it in inside if isinstance(it, ast.Global | ast.Nonlocal) for name in it.names
        }
        names = {name for statement in body for name in bound_names(statement)} - outer
        scope = _Scope(False, {name: LOCAL + name for name in names}, {}, self._arguments())
        arguments = [*signature.posonlyargs, *signature.args, *signature.kwonlyargs]
        arguments += [it for it in (signature.vararg, signature.kwarg) if it]
        # A compiled function holds the names of its arguments and of the functions in it.
        inner = [it.name for it in inside if isinstance(it, ast.FunctionDef | ast.AsyncFunctionDef)]
        for name in [it.arg for it in arguments] + [name for name in inner if name in names]:
            scope.spellings[name] = (
                name if name in self._keywords else f"{ARGUMENT}{scope.arguments}"
            )
            scope.arguments += 1
        for argument in arguments:
            argument.arg = scope.spellings[argument.arg]
        self._scopes.append(scope)

    def _arguments(self) -> int:
        return self._scopes[-1].arguments if self._scopes else 0

    def _visible(self) -> Iterator[_Scope]:
        return (it for it in reversed(self._scopes) if not it.is_class or it is self._scopes[-1])

    def _spelling(self, name: str) -> str:
        return next((it.spellings[name] for it in self._visible() if name in it.spellings), name)

    def _look_up(self, node: ast.expr) -> tuple[Target, Site | None] | None:
        if isinstance(node, ast.Attribute):
            owner, site = self._look_up(node.value) or (None, None)
            if not isinstance(owner, str):
                return None
            member = self._namespaces.member(owner, node.attr)
            if not member:
                raise link_error(self._module, node, f"{owner} has no {node.attr}")
            return member, site
        if not isinstance(node, ast.Name):
            return None
        for scope in self._visible():
            if node.id in scope.imports:
                return scope.imports[node.id]
            if node.id in scope.spellings:
                return None
        target = self._namespaces.find(self._module, node.id)
        return (target, None) if target else None

    def _reference(self, node: ast.expr, target: Target, site: Site | None) -> Reference:
        if isinstance(target, str):
            raise link_error(self._module, node, f"the module {target} is used as a value")
        if not site and self._scopes and is_loaded_at_each_use(target, self._module):
            site = Site(at_use=True)
        reference = ast.copy_location(Reference(), node)
        reference.symbol, reference.site = target, site
        reference.stores = not isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        if site:
            site.symbols.add(target)
        return reference
