"""Reaching a `SimulatedBoard` as the command does."""

import asyncio

from ws28xx_tools import remote


def call(board, action, data=b"", **request):
    async def run():
        async with remote.connect(remote.Address(board.host, board.port, board.key)) as connection:
            return await connection.call(action, request, data)

    return asyncio.run(run())


def target(board):
    return f"{board.host}:{board.port}", "--key", board.key
