"""The compiled firmware that the integration carries. `scripts/bundle-firmware` writes it."""

import json
import tarfile
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from ..const import Json

BUNDLE = Path(__file__).with_name("firmware.tar.xz")
NOTES = Path(__file__).with_name("whats_new.md")
# `sys.implementation._mpy`: the format's version and minor version, then the architecture.
_FORMAT_AND_ARCH = 0x3FFF


@dataclass(frozen=True)
class Build:
    """The firmware for one kind of processor."""

    files: dict[str, bytes]
    sha256: str


@dataclass(frozen=True)
class Bundle:
    """What is known of the firmware without unpacking it. Its methods block."""

    version: str
    notes: str
    builds: dict[str, Json]

    @classmethod
    def read(cls) -> Self:
        """Read the index, which is the archive's first file."""
        with tarfile.open(BUNDLE) as archive:
            index = json.loads(_content(archive, next(iter(archive))))
        return cls(index["version"], NOTES.read_text(encoding="utf-8"), index["builds"])

    @property
    def summary(self) -> str:
        """The first paragraph of the notes."""
        return " ".join(self.notes.partition("\n\n")[0].split())

    def build_for(self, mpy: int) -> Build | None:
        """Return what a MicroPython with this `sys.implementation._mpy` can load, if anything."""
        for arch, build in self.builds.items():
            if build["mpy"] == mpy & _FORMAT_AND_ARCH:
                with tarfile.open(BUNDLE) as archive:
                    files = {
                        member.name.removeprefix(f"{arch}/"): _content(archive, member)
                        for member in archive
                        if member.name.startswith(f"{arch}/")
                    }
                return Build(files, build["sha256"])
        return None


def _content(archive: tarfile.TarFile, member: tarfile.TarInfo) -> bytes:
    file = archive.extractfile(member)
    assert file is not None
    return file.read()
