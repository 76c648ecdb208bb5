"""Lets a test's code use the firmware's own names, on the firmware as it is shipped.

The build joins modules and renames what is internal. `Translator` rewrites code the same way, so it
may import from `ws28xx_board`, read and set a module's variables, and patch its classes. A module
itself is no value there, and what a passing module defines is a copy: patching that does nothing.
"""

import ast

from ws28xx_tools import firmware
from ws28xx_tools.linker.resolve import imports_firmware
from ws28xx_tools.linker.symbols import KEEP, LOAD, PACKAGE, Symbol

_CORE = "_core"


class Translator(ast.NodeTransformer):
    """Remembers what earlier code has imported."""

    def __init__(self):
        self._program = firmware.linked()
        self._imported = {}
        self._foreign = set()  # other modules, and what was imported from the stand-ins

    def __call__(self, code):
        return ast.unparse(self.visit(ast.parse(code)))

    def visit_Import(self, node):
        if imports_firmware(node):
            namespaces = self._program.definitions.namespaces
            for name, target in namespaces.imported(node):
                found = namespaces.find(*target) if isinstance(target, Symbol) else target
                assert found, f"The firmware has no {target}"
                self._imported[name] = found
            return ast.parse(f"from {PACKAGE} import app as {_CORE}").body[0]
        if isinstance(node, ast.Import) or "standins" in ast.unparse(node):
            self._foreign |= {alias.asname or alias.name for alias in node.names}
        return node

    visit_ImportFrom = visit_Import

    def visit_Name(self, node):
        target = self._target(node)
        return self._spelled(target) if target else node

    def visit_Attribute(self, node):
        if target := self._target(node):
            return self._spelled(target)
        owner = ast.unparse(node.value)
        if "standins" not in owner and owner.split(".")[0] not in self._foreign:
            node.attr = self._program.names.of_attribute(node.attr)
        return self.generic_visit(node)

    def visit_ClassDef(self, node):
        for inner in node.body:
            if isinstance(inner, ast.FunctionDef):
                inner.name = self._program.names.of_attribute(inner.name)
            for target in getattr(inner, "targets", ()):
                target.id = self._program.names.of_attribute(target.id)
        return self.generic_visit(node)

    def _target(self, node):
        if isinstance(node, ast.Name):
            return self._imported.get(node.id)
        if isinstance(node, ast.Attribute) and isinstance(owner := self._target(node.value), str):
            member = self._program.definitions.namespaces.member(owner, node.attr)
            assert member, f"{owner} has no {node.attr}"
            return member
        return None

    def _spelled(self, symbol):
        assert isinstance(symbol, Symbol), f"The module {symbol} is used as a value"
        return ast.parse(self._text(symbol), mode="eval").body

    def _text(self, symbol):
        definitions, plan, names = (
            self._program.definitions,
            self._program.plan,
            self._program.names,
        )
        if symbol in definitions.constants:
            return repr(definitions.constants[symbol])
        definition = definitions[symbol]
        home = plan.homes.get(definition)
        if home is plan.core:
            return f"{_CORE}.{names.of_symbol(symbol, home)}"
        units = [home] if home else [it for it in plan.units if definition in it.definitions]
        assert units, f"The firmware does not use {symbol}"
        unit = min(units, key=lambda it: len(it.definitions))
        return (
            f"{self._text(KEEP if home else LOAD)}({unit.number}).{names.of_symbol(symbol, unit)}"
        )
