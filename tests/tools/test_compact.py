"""Dropping names from compiled modules must not change what they do."""

import ast

from tests.support.micropython import run_micropython
from ws28xx_tools import compact, firmware

SOURCE = """
_counter = 5

class _Tally:
    def __init__(self, opening_figure, spelled_out=0):
        self._running_total = opening_figure + spelled_out
        self._by_text = 1

    def total(self, further_amount, *, only_by_name=2):
        inner = lambda: further_amount * only_by_name
        return self._running_total + inner() + getattr(self, "_by_text") + _counter

def run():
    return _Tally(100, spelled_out=20).total(1000)

def fail():
    raise ValueError
"""


def test_a_compacted_module_works_and_keeps_its_line_numbers(tmp_path):
    compiled = firmware.compile_module(SOURCE, "sample", "x64")
    small = compact.compact(compiled, SOURCE, compact.needed_names([SOURCE]))
    for name in (b"opening_figure", b"further_amount", b"_running_total", b"_Tally", b"_counter"):
        assert name in compiled and name not in small
    (tmp_path / "sample.mpy").write_bytes(small)
    code = "import sys\nsys.path.append('')\nimport sample\nprint(sample.run())\n"
    code += "try: sample.fail()\nexcept ValueError as error: sys.print_exception(error)"
    printed = run_micropython(code, cwd=tmp_path)
    assert printed.startswith("2126\n")
    assert 'File "sample", line 17, in fail' in printed


def test_no_private_name_crosses_from_one_firmware_module_to_another():
    """Each module's private names are renamed apart from the others'."""
    for path in firmware.SOURCE.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text())))
        own_classes = {node.name for node in nodes if isinstance(node, ast.ClassDef)}
        for node in nodes:
            if isinstance(node, ast.ClassDef):
                assert set(map(ast.unparse, node.bases)) <= own_classes | {
                    "Exception",
                    "io.IOBase",
                }, path
            elif isinstance(node, ast.alias):
                assert not node.name.startswith("_"), path
            elif isinstance(node, ast.Attribute) and node.attr[0] == "_" != node.attr[1]:
                assert ast.unparse(node.value) in ("self", "sys.implementation"), path
