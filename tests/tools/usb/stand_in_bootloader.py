"""An ESP32's ROM bootloader and flasher stub on a pty, after Espressif's serial protocol manual."""

import hashlib
import os
import select
import struct
import termios
import threading
import time
import tty
import zlib

from serial.tools.list_ports_common import ListPortInfo

MAC = bytes.fromhex("246f28a1b2c3")
SECTOR = 4096
C3_REVISION_WORD = 0x60008850

# id in the security info, or else the magic word; SPI base; its USR2 and W0; the MAC's eFuse word
CHIPS = {
    "esp32": (None, 0x00F01D83, 0x3FF42000, 0x24, 0x80, 0x3FF5A004),
    "esp32s2": (None, 0x000007C6, 0x3F402000, 0x20, 0x58, 0x3F41A044),
    "esp32s3": (9, 0, 0x60002000, 0x20, 0x58, 0x60007044),
    "esp32c3": (5, 0, 0x60002000, 0x20, 0x58, 0x60008844),
    "esp32c6": (13, 0, 0x60003000, 0x20, 0x58, 0x600B0844),
    "esp32h2": (16, 0, 0x60003000, 0x20, 0x58, 0x600B0844),
}


class StandInBootloader:
    """`port` is its device. Faults: `silent`, `sectors_until_failure`, `reads_until_failure`,
    `stuck_address` and `unplugged_at`, a command's number. `console` is what the firmware prints
    once the port is back at 115200 baud.
    """

    def __init__(self, soc="esp32", megabytes=4):
        self.flash = bytearray(b"\xff") * (megabytes << 20)
        self.written = []  # (offset, size)
        self.console = b""
        self.silent = False
        self.unplugged_at = None
        self.sectors_until_failure = self.reads_until_failure = self.stuck_address = None
        self._chip_id, magic, self._spi, self._usr2, self._w0, mac_word = CHIPS[soc]
        self.registers = {
            0x40001000: magic,
            mac_word: int.from_bytes(MAC[2:]),
            mac_word + 4: int.from_bytes(MAC[:2]),
        }
        if soc == "esp32c3":
            self.registers[C3_REVISION_WORD] = 4 << 18  # v0.4
        self._stub = self._stopping = self._fast = False
        self._pending = b""
        self._open_port()
        self._thread = threading.Thread(target=self._serve)

    def _open_port(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.port = os.ttyname(self._slave)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stopping = True
        self._thread.join()
        os.close(self._slave)

    def _serve(self):
        try:
            while not self._stopping and self._take_turn():
                pass
        finally:
            os.close(self._master)

    def _take_turn(self):
        """False if the cable comes out."""
        was_fast, self._fast = self._fast, termios.tcgetattr(self._slave)[4] != termios.B115200
        if was_fast and not self._fast:  # A pty has no reset line, so this stands for it.
            self._restart()
        asked = select.select([self._master], [], [], 0.02)[0]
        return not asked or self._receive(os.read(self._master, 65536))

    def _restart(self):
        os.write(self._master, self.console)

    def _receive(self, data):
        *frames, self._pending = (self._pending + data).split(b"\xc0")
        for frame in frames:
            packet = frame.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb")
            if len(packet) < 8 or self.silent:  # Shorter ones acknowledge a read.
                continue
            if packet[1] == self.unplugged_at:
                return False
            self._obey(packet[1], packet[8:], int.from_bytes(packet[4:8], "little"))
        return True

    def _send(self, packet):
        frame = b"\xc0" + packet.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc")
        self._write(frame + b"\xc0")

    def _write(self, frame):
        while frame:
            frame = frame[os.write(self._master, frame) :]

    def _obey(self, command, data, checksum):
        def answer(value=0, body=b"", error=0):
            body += bytes([bool(error), error]) + (b"" if self._stub else b"\0\0")
            self._send(struct.pack("<BBHI", 1, command, len(body), value) + body)

        words = struct.unpack_from("<4I", data.ljust(16, b"\0"))
        match command:
            case 0x08:  # sync, which follows a reset
                self._stub = False
                for _ in range(8):
                    answer(0x20120707)
            case 0x0A:
                answer(self.registers.get(words[0], 0))
            case 0x09:
                self._write_register(*words[:2])
                answer()
            case 0x14 if self._chip_id is not None:
                answer(body=bytes(12) + struct.pack("<II", self._chip_id, 0))
            case 0x04 | 0x05 | 0x07 | 0x0B | 0x0D | 0x0F | 0x12:
                answer()
            case 0x06:  # run the stub
                answer()
                self._stub = True
                self._send(b"OHAI")
            case 0x02 | 0x10:  # begin a write, plain or compressed
                self._unpack = zlib.decompressobj().decompress if command == 0x10 else bytes
                self._position, self._end = words[3], words[3] + words[0]
                self._erased_to = words[3] - words[3] % SECTOR
                self.written.append((words[3], words[0]))
                answer()
            case 0x03 | 0x11:
                for byte in data[16:]:
                    checksum ^= byte
                answer(error=0xC1 if checksum != 0xEF else self._program(data[16:]))
            case 0x13:
                answer(body=hashlib.md5(self.flash[words[0] : words[0] + words[1]]).digest())
            case 0xD0 if self._stub:
                self.flash[:] = b"\xff" * len(self.flash)
                answer()
            case 0xD2 if self._stub and self.reads_until_failure != 0:
                self.reads_until_failure = self.reads_until_failure and self.reads_until_failure - 1
                answer()
                content = bytes(self.flash[words[0] : words[0] + words[1]])
                for start in range(0, len(content), words[2]):
                    self._send(content[start : start + words[2]])
                self._send(hashlib.md5(content).digest())
            case _:
                answer(error=0x05)

    def _write_register(self, address, value):
        if address != self._spi:
            self.registers[address] = value
            return
        # An SPI command runs at once. Only JEDEC's read-id has an answer: a Winbond of this size.
        read_id = self.registers[self._spi + self._usr2] & 0xFF == 0x9F
        jedec_id = 0x40EF | (len(self.flash).bit_length() - 1) << 16
        self.registers[self._spi + self._w0] = jedec_id if read_id else 0

    def _program(self, block):
        if self.sectors_until_failure == 0:
            return 0xC4
        content = self._unpack(block)[: self._end - self._position]
        while content:
            if self._position == self._erased_to:
                self.flash[self._position : self._position + SECTOR] = b"\xff" * SECTOR
                self._erased_to += SECTOR
                if self.sectors_until_failure is not None:
                    self.sectors_until_failure -= 1
                    if not self.sectors_until_failure:
                        return 0xC4
            piece = content[: self._erased_to - self._position]
            self.flash[self._position : self._position + len(piece)] = piece
            self._position += len(piece)
            content = content[len(piece) :]
        if self.stuck_address is not None:
            self.flash[self.stuck_address] = 0
        return 0


class NativeUsbBoard(StandInBootloader):
    """A chip that is its own USB device, beside another that is not to be touched.

    MicroPython's port gives way to the bootloader's, and back, each time under a new name.
    `comports` stands in for pyserial's. Without `located`, the system tells no sockets.
    """

    def __init__(self, soc, located):
        super().__init__(soc)
        self.returns = True
        self._located = located
        self._in_micropython = self._listed = True
        self._old_ports = []

    def __exit__(self, *_):
        super().__exit__()
        for descriptor in self._old_ports:
            os.close(descriptor)

    def comports(self):
        own = self._info(self.port, 0x4001 if self._in_micropython else 0x1001, "1-2")
        return [self._info("/dev/another-board", 0x1001, "1-3"), *[own] * self._listed]

    def _info(self, name, product, socket):
        info = ListPortInfo(name, skip_link_detection=True)
        info.vid, info.pid = 0x303A, product
        info.location = f"{socket}:1.{product >> 14}" if self._located else None
        return info

    def _take_turn(self):
        if not self._in_micropython:
            return super()._take_turn()
        if select.select([self._master], [], [], 0.2)[0]:
            self._come_back(in_micropython=False)  # esptool's first words follow its reset
        elif termios.tcgetattr(self._slave)[4] == termios.B115200:  # The port is open.
            os.write(self._master, self.console)
        return True

    def _restart(self):
        if self._stub:
            self._stub = False
            self._come_back(in_micropython=True)

    def _come_back(self, in_micropython):
        self._listed = False
        os.close(self._master)
        self._old_ports.append(self._slave)  # Held, so that its name is not given out again.
        self._open_port()
        time.sleep(0.6)
        self._in_micropython, self._listed, self._fast = in_micropython, self.returns, False
