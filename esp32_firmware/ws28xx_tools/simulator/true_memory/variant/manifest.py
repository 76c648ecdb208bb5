# Read by MicroPython's build, which defines `include`.
include("$(MPY_DIR)/extmod/asyncio")  # type: ignore[name-defined]  # noqa: F821
