"""What a loaded config entry holds."""

from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntry

from .board import Board
from .coordinator import StatusCoordinator
from .devices import Devices


@dataclass(frozen=True)
class Runtime:
    """One board, its polled status and its devices."""

    board: Board
    status: StatusCoordinator
    devices: Devices


type Ws28xxConfigEntry = ConfigEntry[Runtime]
