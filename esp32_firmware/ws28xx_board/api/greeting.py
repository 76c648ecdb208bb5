"""Takes new clients through the handshake one at a time, so that its code is loaded only once."""

import asyncio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.api.handshake import Heard, Pair
    from ws28xx_board.api.link import Link
    from ws28xx_board.board import Board

_hearing = asyncio.Lock()
_answering = asyncio.Lock()  # Slices of several X25519 would also add up to a stall.
_spare_pair: "Pair | None" = None


async def greet(link: "Link", board: "Board", key: "bytes | None") -> None:
    """Give the link its keys, or tell the client why not and raise ValueError."""
    try:
        hello = bytes(await link.read(await link.frame_size()))
        await link.write_frame(("\x01%s\x00%s\x00" % (board.hostname, board.mac.hex())).encode())
        message = bytes(await link.read(await link.frame_size()))
        if not key:
            raise ValueError("The board has no key; give it one over USB")
        async with _hearing:
            heard = await _hear(link, key, hello, message)
    except ValueError as error:
        await link.write_frame(b"\x01" + str(error).encode())
        # Closing on unread input would reset the connection, and could lose the reason.
        link.socket.read(256)
        raise
    link.greeted = True
    async with _answering:
        await _answer(link, heard)


async def _hear(link: "Link", key: bytes, hello: bytes, message: bytes) -> "Heard":
    from ws28xx_board.api import handshake

    return await handshake.hear(link, key, hello, message)


async def _answer(link: "Link", heard: "Heard") -> None:
    global _spare_pair
    await asyncio.sleep_ms(0)
    from ws28xx_board.api import handshake

    pair, _spare_pair = _spare_pair, None
    await handshake.answer(link, heard, pair)


async def prepare_spare() -> None:
    """Do half of the next handshake's work now."""
    global _spare_pair
    async with _answering:
        if not _spare_pair:
            from ws28xx_board.api import handshake

            _spare_pair = await handshake.new_pair()
