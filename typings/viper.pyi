"""The names that MicroPython's viper compiler knows. No such module exists at run time."""

from typing import Any, TypeAlias

uint: TypeAlias = int

# Each is both a cast and an annotation that takes any buffer, which no class can express.
ptr8: Any
ptr16: Any
ptr32: Any
