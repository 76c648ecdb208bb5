"""The stand-ins, on real MicroPython, against what the ESP32 port's C source does."""

import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import TICKS_PERIOD, PowerCut, SteppedBoard
from tests.support.waveforms import LONG_T1L, NEOPIXEL, SHORT_T1L
from ws28xx_tools.simulator.networks import AUTH_FAIL, CONNECTION_FAIL, AccessPoint
from ws28xx_tools.simulator.simulation import BoardError

PRELUDE = """
import esp32, gc, micropython, network, os, select, socket, time
from esp32 import RMT
from machine import Pin, bitstream
def low(number):
    pin = Pin(number, Pin.OUT, value=0)
    time.sleep_us(400)
    return pin
def rmt(number):
    return RMT(pin=low(number), resolution_hz=20_000_000)
WHITE = [13, 12] * 24
"""


class Bare(SteppedBoard):
    def __init__(self, *strips, **options):
        super().__init__(strips or None, boot=False, strict=False, **options)

    def power_on(self):
        super().power_on()
        self.eval(PRELUDE)

    def kinds(self):
        self.advance(100)
        return {violation.kind for violation in self.violations}

    def refuses(self, code, error):
        with pytest.raises(BoardError, match=error):
            self.eval(code)


@pytest.mark.parametrize(
    ("chip", "outside"),
    [("ws2812b", {"T0H", "T1L"}), ("ws2813a", {"T0H", "T1L"}), ("ws2815", set())],
)
def test_stock_neopixel_timing_is_reported(chip, outside):
    write = f"bitstream(pin, 0, {NEOPIXEL}, b'\\x10\\x20\\x30')"
    with Bare(strip(chip=chip, pixels=1)) as board:
        board.eval(f"pin = low(4); {write}")
        assert board.kinds() == outside
        board.eval(f"{write}; {write}")
        assert board.kinds() > outside  # it leaves the reset to its caller


def test_the_first_frame_needs_its_reset_too():
    with Bare() as board:
        board.eval(f"time.sleep_ms(5); bitstream(Pin(4, Pin.OUT), 0, {LONG_T1L}, bytes(3))")
        assert board.kinds() == {"reset"}


@pytest.mark.parametrize(("soc", "t0h_ns"), [("esp32", 375), ("esp32c3", 375), ("esp32c6", 350)])
def test_bitstream_truncates_to_its_tick_and_blocks_for_the_wire_time(soc, t0h_ns):
    with Bare(strip(pixels=100), soc=soc) as board:
        board.eval("pin = low(4); start = time.ticks_us()")
        board.eval("bitstream(pin, 0, (399, 900, 650, 600), bytes(300)); end = time.ticks_us()")
        assert board.kinds() == set()
        assert board.strip().decoder.tallies["T0H"].longest_ns == t0h_ns
        assert board.eval("end - start") == pytest.approx(2.4 * (t0h_ns + 900), abs=10)


@pytest.mark.parametrize(
    ("soc", "channels", "symbols"),
    [("esp32", 8, 64), ("esp32s2", 4, 64), ("esp32s3", 4, 48), ("esp32c3", 2, 48)],
)
def test_with_no_channel_free_rmt_fails_and_bitstream_bit_bangs(soc, channels, symbols):
    send = f"bitstream(low(4), 0, {LONG_T1L}, bytes(3))"
    with Bare(soc=soc) as board:
        board.refuses(f"RMT(pin=5, num_symbols={symbols - 2})", f"even and at least {symbols}")
        board.eval(f"taken = [RMT(pin=5) for _ in range({channels - 1})]; {send}")
        assert board.kinds() == set()
        board.eval("taken.append(RMT(pin=5))")
        board.refuses("RMT(pin=5)", "ESP_ERR_NOT_FOUND")
        board.eval(send)
        assert board.kinds() == {"bit-bang"}
        assert board.eval("taken[0].deinit() or bool(RMT(pin=5))")


def test_a_large_channel_takes_its_neighbours_memory():
    with Bare(soc="esp32c3") as board:
        board.refuses("RMT(pin=5, num_symbols=194)", "ESP_ERR_NOT_FOUND")
        board.eval("first = RMT(pin=5, num_symbols=50)")
        board.refuses("RMT(pin=6)", "ESP_ERR_NOT_FOUND")
        board.eval("first.deinit(); RMT(pin=5); RMT(pin=6, num_symbols=144)")


def test_calls_fail_as_they_do_on_the_board():
    with Bare() as board:
        board.eval("out = rmt(4); closed = rmt(5); closed.deinit(); wlan = network.WLAN()")
        for code, error in [
            ("Pin(24)", "invalid pin"),
            ("Pin(34, Pin.OUT)", "can only be input"),
            ("RMT(pin=34)", "ESP_ERR_INVALID_ARG"),
            ("RMT(pin=5, resolution_hz=1, clock_div=1)", "mutually exclusive"),
            ("out.write_pulses(bytearray(4))", "isn't a tuple or list"),
            ("out.write_pulses([])", "No pulses"),
            ("out.write_pulses([1, 2], [1])", "same length"),
            ("out.wait_done(5)", "TypeError"),
            ("closed.write_pulses([1])", "already deinitialized"),
            ("bitstream(5, 1, (1, 1, 1, 1), b'')", "encoding"),
            ("bitstream(5, 0, (1, 1, 1, 1), [0])", "buffer protocol"),
            ("wlan.connect('Home', 'secret')", "Not Started"),
            ("wlan.status('rssi')", "Not Connected"),
            ("network.hostname('x' * 33)", "ValueError"),
            ("time.ticks_add(0, 1 << 29)", "overflow"),
            ("os.getenv('HOME')", "AttributeError"),
            ("[socket.socket() for _ in range(11)]", "OSError: .*23"),
        ]:
            board.refuses(code, error)


@pytest.mark.parametrize("bits", [32, 64])
def test_write_pulses_returns_at_once_and_waits_only_for_the_previous_write(bits):
    with Bare(strip("A", 4, pixels=1), strip("B", 5, pixels=1), bits=bits) as board:
        board.eval("a, b = rmt(4), rmt(5); time.sleep_ms(1); frame = WHITE[:-1] + [20_000]")
        board.eval("poll = select.poll(); poll.register(a, select.POLLOUT)")
        board.eval("a.write_pulses(frame, 1); b.write_pulses(frame, 1)")
        assert board.eval("a.wait_done(), a.active(), len(poll.poll(0))") == [False, True, 0]
        board.eval("a.write_pulses([6, 19] * 24, 1)")
        assert board.kinds() == set()
        assert board.eval("a.wait_done(), a.active(), len(poll.poll(0))") == [True, False, 1]
        (white, dark), (parallel,) = board.frames("A"), board.frames("B")
        assert (white.pixels, dark.pixels) == ([(255, 255, 255)], [(0, 0, 0)])
        assert parallel.start_ns < white.end_ns
        assert 1_000_000 <= dark.reset_ns < 1_010_000


def test_write_pulses_takes_levels_and_ends_at_a_duration_of_zero():
    with Bare(strip(pixels=2)) as board:
        board.eval("out = rmt(4); time.sleep_ms(1)")
        board.eval("out.write_pulses(1, ([1] * 6 + [0] * 19) * 23 + [1] * 13)")
        assert board.advance(1)[0].pixels == [(0, 0, 1), (0, 0, 0)]
        board.eval("out.write_pulses(WHITE + [32768] + WHITE, 1)")  # 15 bits make that zero
        assert board.advance(1)[0].pixels == [(255, 255, 255), (0, 0, 0)]
        assert board.kinds() == set()


def test_write_pulses_keeps_four_bytes_a_bit_on_the_heap():
    with Bare(strip(pixels=100), bits=32) as board:
        board.eval("out = rmt(4); frame = WHITE * 100")
        before = board.live_bytes()
        board.eval("out.write_pulses(frame, 1)")
        assert board.live_bytes() - before == pytest.approx(4 * 2400, abs=300)


@pytest.mark.parametrize(
    ("mistake", "kind"),
    [
        ("open('file', 'w').close()", "flash"),
        ("open('main.py').close()", "flash"),
        ("os.remove('main.py')", "flash"),
        ("opened.readinto(bytearray(1))", "flash"),
        ("gc.mem_free()", "heap"),
        ("gc.mem_alloc()", "heap"),
        ("esp32.idf_heap_info(esp32.HEAP_DATA)", "heap"),
        ("out.deinit()", "cut"),
        ("out.wait_done(timeout=-1); out.deinit(); Pin(4, Pin.OUT, value=1)", "idle"),
        ("relay(0)", "supply"),
        ("time.sleep_ms(9); relay(0); out.write_pulses(WHITE, 1)", "supply"),
    ],
)
def test_mistakes_around_a_frame_are_reported(mistake, kind):
    with Bare(strip(relay={"pin": 21})) as board:
        board.eval("relay = Pin(21, Pin.OUT, value=1); out = rmt(4); time.sleep_ms(1)")
        board.eval("out.write_pulses(WHITE, 1); time.sleep_ms(1); open('file', 'w').close()")
        board.eval("opened = open('main.py', 'rb'); opened.read(1); gc.mem_free()")
        assert board.kinds() == set()
        board.eval(f"out.write_pulses(WHITE * 8, 1); {mistake}")
        assert kind in board.kinds()


def test_a_strip_goes_dark_with_its_relay():
    with Bare(strip(pixels=1, relay={"pin": 21, "inverted": True})) as board:
        assert not board.strip().powered
        board.eval(f"relay = low(21); bitstream(low(4), 0, {LONG_T1L}, b'abc')")
        board.advance(1)
        assert board.pixels() == [(98, 97, 99)]
        board.eval("relay.on()")
        assert board.pixels() == [(0, 0, 0)]
        assert [(edge.level, edge.closed) for edge in board.relay_edges] == [(0, True), (1, False)]


def test_the_strips_follow_the_settings_file():
    def save(text):
        board.eval(
            f"with open('new', 'w') as f: f.write({text!r})\nos.rename('new', 'settings.json')"
        )

    with Bare() as board:
        board.eval("pin = low(4)")
        save('{"strips": [{"name": "New", "pin": 4, "chip": "ws2815_mini", "pixels": 1}]}')
        save("{damaged")
        board.eval(f"bitstream(pin, 0, {SHORT_T1L}, b'abc')")
        assert board.kinds() == set()
        assert board.pixels("New") == [(97, 98, 99)]


@pytest.mark.parametrize("bits", [32, 64])
def test_ticks_wrap_at_two_to_the_thirty_on_any_word_size(bits):
    with Bare(bits=bits, ticks_ms=TICKS_PERIOD - 10, ticks_us=TICKS_PERIOD - 10_000) as board:
        board.eval("ms, us = time.ticks_ms(), time.ticks_us()")
        board.advance(30)
        assert board.eval("time.ticks_ms(), time.ticks_us() // 1000") == [20, 20]
        assert board.eval("time.ticks_diff(time.ticks_ms(), ms), time.ticks_diff(ms, 20)") == [
            30,
            -30,
        ]
        assert board.eval("time.ticks_add(ms, 30), time.ticks_add(20, -30) == ms") == [20, True]
        board.advance(3_600_000)
        assert board.now_ms == pytest.approx(3_600_030, abs=1)


@pytest.mark.parametrize("bits", [32, 64])
def test_a_steady_frame_allocates_nothing(bits):
    with Bare(strip("A", 4), strip("B", 5), bits=bits, ticks_us=TICKS_PERIOD - 20_000) as board:
        board.eval(f"""
pin, out, data, pulses, timing = low(4), rmt(5), bytearray(24), WHITE * 8, {LONG_T1L}
watchdog, wlan = __import__("machine").WDT(), network.WLAN()
def frame():
    time.sleep_ms(time.ticks_diff(time.ticks_add(time.ticks_ms(), 1), time.ticks_ms()))
    out.write_pulses(pulses, 1)
    bitstream(pin, 0, timing, data)
    out.wait_done(timeout=-1)
    watchdog.feed()
    wlan.status()
def locked():
    frame()
    micropython.heap_lock()
    try:
        for _ in range(50):
            frame()
    finally:
        micropython.heap_unlock()
""")
        board.eval("locked()")
        assert board.kinds() == set()
        assert len(board.frames("A")) == len(board.frames("B")) == 51


def test_the_firmware_gets_the_heap_that_was_asked_for():
    with SteppedBoard(boot=False, bits=32, heap_kb=60) as board:
        assert board.live_bytes() < 1024
        assert board.eval("__import__('gc').mem_free()") == pytest.approx(60 * 1024, abs=1500)
        assert 0 < board.simulation.standin_bytes < board.simulation.reserved_bytes


def test_the_flash_can_fill_up_and_lose_power_at_any_byte():
    write = "with open('/file', 'wb') as f: f.write(b'0123456789')"
    with Bare() as board:
        board.fill_flash(4)
        board.refuses(write, "OSError: .*28")
        board.fill_flash(None)
        board.cut_power_after(1 + 6)
        with pytest.raises(PowerCut):
            board.eval(write)
        assert (board.flash / "file").read_bytes() == b"012345"
        board.power_on()
        assert board.eval("open('file').read()") == "012345"


@pytest.mark.parametrize(
    ("number", "pull", "kinds"),
    [
        (5, -1, {"float"}),
        (5, "Pin.PULL_DOWN", set()),
        (4, -1, set()),
        (4, "Pin.PULL_UP", {"float"}),
    ],
)
def test_a_pull_up_sends_a_stray_high_after_bitstream(number, pull, kinds):
    with Bare(strip(pin=number)) as board:
        board.eval(f"pin = Pin({number}, Pin.OUT, {pull})")
        board.eval(f"bitstream(low({number}), 0, {LONG_T1L}, bytes(3))")
        assert board.kinds() == kinds


@pytest.mark.parametrize(
    ("access_point", "status"),
    [
        (AccessPoint("Home", "secret"), "GOT_IP"),
        (AccessPoint("Other", "secret"), "NO_AP_FOUND"),
        (AccessPoint("Home", "another"), "CONNECTING"),
        (AccessPoint("Home", "another", wrong_password_reason=AUTH_FAIL), "WRONG_PASSWORD"),
        (AccessPoint("Home", "secret", failure_reason=CONNECTION_FAIL), "WRONG_PASSWORD"),
    ],
)
def test_wifi_status_misleads_as_the_ports_does(access_point, status):
    with Bare(networks=[access_point]) as board:
        board.eval("wlan = network.WLAN(); wlan.active(True); wlan.connect('Home', 'secret')")
        assert board.eval("wlan.status()") == board.eval(f"network.STAT_{status}")
        board.simulation.set_networks({"Home": "secret"})
        assert board.eval("wlan.isconnected()")
        assert board.eval("wlan.disconnect() or wlan.status() == network.STAT_IDLE")


def test_the_first_access_point_is_joined_unless_a_scan_has_named_a_stronger_one():
    networks = [AccessPoint("Home", "secret", -85), AccessPoint("Home", "secret", -40)]
    with Bare(networks=networks) as board:
        board.eval("wlan = network.WLAN(); wlan.active(True); wlan.connect('Home', 'secret')")
        assert board.eval("wlan.status('rssi')") == -85
        before_ms = board.now_ms
        board.eval("wlan.disconnect(); best = max(wlan.scan(), key=lambda found: found[3])")
        assert board.now_ms - before_ms > 1000
        board.eval("wlan.connect('Home', 'secret', bssid=best[1])")
        assert board.eval("wlan.status('rssi')") == -40
        board.eval("wlan.disconnect(); wlan.connect('Absent', 'secret')")
        assert board.eval("wlan.scan()") == []
