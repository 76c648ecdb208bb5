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
effects.own onboarding
assembly
inputs in_step
board
stream looks
files
output
light
effects pixels
settings
hardware crypto system
fields api.protobuf
errors
"""
DEPTH = {part: depth for depth, line in enumerate(LAYERS.split("\n")) for part in line.split()}


def part_of(name):
    """For a module or a name in one. The package's own constants are in no part."""
    words = name.split(".")[1:]
    return ".".join(words[:2]) if ".".join(words[:2]) in DEPTH else words[0]


def imported_parts(source):
    """Imports that only mypy reads do not count."""
    for node in ast.walk(plain_tree(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ws28xx_board"):
            parts = (part_of(f"{node.module}.{alias.name}") for alias in node.names)
            yield from (part for part in parts if not part.isupper())


def test_no_part_imports_one_that_is_above_or_beside_it():
    wrong = [
        f"{module} imports {other}"
        for module, source in firmware.sources().items()
        if "." in module
        for other in imported_parts(source)
        if other != part_of(module) and DEPTH[other] <= DEPTH[part_of(module)]
    ]
    assert wrong == []


def test_only_the_loader_looks_code_up_by_name():
    for module, source in firmware.sources().items():
        if module != "ws28xx_board.system.loader":
            assert "__import__" not in source and "sys.modules" not in source, module
