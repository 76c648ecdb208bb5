"""What a loaded config entry holds."""

from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntry

from .backup.keeper import Keeper
from .board import Board
from .coordinator import StatusCoordinator
from .devices import Devices
from .scenes.strips import Strips


@dataclass(frozen=True)
class Runtime:
    """One board, its polled status, its devices and its backup."""

    board: Board
    status: StatusCoordinator
    devices: Devices
    keeper: Keeper
    strips: Strips


type Ws28xxConfigEntry = ConfigEntry[Runtime]
