"""`os` as the ESP32 has it: with `uname` and `sync`, and without the unix port's extras."""

from collections import namedtuple
from os import (  # noqa: F401
    chdir,
    getcwd,
    ilistdir,
    listdir,
    mkdir,
    remove,
    rename,
    rmdir,
    stat,
    statvfs,
    unlink,
    urandom,
)

from . import soc

_Uname = namedtuple("_Uname", ("sysname", "nodename", "release", "version", "machine"))


def uname() -> _Uname:
    return _Uname("esp32", "esp32", "1.29.0", "v1.29.0 on 2026-08-24", soc.machine)


def sync() -> None:
    """Do nothing, as on littlefs."""
