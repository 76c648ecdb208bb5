"""MicroPython and a filesystem as one image, for a board that is not at hand."""

from collections.abc import Mapping

from ws28xx_tools.errors import UserError
from ws28xx_tools.usb import partitions
from ws28xx_tools.usb.micropython_image import Image
from ws28xx_tools.usb.volume import Volume

FLASH_BYTES = 4 << 20  # The smallest flash that will do


def merge(image: Image, files: Mapping[str, bytes]) -> bytes:
    """All of the flash, from offset 0."""
    partition = partitions.filesystem(image.table, FLASH_BYTES)
    if partition is None:
        raise UserError("That MicroPython is laid out for more than 4 MB. Flash it over USB")
    regions = [
        (image.offset, image.content),
        # littlefs only mounts at the size it was made for, and this flash's size is unknown.
        (partitions.TABLE_OFFSET, partitions.including(image.table, partition)),
        *Volume.create(partition, files),
    ]
    merged = bytearray(b"\xff") * (partition.offset + partition.size)
    for offset, content in regions:
        merged[offset : offset + len(content)] = content
    return bytes(merged)
