"""Importing this makes the RV32 build pass for an ESP32-C3.

These stand-ins cost next to nothing and, unlike the simulator's, check nothing. A frame takes its
true time on the wire.
"""

import gc
import os
import sys
import time

import stalls

SECRET = bytes(range(100, 132))  # Fixed, so that a client's bytes can be prepared beforehand.
frames = 0
wire = None


class Inert:
    """Takes any arguments, and has methods that do nothing."""

    IN = OUT = PULL_DOWN = PULL_UP = PM_NONE = 0

    def __init__(self, *arguments, **options):
        pass

    init = __init__

    def active(self, argument=None):
        """Unlike the above, this makes no garbage."""

    feed = value = active


class RTC:
    kept = b""

    def memory(self, data=None):
        RTC.kept = RTC.kept if data is None else data
        return RTC.kept


class WLAN(Inert):
    """Has always joined."""

    connect = Inert.__init__

    def active(self, wanted=None):
        return True

    isconnected = active

    def status(self, name=None):
        return -55 if name else network.STAT_GOT_IP

    def ifconfig(self):
        return "127.0.0.1", "255.0.0.0", "0.0.0.0", "0.0.0.0"

    def config(self, *names, **options):
        return b"\x02\x00\x00\x00\x00\x01"


class machine:
    Pin = WDT = Inert
    RTC = RTC
    PWRON_RESET, HARD_RESET, WDT_RESET, SOFT_RESET = 1, 2, 3, 5

    @staticmethod
    def reset_cause():
        return machine.PWRON_RESET

    @staticmethod
    def bitstream(pin, encoding, timing_ns, data):
        global frames, wire
        frames += 1
        wire = data
        time.sleep_us(len(data) * 10)
        stalls.frame()


class esp32:
    HEAP_DATA = 4

    @staticmethod
    def idf_heap_info(capabilities):
        return [(100_000, 60_000, 0, 60_000)]  # No block, because this heap cannot grow.


class network:
    STA_IF = 0
    STAT_GOT_IP, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = 1010, 201, 202
    WLAN = WLAN
    hostname = Inert


class system:
    machine = "QEMU with ESP32-C3"
    ilistdir = os.ilistdir
    listdir, mkdir, remove, rename, stat = os.listdir, os.mkdir, os.remove, os.rename, os.stat

    @staticmethod
    def uname():
        return system

    @staticmethod
    def urandom(count):
        return SECRET[:count]


sys.modules.update(esp32=esp32, machine=machine, network=network, os=system, socket=Inert)
gc.threshold(2048)  # as the launcher does
