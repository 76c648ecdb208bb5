"""What the page writes to a board: no key and no network, and a way to be given both."""

from pathlib import Path
from string import Template

from ws28xx_board import VERSION
from ws28xx_board.hardware.socs import SOCS
from ws28xx_tools import firmware, settings_file
from ws28xx_tools.usb import board_files

_BOARD = Path(__file__).parent / "board"


def files(soc: str) -> dict[str, bytes]:
    """Every file of a board that the page has just flashed."""
    arch = firmware.SOC_ARCHS[soc]
    fresh = firmware.flash_files(arch, settings_file.checked({}, soc))
    main = Template((_BOARD / "main.py").read_text(encoding="utf-8"))
    improv = (_BOARD / "improv.py").read_text(encoding="utf-8")
    return fresh | {
        board_files.UNCLAIMED: b'{"format": 1}',
        "launcher.py": fresh["main.py"],
        "main.py": main.substitute(version=VERSION, chip=SOCS[soc].name).encode(),
        "improv.mpy": firmware.compile_module(improv, "improv", arch),
    }
