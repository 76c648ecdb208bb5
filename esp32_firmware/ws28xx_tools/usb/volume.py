"""MicroPython's littlefs filesystem, worked on in memory. Only blocks in use cross the cable."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import PurePosixPath

from littlefs import LittleFS
from littlefs.context import UserContext
from littlefs.errors import LittleFSError
from littlefs.lfs import LFSConfig, LFSStat

from ws28xx_tools.errors import UserError
from ws28xx_tools.usb.partitions import Partition

BLOCK_BYTES = 4096
ERASED_BLOCK = b"\xff" * BLOCK_BYTES

Region = tuple[int, bytes]  # an offset in the flash, and what goes there
ReadFlash = Callable[[int, int], bytes]


class Damaged(UserError):
    """The partition holds no sound littlefs filesystem."""


class _Blocks(UserContext):
    """The block device. It reads a block from the board when littlefs first wants it."""

    def __init__(self, partition: Partition, read_flash: ReadFlash) -> None:
        self._partition = partition
        self._read_flash = read_flash
        self.content: dict[int, bytearray] = {}
        self.changed: dict[int, None] = {}  # in the order of their last change
        self.failure: BaseException | None = None

    def region(self, block: int) -> Region:
        return self._partition.offset + block * BLOCK_BYTES, bytes(self.content[block])

    def read(self, cfg: LFSConfig, block: int, off: int, size: int) -> bytearray:
        if block not in self.content:
            self.content[block] = bytearray(ERASED_BLOCK)
            if not self.failure:
                try:
                    offset = self._partition.offset + block * BLOCK_BYTES
                    self.content[block][:] = self._read_flash(offset, BLOCK_BYTES)
                except BaseException as error:  # It cannot pass through littlefs's C code.
                    self.failure = error
        return self.content[block][off : off + size]

    def prog(self, cfg: LFSConfig, block: int, off: int, data: bytes) -> int:
        self.content[block][off : off + len(data)] = data
        self.changed.pop(block, None)
        self.changed[block] = None
        return 0

    def erase(self, cfg: LFSConfig, block: int) -> int:
        self.content[block] = bytearray(ERASED_BLOCK)
        return 0


class Volume:
    def __init__(self, partition: Partition, read_flash: ReadFlash) -> None:
        self._blocks = _Blocks(partition, read_flash)
        self._fs = LittleFS(
            self._blocks,
            mount=False,
            block_size=BLOCK_BYTES,
            block_count=partition.size // BLOCK_BYTES,
            # As in MicroPython's extmod/vfs_lfsx.c
            read_size=32,
            prog_size=32,
            cache_size=128,
            lookahead_size=32,
        )

    @classmethod
    def create(cls, partition: Partition, files: Mapping[str, bytes]) -> list[Region]:
        """A new filesystem, as regions to write in order. It appears only with the last one."""
        volume = cls(partition, lambda offset, size: b"\xff" * size)
        volume._fs.format()
        volume.write(files)
        # Blocks that littlefs only read are included: it counts on finding them erased.
        regions = [volume._blocks.region(block) for block in sorted(volume._blocks.content)]
        superblocks, rest = regions[:2], regions[2:]
        return [(partition.offset, ERASED_BLOCK * 2), *_joined(rest), *_joined(superblocks)]

    def names(self) -> list[str]:
        """The entries of the root folder."""
        with self._mounted():
            return self._fs.listdir("/")

    def read(self, names: Collection[str]) -> dict[str, bytes]:
        """Those entries of the root folder, and every file under them, by path."""
        files = {}
        with self._mounted():
            pending = [(item.name, item) for item in self._fs.scandir("/") if item.name in names]
            for path, item in pending:
                if item.type == LFSStat.TYPE_DIR:
                    pending += [(f"{path}/{inner.name}", inner) for inner in self._fs.scandir(path)]
                else:
                    with self._fs.open(path, "rb") as file:
                        files[path] = file.read()
        return files

    def write(self, files: Mapping[str, bytes]) -> list[Region]:
        """Add or replace files. Return the changed blocks, in the order littlefs wrote them."""
        with self._mounted():
            for path, content in files.items():
                if "/" in path:
                    self._fs.makedirs(str(PurePosixPath(path).parent), exist_ok=True)
                with self._fs.open(path, "wb") as file:
                    file.write(content)
        return [self._blocks.region(block) for block in self._blocks.changed]

    @contextlib.contextmanager
    def _mounted(self) -> Iterator[None]:
        try:
            self._fs.mount()
            yield
            self._fs.unmount()
        except LittleFSError as error:
            if error.code == LittleFSError.Error.LFS_ERR_NOSPC:
                raise UserError("The files do not fit in the board's filesystem") from None
            raise Damaged(f"The board's filesystem is damaged ({error.name})") from None
        finally:
            if self._blocks.failure:  # A cable fault must never pass for an empty board.
                raise self._blocks.failure


def _joined(regions: list[Region]) -> list[Region]:
    joined: list[Region] = []
    for offset, content in regions:
        if joined and joined[-1][0] + len(joined[-1][1]) == offset:
            joined[-1] = (joined[-1][0], joined[-1][1] + content)
        else:
            joined.append((offset, content))
    return joined
