"""What a simulation can be asked for."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from ws28xx_tools.simulator.networks import Networks
from ws28xx_tools.simulator.rig import Physical


@dataclass(frozen=True)
class Options:
    soc: str = "esp32"
    micropython: str | None = None
    heap_kb: int | None = None
    true_memory: bool = False
    """The chip's own memory, in place of `micropython` and `heap_kb`."""
    psram: bool = False
    flash: Path | None = None
    """Default: a folder that goes when the simulation does."""
    mac: bytes | None = None
    host: str = "127.0.0.1"
    port: int = 0
    ddp_port: int = 0
    announce: bool = False
    """Pass the board's mDNS on to the network of `host`."""
    unclaimed: bool = False
    """An empty flash gets no key, and waits for one."""
    capture: Path | None = None
    physical: Physical = field(default_factory=dict)
    networks: Networks = None
    supply_ma: int | None = None
    """Strips that draw more than this brown the board out."""
    tolerated: Collection[str] = ()
    """Kinds of violation that go unreported."""
    history: int | None = 0
    """How many frames, relay edges and flash writes to keep. None keeps all."""
    ticks_ms: int = 0
    ticks_us: int = 0
    stepped_program: Path | None = None
    """Run this module's `main()` instead of main.py, on a clock that only sleeping moves."""
