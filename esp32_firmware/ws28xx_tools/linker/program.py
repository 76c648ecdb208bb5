"""The linked firmware, and the files that hold it."""

import itertools
import os
import struct
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor

from ws28xx_tools.linker.constants import with_a_constant
from ws28xx_tools.linker.definitions import Definitions
from ws28xx_tools.linker.names import Names
from ws28xx_tools.linker.packing import with_real_texts
from ws28xx_tools.linker.symbols import PACKAGE
from ws28xx_tools.linker.units import Plan
from ws28xx_tools.linker.writer import write_all

_HEADER_BYTES = 4

Compiler = Callable[[str, str], bytes]  # from a source and its file's name to a .mpy


class Program:
    def __init__(self, sources: Mapping[str, str]) -> None:
        """`sources` are by the full name of their module."""
        self.definitions = Definitions(sources)
        self.plan = Plan(self.definitions)
        self.names = Names(self.definitions, self.plan)
        self.written = write_all(self.definitions, self.plan, self.names)

    def compiled(self, compiler: Compiler) -> list[bytes]:
        """Each unit's .mpy, by its number."""
        sources = ["\n".join(text.lines) + "\n" for text in self.written]
        with ThreadPoolExecutor(os.cpu_count()) as pool:  # Each is a process of its own.
            compiled = pool.map(compiler, sources, map(self.names.of_unit, self.plan.units))
        return [
            with_a_constant(with_real_texts(mpy, text.stand_ins))
            for mpy, text in zip(compiled, self.written, strict=True)
        ]

    def files(self, compiler: Compiler) -> dict[str, bytes]:
        """An update takes only files that are named .mpy, so all three are, and begin as one."""
        core, *units = self.compiled(compiler)
        header = core[:_HEADER_BYTES]
        # The header stands where the place of unit 0 would.
        places = itertools.accumulate(map(len, units[:-1]), initial=4 + 4 * len(units))
        return {
            f"{PACKAGE}/app.mpy": core,
            f"{PACKAGE}/units.mpy": header
            + struct.pack(f"<{len(units)}I", *places)
            + b"".join(units),
            f"{PACKAGE}/lines.mpy": header + self._line_map().encode(),
        }

    def _line_map(self) -> str:
        """The rows that `system/tracebacks.py` reads."""
        places: dict[tuple[str, str, str], list[str]] = {}
        for unit, text in zip(self.plan.units, self.written, strict=True):
            for first, module, origins in text.origins:
                for function, run in itertools.groupby(origins, lambda origin: origin[0]):
                    lines = [str(line) for _, line in run]
                    if function not in ("", "<module>"):
                        key = self._path(module), function, ",".join(lines)
                        places.setdefault(key, []).append(f"{self.names.of_unit(unit)}:{first}")
                    first += len(lines)
        rows = [" ".join([*key, *where]) for key, where in places.items()]
        return "\n".join(["", *rows, *map(" ".join, self.names.originals.items()), ""])

    def _path(self, module: str) -> str:
        is_package = any(other.startswith(module + ".") for other in self.definitions.trees)
        parts = module.split(".")[1:] + ["__init__"] * is_package
        return "/".join(parts) + ".py"
