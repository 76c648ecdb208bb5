"""`machine.SPI`, after machine_hw_spi.c. It only writes, in mode 0 and with the high bit first."""

from micropython import const

from . import clock, kinds, link, machine, memory, soc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TRANSACTION_BYTES = const(4092)
_BETWEEN_TRANSACTIONS_US = const(20)  # An interrupt starts the next. An estimate.
_DRIVER_BYTES = const(1200)  # An estimate.

_pins: "list[int | None]" = [None] * 3  # by host, while it is in use
_drivers = [0] * 3


def _divider(source_hz: int, wanted_hz: int) -> int:
    """ESP-IDF takes the nearest rate."""
    below = max(1, source_hz // wanted_hz)
    nearer = source_hz // below - wanted_hz <= wanted_hz - source_hz // (below + 1)
    return below if nearer else below + 1


class SPI:
    """A host has one bus, however many objects. A new one takes it from the one before."""

    def __init__(
        self, id: int, baudrate: int = 500_000, *, sck: object, mosi: object, miso: object
    ) -> None:
        if not 1 <= id <= soc.spi_hosts:
            raise ValueError(f"SPI({id}) doesn't exist")
        if sck is not None or miso is not None:
            raise NotImplementedError("the simulator has only MOSI")
        pin = machine.pin_number(mosi)
        if pin >= soc.first_input_only_pin:
            raise OSError("invalid configuration")
        self._host = id
        self.deinit()
        source_mhz = 2000 // soc.bitstream_tick_ns
        self._slot_ps = _divider(source_mhz * 1_000_000, baudrate) * 1_000_000 // source_mhz
        _drivers[id] = memory.take(_DRIVER_BYTES)
        if not _drivers[id]:
            raise OSError("out of memory")
        _pins[id] = pin
        machine.take_pad(pin)
        link.send(kinds.DRIVE, 0, pin, 0)

    def write(self, data: "Any") -> None:
        pin = _pins[self._host]
        if pin is None:
            raise OSError("transfer on deinitialized SPI")
        if not len(data):
            raise ValueError("buffer too short")
        for start in range(0, len(data), _TRANSACTION_BYTES):
            count = min(_TRANSACTION_BYTES, len(data) - start)
            idle_level = 1 if soc.spi_may_idle_high and data[start + count - 1] else 0
            started_us = clock.ticks_us()
            if not machine.register_drives(pin):  # Pin() or bitstream() may have taken it back.
                started_us = link.send(kinds.SLOTS, count, pin, self._slot_ps, idle_level)
                link.write(memoryview(data)[start:] if start else data, count)
            busy_us = count * (self._slot_ps // 100) // 1250 + 1 + _BETWEEN_TRANSACTIONS_US
            clock.sleep_us(busy_us - clock.ticks_diff(clock.ticks_us(), started_us))

    def deinit(self) -> None:
        pin = _pins[self._host]
        if pin is not None:
            _pins[self._host] = None
            memory.give(_drivers[self._host])
            machine.take_pad(pin)
            link.send(kinds.RELEASE, 0, pin)
