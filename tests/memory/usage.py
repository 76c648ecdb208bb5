"""The state in which the live heap is measured."""

import asyncio

from tests.board.api.clients import Client


async def in_use(board, then=None):
    """Two clients connect as the integration does and try effects. Gives the memory then.

    `then(client)` is awaited before the reading, to switch something on.
    """
    async with Client(board) as first, Client(board) as second:
        for client in first, second:
            for action in ("describe", "get_settings", "get_hardware", "status"):
                await client.call(action)
        for effect in ("Aurora", "Comet", "Rainbow", "Fire"):
            await first.call("set_light", light="Strip", on=True, effect=effect, transition_ms=0)
        shown = board.strip().frame_count
        await board.until(lambda: board.strip().frame_count > shown + 30)
        assert second.state("Strip").effect == "Fire"
        if then:
            await then(first)
        assert not (notices := (await second.call("status"))["notices"]), notices
        assert not first.stops and not second.stops, board.console
        # Garbage that a stale pointer holds comes and goes, so take the least of a few looks.
        looks = [await asyncio.to_thread(board.memory) for _ in range(3)]
        return min(looks, key=lambda figures: figures.live_bytes)
