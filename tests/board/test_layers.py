"""The firmware's imports run one way, as docs/architecture.md lists them."""

import ast

from ws28xx_tools import firmware
from ws28xx_tools.linker.plain import plain_tree

# From the top. A part may import itself and those on later lines.
LAYERS = """
app
boot
api
actions
assembly
onboarding inputs in_step
board
stream looks
files
output
light
effects pixels
settings
hardware crypto system
fields
errors
"""
DEPTH = {part: depth for depth, line in enumerate(LAYERS.split("\n")) for part in line.split()}


def imported_parts(source):
    """Imports that only mypy reads do not count."""
    for node in ast.walk(plain_tree(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ws28xx_board"):
            names = node.module.split(".")[1:2] or [alias.name for alias in node.names]
            yield from (name for name in names if not name.isupper())


def test_no_part_imports_one_that_is_above_or_beside_it():
    wrong = [
        f"{module} imports {other}"
        for module, source in firmware.sources().items()
        for part in module.split(".")[1:2]
        for other in imported_parts(source)
        if other != part and DEPTH[other] <= DEPTH[part]
    ]
    assert not wrong


def test_only_the_loader_looks_code_up_by_name():
    for module, source in firmware.sources().items():
        if module != "ws28xx_board.system.loader":
            assert "__import__" not in source and "sys.modules" not in source, module
