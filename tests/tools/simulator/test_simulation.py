"""Resets, the watchdog and Wi-Fi in real time, with a small main.py in place of the firmware."""

import socket

import pytest

from tests.support.simulated_board import SimulatedBoard
from ws28xx_tools.simulator.simulation import BoardError

ECHO = """
import asyncio, machine, network, socket, time
print("cause", machine.reset_cause(), machine.RTC().memory())
machine.RTC().memory(b"kept")
wlan = network.WLAN(network.STA_IF)
wlan.active(True)
wlan.connect("Home", "secret")
packets = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
packets.bind(("0.0.0.0", 4048))
packets.setblocking(False)

async def echo(reader, writer):
    try:
        while data := await reader.read(64):
            writer.write(data)
    except OSError:
        pass
    await writer.wait_closed()

async def main():
    await asyncio.start_server(echo, "0.0.0.0", 6053)
    watchdog = machine.WDT(timeout=60_000)
    while True:
        await asyncio.sleep_ms(10)
        watchdog.feed()

__import__("sys").modules["standins.remote"].names.update(globals())
asyncio.run(main())
"""


def echo_board(**options):
    board = SimulatedBoard(**options)
    (board.flash / "main.py").write_text(ECHO)
    return board


def echoes(connection):
    try:
        connection.sendall(b"hello")
        return connection.recv(64) == b"hello"
    except ConnectionError:
        return False


def test_the_board_learns_why_it_restarted_and_only_a_power_cut_clears_rtc_memory():
    with echo_board() as board:
        for boots, code in enumerate(("machine.reset()", "machine.WDT(0, 50)\nwhile 1: pass"), 2):
            with pytest.raises(BoardError):
                board.eval(code)
            board.wait_for(lambda boots=boots: board.boots == boots and board.listening)
        board.power_cut()
        board.wait_for(lambda: board.console.count("cause") == 4)
    causes = [line for line in board.console.splitlines() if line.startswith("cause")]
    assert causes == ["cause 1 b''", "cause 2 b'kept'", "cause 3 b'kept'", "cause 1 b''"]


def test_losing_the_access_point_breaks_connections_until_it_is_back():
    with echo_board() as board:

        def connect():
            return socket.create_connection((board.host, board.port), timeout=60)

        with connect() as before:
            assert echoes(before)
            board.drop_wifi()
            assert board.eval("wlan.isconnected(), wlan.status()") == [False, 201]
            with pytest.raises(BoardError, match="Wifi Internal"):
                board.eval("wlan.connect('Home', 'secret')")
            with connect() as meanwhile:
                assert not echoes(meanwhile)
            board.restore_wifi()
            assert not echoes(before)
        assert board.eval("wlan.isconnected(), wlan.status()") == [True, 1010]
        with connect() as after:
            assert echoes(after)


def test_only_a_few_udp_packets_wait_for_the_firmware():
    with echo_board() as board, socket.socket(type=socket.SOCK_DGRAM) as sender:
        for _ in range(30):
            sender.sendto(bytes(1450), (board.host, board.ddp_port))
        assert 5 <= board.eval("sum(bool(packets.read(1)) for _ in range(30))") <= 7


def test_an_empty_udp_packet_ends_the_socket_as_on_the_board():
    with echo_board() as board, socket.socket(type=socket.SOCK_DGRAM) as sender:
        for packet in (b"one", b"", b"two"):
            sender.sendto(packet, (board.host, board.ddp_port))
        assert board.eval("[len(packets.recv(9)) for _ in range(4)]") == [3, 0, 0, 0]


def test_asyncio_keeps_time_while_the_ticks_wrap():
    with echo_board(ticks_ms=2**30 - 300, ticks_us=2**30 - 300_000) as board:
        board.wait_for(lambda: board.eval("max(time.ticks_ms(), time.ticks_us())") < 2**29)
        assert board.eval("time.ticks_ms()") < 600_000
        assert board.boots == 1
