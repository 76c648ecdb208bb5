"""Resets, the watchdog and Wi-Fi in real time, with a small main.py in place of the firmware."""

import socket

import pytest

from tests.support.simulated_board import SimulatedBoard
from tests.support.waveforms import LONG_T1L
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


@pytest.mark.parametrize(("true_memory", "size"), [(False, 1450), (True, 1450), (True, 20)])
def test_six_udp_packets_wait_for_the_firmware(true_memory, size):
    with (
        echo_board(true_memory=true_memory) as board,
        socket.socket(type=socket.SOCK_DGRAM) as sender,
    ):
        for number in range(30):
            sender.sendto(bytes([number]) * size, (board.host, board.ddp_port))
        assert board.eval("list(packets.read(1) + b''.join(packets.recv(1) for _ in 'abcde'))") == [
            *range(6)
        ]
        assert board.eval("packets.read(1)") is None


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


def test_a_weak_supply_browns_the_board_out_and_that_reads_as_power_on():
    with echo_board(supply_ma=200) as board:  # 8 pixels of 36 mA
        board.eval("pin = machine.Pin(4, machine.Pin.OUT, value=0); time.sleep_ms(1)")
        board.eval(f"machine.bitstream(pin, 0, {LONG_T1L}, bytes([128] * 24)); time.sleep_ms(1)")
        board.wait_for(lambda: board.pixels()[0] == (128, 128, 128))
        assert board.boots == 1
        board.simulation.supply_ma = 100
        board.wait_for(lambda: board.console.count("cause 1 b''") == 2)
        assert "Brownout" in board.console and not board.strip().levels.any()


@pytest.mark.parametrize("options", [{"bits": 64}, {"bits": 32}, {"true_memory": True}])
def test_the_serial_port_carries_any_byte_until_ctrl_c_is_an_interrupt_again(options):
    board = echo_board(**options)
    (board.flash / "boot.py").write_text("import micropython, sys\nmicropython.kbd_intr(-1)")
    received = bytearray()
    board.simulation.on_serial = received.extend
    with board:
        board.simulation.serial_write(b"\x03\xff\n")
        board.eval("sys.stdout.buffer.write(sys.stdin.buffer.read(3)); micropython.kbd_intr(3)")
        board.wait_for(lambda: received.endswith(b"\x03\xff\n"))
        board.simulation.serial_write(b"\x03")
        board.wait_for(lambda: board.simulation.at_prompt and "KeyboardInterrupt" in board.console)


@pytest.mark.parametrize("true_memory", [False, True])
def test_port_80_is_reached_only_through_the_hotspot(true_memory):
    with echo_board(true_memory=true_memory) as board:
        simulation = board.simulation
        board.eval("asyncio.create_task(asyncio.start_server(echo, '0.0.0.0', 80)) and None")
        board.eval("None")
        with socket.create_connection((board.host, simulation.http_port), 60) as connection:
            assert not echoes(connection)
        board.drop_wifi()
        board.eval("own = network.WLAN(network.AP_IF); own.active(True)")
        board.eval("own.config(ssid='Rescue', key='12345678', security=own.SEC_WPA2)")
        assert simulation.hotspot == ("Rescue", "12345678")
        with socket.create_connection((board.host, simulation.http_port), 60) as connection:
            assert echoes(connection)
            board.eval("own.active(False)")
            assert simulation.hotspot is None and not echoes(connection)


def test_a_starved_network_stack_stops_answering():
    with echo_board(true_memory=True) as board:
        board.eval("from standins import memory")
        with socket.create_connection((board.host, board.port), 60) as connection:
            assert echoes(connection)
            board.eval("held = [memory.take(1000) for _ in range(200)]; memory.give(held.pop(0))")
            connection.settimeout(0.3)
            with pytest.raises(TimeoutError):
                echoes(connection)
            board.eval("for block in held: memory.give(block)")
            connection.settimeout(60)
            assert connection.recv(64) == b"hello"
