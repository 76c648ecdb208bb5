"""`gc`. Its figures walk ESP-IDF's heap with interrupts off, which a frame does not survive."""

import gc as _host
from gc import collect, disable, enable, isenabled, threshold  # noqa: F401

from . import kinds, link


def mem_alloc() -> int:
    link.send(kinds.HEAP_WALK)
    return _host.mem_alloc()


def mem_free() -> int:
    link.send(kinds.HEAP_WALK)
    return _host.mem_free()
