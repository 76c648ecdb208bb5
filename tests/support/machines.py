"""The three MicroPython builds on which kernels must give the same bytes."""

from tests.benchmarks import rv32
from tests.support.micropython import run_micropython

MACHINES = {
    "64-bit": lambda code: run_micropython(code, 64),
    "32-bit": lambda code: run_micropython(code, 32),
    "RV32": rv32.run_unlinked,
}
