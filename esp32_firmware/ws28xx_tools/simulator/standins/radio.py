"""Whether the board can be reached. The simulator switches the access point through a pipe."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

wanted: "bool | None" = None  # None until the firmware first connects: it needs no Wi-Fi here
losses = 0  # lwIP aborts every connection when the link goes
_access_point_up = True
_pipe: "Any" = None
_switch = bytearray(1)


def connect(descriptor: int) -> None:
    global _pipe
    _pipe = open(descriptor, "rb")  # noqa: SIM115


def reachable() -> bool:
    global _access_point_up, losses
    while _pipe.readinto(_switch):
        _access_point_up = bool(_switch[0])
        losses += not _access_point_up
    return _access_point_up and wanted is not False
