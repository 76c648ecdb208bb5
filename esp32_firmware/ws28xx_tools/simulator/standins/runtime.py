"""`micropython`, which tells the simulator whether byte 3 on the serial port is Ctrl-C."""

from micropython import *  # noqa: F403

from . import kinds, link


def kbd_intr(character: int) -> None:  # type: ignore[no-redef]
    link.send(kinds.INTERRUPT_BYTE, 0, 0, character)
