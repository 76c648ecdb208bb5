"""Packs the compiled firmware for the integration, whose Home Assistant may have no compiler."""

import io
import json
import sys
import tarfile
from pathlib import Path

from ws28xx_board import VERSION
from ws28xx_tools import firmware

# MicroPython's numbers for the processors. The first two are the simulator's.
_ARCHS = {"x86": 1, "x64": 2, "xtensawin": 10, "rv32imc": 11}


def contents(version: str = VERSION, archs: tuple[str, ...] = tuple(_ARCHS)) -> dict[str, bytes]:
    """The archive's files. They depend only on the source and on mpy-cross's version."""
    builds = {arch: firmware.build(arch) for arch in archs}
    index = {
        "version": version,
        "builds": {
            arch: {"mpy": _mpy(arch), "sha256": firmware.digest(files)}
            for arch, files in builds.items()
        },
    }
    return {"index.json": json.dumps(index, indent=2).encode()} | {
        f"{arch}/{name}": files[name] for arch, files in builds.items() for name in sorted(files)
    }


def _mpy(arch: str) -> int:
    """The `sys.implementation._mpy` of a MicroPython that can load a build."""
    # Only a file with machine code carries the minor version.
    header = firmware.compile_module("@micropython.viper\ndef f(): pass", "probe.py", arch)
    return header[1] | (header[2] & 3) << 8 | _ARCHS[arch] << 10


def write(path: Path, files: dict[str, bytes]) -> None:
    """With no times or owners. In one stream, what the builds share takes room only once."""
    with tarfile.open(path, "w:xz", format=tarfile.USTAR_FORMAT) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))


if __name__ == "__main__":
    write(Path(sys.argv[1]), contents())
