"""The ESP32 variants: their RMT channels, and which pins may drive a strip."""

from ws28xx_board.errors import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    Runs = tuple[tuple[int, int], ...]  # of pins, each from its first to its last


class Soc:
    def __init__(
        self,
        name: str,
        cores: int,
        channels: int,
        blocks: int,
        block_symbols: int,
        spi_hosts: int,
        *pins: "Runs",
    ) -> None:
        self.name = name
        self.cores = cores
        self.channels = channels  # of RMT, that can send
        self.blocks = blocks  # of RMT's memory; a channel can take over those that follow its own
        self.block_symbols = block_symbols
        self.spi_hosts = spi_hosts
        # MicroPython refuses the pins of its USB port.
        self.outputs, self.flash, self.input_only, self.usb, self.risky = pins


# fmt: off
SOCS = {
    "esp32": Soc("ESP32", 2, 8, 8, 64, 2,
                 ((0, 5), (12, 19), (21, 23), (25, 27), (32, 33)),
                 ((6, 11),), ((34, 39),), (), ((0, 3), (5, 5), (12, 12), (15, 17))),
    "esp32s2": Soc("ESP32-S2", 1, 4, 4, 64, 2, ((0, 21), (33, 45)),
                   ((26, 32),), ((46, 46),), (), ((0, 0), (19, 20), (45, 45))),
    "esp32s3": Soc("ESP32-S3", 2, 4, 8, 48, 2, ((0, 21), (33, 48)),
                   ((26, 32),), (), (), ((0, 0), (3, 3), (19, 20), (33, 37), (45, 46))),
    "esp32c3": Soc("ESP32-C3", 1, 2, 4, 48, 1, ((0, 10), (20, 21)),
                   ((11, 17),), (), ((18, 19),), ((2, 2), (8, 9), (20, 21))),
    "esp32c6": Soc("ESP32-C6", 1, 2, 4, 48, 1, ((0, 11), (14, 23)),
                   ((24, 30),), (), ((12, 13),), ((4, 5), (8, 9), (15, 17))),
}
# fmt: on


def pins(runs: "Runs") -> "list[int]":
    return [pin for first, last in runs for pin in range(first, last + 1)]


def identify(machine_name: str) -> str:
    """The id for a name from `os.uname().machine`, such as "Generic module with ESP32-C3"."""
    model = machine_name.rsplit(" ", 1)[-1].lower().replace("-", "")
    if model in ("esp32d2wd", "esp32unicore"):
        return "esp32"
    if model not in SOCS:
        raise Refusal(f"This firmware does not know the chip of '{machine_name}'")
    return model


def has_one_core(machine_name: str) -> bool:
    return SOCS[identify(machine_name)].cores == 1 or "UNICORE" in machine_name


def psram_pins(machine_name: str) -> "list[int]":
    """Those that the image of this name has given to PSRAM."""
    if "Octal-SPIRAM" in machine_name:
        return pins(((33, 37),))
    return [16, 17] if "SPIRAM" in machine_name and identify(machine_name) == "esp32" else []
