"""What a feature leaves in the code that is always loaded, found by building without it."""

import ast
import shutil
import tempfile
from pathlib import Path
from unittest import mock

from tests.support.stepped_board import SteppedBoard
from ws28xx_tools import firmware


class _Cut(ast.NodeTransformer):
    """Takes out each function with one of these names, and each statement or branch that has one.

    What is left links and loads, but need not run.
    """

    def __init__(self, names):
        self.names = set(names)
        self.found = set()

    def _mentions(self, node):
        used = {getattr(it, "id", None) or getattr(it, "attr", None) for it in ast.walk(node)}
        self.found |= used & self.names
        return bool(used & self.names)

    def visit_IfExp(self, node):
        return self.visit(node.orelse) if self._mentions(node.test) else self.generic_visit(node)

    def visit_If(self, node):
        if not self._mentions(node.test):
            return self._compound(node)
        return self._compound(ast.Module(node.orelse)).body

    def _compound(self, node):
        self.generic_visit(node)
        node.body = node.body or [ast.Pass()]
        if isinstance(node, ast.Try) and not node.handlers:
            node.finalbody = node.finalbody or [ast.Pass()]
        return node

    def visit(self, node):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) and node.name in self.names:
            self.found.add(node.name)
            return None
        if isinstance(node, ast.If | ast.IfExp):
            return super().visit(node)
        if isinstance(node, ast.For) and self._mentions(node.iter):
            return None
        if isinstance(getattr(node, "body", None), list):
            return self._compound(node)
        node = self.generic_visit(node)
        return None if isinstance(node, ast.stmt) and self._mentions(node) else node


def core_bytes(without=()):
    """The heap that the firmware takes before it starts, with no code that uses these names."""
    cut = _Cut(without)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(shutil.copytree(firmware.SOURCE, Path(folder, firmware.SOURCE.name)))
        for path in source.rglob("*.py"):
            path.write_text(ast.unparse(cut.visit(ast.parse(path.read_text()))) + "\n")
        assert cut.found == cut.names, f"The firmware has no {cut.names - cut.found}"
        with mock.patch.object(firmware, "SOURCE", source):
            board = SteppedBoard(boot=False, true_memory=True)
    with board:
        load = "__import__('standins.memory').memory.as_firmware(__import__, 'ws28xx_board.app')"
        board.simulation.call("evaluate", f"__import__('gc').threshold(2048); {load}")
        return board.live_bytes()
