"""Counts RV32 instructions. QEMU's count is exact, and the same on every computer."""

import gc

import micropython

_MASK = 0x3FFFFFFF


@micropython.asm_rv32
def retired():
    # Instructions so far, cut to 30 bits to make a small int.
    csrrs(a0, zero, 0xC02)  # noqa: F821
    slli(a0, a0, 2)  # noqa: F821
    srli(a0, a0, 2)  # noqa: F821


def since(start):
    return (retired() - start) & _MASK


def instructions(function, *arguments):
    """What one call costs, up to 2**30, starting from a tidy heap."""
    gc.collect()
    start = retired()
    function(*arguments)
    return since(start)
