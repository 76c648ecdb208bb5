"""Power-on: from the flash to lit strips."""

import os

import network

from ws28xx_board.errors import Refusal
from ws28xx_board.hardware import socs
from ws28xx_board.light import commands
from ws28xx_board.light.sources import Animation
from ws28xx_board.settings import conflicts, memory, schema
from ws28xx_board.setup import assembly, identity, routes
from ws28xx_board.setup.strips import prepare
from ws28xx_board.stored import look_files, settings_file, state_file
from ws28xx_board.system import log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.board import Board

# The API is not loaded yet, and the board must have room to be reached.
_API_BYTES = 20_000
_LONG_AFTER_MS = 1 << 28


def boot(board: "Board", free_bytes: int) -> None:
    board.soc = socs.identify(os.uname().machine)
    board.mac = network.WLAN(network.STA_IF).config("mac")
    board.hostname = "ws28xx-" + board.mac[3:].hex()
    board.looks = look_files.names()
    settings, problem = settings_file.load(board.soc)
    strips = schema.full_strips(settings)
    try:
        memory_bytes = memory.for_strips(free_bytes - _API_BYTES, [], [])
        conflicts.check(strips, board.soc, memory_bytes)
        symbols = routes.choose(strips, board.soc, memory_bytes)
        assembly.install(board, prepare(board, strips, []), strips, symbols)
    except Refusal as refusal:
        problem = refusal.message + ". The board runs without strips"
    identity.adopt(board, settings)
    state_file.load(board)
    for driver, strip in zip(board.drivers, strips):
        power_on = strip["power_on"]
        if power_on == "off" or (power_on == "on" and not driver.strip.lit()):
            commands.apply(driver.strip.base, {"on": power_on == "on"}, _LONG_AFTER_MS)
        driver.strip.show(None, None)
    for light in board.lights:
        if isinstance(light.source, Animation):
            # A sunset that had ended must not light up again.
            light.source.time_ms = _LONG_AFTER_MS
    if not problem:
        try:
            settings_file.save(settings)  # in their normal form, and as the last good copy
        except Refusal as refusal:
            problem = refusal.message
    if problem:
        board.notices.append(problem)
    for notice in board.notices:
        log.warning(notice)
