"""Shows an effect's frames: moving in a terminal, as rows of text in a log, or as a picture."""

import struct
import time
import zlib
from collections.abc import Sequence

from rich.color import Color
from rich.console import Console
from rich.live import Live
from rich.style import Style
from rich.text import Text

from ws28xx_tools.preview.rehearsal import Frame

FRAME_MS = 40
_ROWS = 20
_COLUMNS = 100
_SHADES = " .:-=+*#%@"
_PICTURE_WIDTH = 480


def play(frames: Sequence[Frame]) -> None:
    console = Console()
    if not console.is_terminal or console.color_system is None:
        for index in range(0, len(frames), max(1, len(frames) // _ROWS)):
            shades = (_shade(*pixel) for pixel in _narrowed(frames[index], _COLUMNS))
            print(f"{index * FRAME_MS / 1000:5.1f} s |{''.join(shades)}|")
        return
    began_s = time.monotonic()
    with Live(console=console, auto_refresh=False) as live:
        for index, frame in enumerate(frames):
            row = Text()
            for pixel in _narrowed(frame, console.width):
                row.append(" ", Style(bgcolor=Color.from_rgb(*pixel)))
            time.sleep(max(0, began_s + index * FRAME_MS / 1000 - time.monotonic()))
            live.update(Text("\n").join([row, row]), refresh=True)


def picture(frames: Sequence[Frame]) -> bytes:
    """A PNG with the pixels from left to right, and time from top to bottom."""
    zoom = max(1, _PICTURE_WIDTH // len(frames[0]))
    rows = b"".join(b"\0" + b"".join(bytes(pixel) * zoom for pixel in frame) for frame in frames)
    header = struct.pack(">IIBBBBB", len(frames[0]) * zoom, len(frames), 8, 2, 0, 0, 0)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(it) - 4) + it + struct.pack(">I", zlib.crc32(it)) for it in chunks
    )


def _narrowed(frame: Frame, columns: int) -> Frame:
    columns = min(columns, len(frame))
    return [frame[column * len(frame) // columns] for column in range(columns)]


def _shade(red: int, green: int, blue: int) -> str:
    return _SHADES[(3 * red + 5 * green + 2 * blue) * len(_SHADES) // 2560]
