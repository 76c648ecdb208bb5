"""Importing this makes the RV32 build pass for an ESP32-C3.

These stand-ins cost next to nothing and, unlike the simulator's, check nothing. A frame takes its
true time on the wire.
"""

import gc
import os
import sys
import time

SECRET = bytes(range(100, 132))  # Fixed, so that a client's bytes can be prepared beforehand.
frames = 0
wire = None


class Inert:
    """Takes any arguments, and has methods that do nothing."""

    OUT = PM_NONE = 0

    def __init__(self, *arguments, **options):
        pass

    active = feed = memory = value = __init__


class WLAN(Inert):
    def config(self, *names, **options):
        return b"\x02\x00\x00\x00\x00\x01"


class machine:
    Pin = RTC = WDT = Inert

    @staticmethod
    def bitstream(pin, encoding, timing_ns, data):
        global frames, wire
        frames += 1
        wire = data
        time.sleep_us(len(data) * 10)


class network:
    STA_IF = 0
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


sys.modules.update(machine=machine, network=network, os=system)
gc.threshold(2048)  # as the launcher does
