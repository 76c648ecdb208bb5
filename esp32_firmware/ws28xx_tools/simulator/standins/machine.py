"""`machine`, after machine_pin.c, machine_bitstream.c, machine_wdt.c and modmachine.c."""

import micropython
from micropython import const

from . import clock, contacts, kinds, link, memory, remote, soc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from viper import ptr8

PWRON_RESET = 1
HARD_RESET = 2
WDT_RESET = 3
DEEPSLEEP_RESET = 4
SOFT_RESET = 5

_OUTPUT_MODE = const(2)
_RMT_DRIVER_BYTES = const(720)  # a channel, its queues and its encoder

# A byte for each pin: its output register, and who drives it.
_HIGH = const(1)
_BY_REGISTER = const(2)
_pads = bytearray(49)
_pulls = bytearray(49)  # each one's `Pin.PULL_` flags, and _PULL_SET once they have been given
_PULL_SET = const(4)


def pin_number(pin: "Any") -> int:
    if isinstance(pin, Pin):
        return pin.number
    if isinstance(pin, int):
        for number in soc.pins:
            if number == pin:
                return number
    raise ValueError("invalid pin")


def _set_pad(number: int, state: int) -> None:
    if state & _BY_REGISTER:
        link.send(kinds.DRIVE, 0, number, state & _HIGH)
    _pads[number] = state


def take_pad(number: int) -> None:
    """Route a peripheral to the pin, so that its output register no longer counts."""
    _pads[number] &= _HIGH


def register_drives(number: int) -> bool:
    return bool(_pads[number] & _BY_REGISTER)


class Pin:
    IN = 1
    OUT = 3
    OPEN_DRAIN = 7
    PULL_DOWN = 1
    PULL_UP = 2
    IRQ_RISING = contacts.RISING
    IRQ_FALLING = contacts.FALLING
    DRIVE_0 = 0
    DRIVE_1 = 1
    DRIVE_2 = 2
    DRIVE_3 = 3

    def __init__(self, pin: object, *args: "Any", **options: "Any") -> None:
        self.number = pin_number(pin)
        if args or options:
            self.init(*args, **options)

    def init(
        self,
        mode: "int | None" = None,
        pull: "int | None" = -1,
        *,
        value: object = None,
        drive: "int | None" = None,
        hold: object = None,
    ) -> None:
        number = self.number
        if value is not None:
            self.value(value)
        if pull != -1:
            _pulls[number] = _PULL_SET | (pull or 0)
        contacts.pulled_up[number] = _pulled_up(number)
        if mode is None:
            return
        if not mode & _OUTPUT_MODE:
            take_pad(number)
            link.send(kinds.RELEASE, 0, number)
            contacts.watch()
        elif number >= soc.first_input_only_pin:
            raise ValueError("pin can only be input")
        else:
            _set_pad(number, _pads[number] | _BY_REGISTER)

    def value(self, level: object = ...) -> "int | None":
        state = _pads[self.number]
        if level is ...:
            return state & _HIGH if state & _BY_REGISTER else contacts.level(self.number)
        _set_pad(self.number, state & _BY_REGISTER | bool(level))
        return None

    __call__ = value

    def irq(self, handler: "Any" = None, trigger: int = IRQ_RISING | IRQ_FALLING) -> None:
        contacts.set_handler(self.number, handler, self, trigger)

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


@micropython.viper
def _count_ones(source: ptr8, length: int) -> int:
    ones = 0
    for index in range(length):
        byte = source[index]
        while byte:
            byte &= byte - 1
            ones += 1
    return ones


def _byte_length(data: "Any") -> int:
    if type(data) is bytearray or type(data) is bytes:
        return len(data)
    if isinstance(data, memoryview) and hasattr(data, "itemsize"):
        return len(data) * data.itemsize
    return len(bytes(memoryview(data)))


def _pulled_up(number: int) -> bool:
    if _pulls[number]:
        return bool(_pulls[number] & Pin.PULL_UP)
    for pulled_up in soc.pulled_up_pins:  # noqa: SIM110 (any() would allocate)
        if pulled_up == number:
            return True
    return False


def take_rmt_driver() -> int:
    driver = memory.take(_RMT_DRIVER_BYTES)
    if not driver:
        print("E rmt: rmt_new_tx_channel: no mem for tx channel")
    return driver


def bitstream(pin: object, encoding: int, timing: "Any", data: "Any") -> None:
    number = pin_number(pin)
    length = _byte_length(data)
    if encoding != 0:
        raise ValueError("encoding")
    if len(timing) != 4:
        raise ValueError(f"requested length 4 but object has length {len(timing)}")
    driver = take_rmt_driver() if soc.bitstream_uses_rmt else 0
    channel = soc.claim_channel(soc.block_symbols) if driver else 0
    if not channel:
        link.send(kinds.BIT_BANGED, 0, number)
    t0h, t0l, t1h, t1l = timing
    t0h -= t0h % soc.bitstream_tick_ns
    t0l -= t0l % soc.bitstream_tick_ns
    t1h -= t1h % soc.bitstream_tick_ns
    t1l -= t1l % soc.bitstream_tick_ns
    ones = _count_ones(data, length)
    wire_ns = ones * (t1h + t1l) + (8 * length - ones) * (t0h + t0l)
    started = link.send_timing(number, length, t0h, t0l, t1h, t1l)
    link.write(data, length)
    clock.sleep_us((wire_ns + 999) // 1000 - clock.ticks_diff(clock.ticks_us(), started))
    soc.release_channel(channel)
    memory.give(driver)
    if channel and _pulled_up(number):  # The pin floats for some 40 µs as its channel is deleted.
        link.send(kinds.PULLED_UP, 0, number)
    _set_pad(number, _pads[number] | _BY_REGISTER)


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if id != 0:
            raise ValueError
        if timeout <= 0:
            raise ValueError("WDT timeout too short")
        WDT.timeout_ms = timeout  # there is one watchdog, however many objects
        self.feed()

    timeout_ms = 0

    def feed(self) -> None:
        link.send(kinds.WATCHDOG, 0, 0, WDT.timeout_ms)
        remote.answer_if_asked()


class RTC:
    def memory(self, data: "Any" = None) -> "bytes | None":
        if data is None:
            return soc.rtc_memory
        if len(data) > 2048:
            raise ValueError("buffer too long")
        soc.rtc_memory = data.encode() if isinstance(data, str) else bytes(data)
        link.send(kinds.RTC_MEMORY, len(soc.rtc_memory))
        link.write(soc.rtc_memory, len(soc.rtc_memory))
        return None


def reset() -> None:
    link.send(kinds.RESET)
    link.halt()


def reset_cause() -> int:
    return soc.reset_cause


def unique_id() -> bytes:
    return soc.mac


def idle() -> None:
    clock.sleep_us(10)
