"""A test script's start, for MicroPython: an ESP32 with no time cost and a real littlefs.

`start()` runs the shipped launcher on that filesystem, whose slots hold tiny firmware, and the
shipped system modules and update actions can be imported beside it.
"""

import json
import textwrap

from tests.support.micropython import run_micropython
from ws28xx_tools import firmware

_PRELUDE = """
import json, os, sys, vfs

class PowerCut(BaseException): pass
class Reset(BaseException): pass

class Flash:
    def __init__(self, blocks):
        self.content = bytearray(b"\\xff" * (blocks * 4096))
        self.writes_left = -1
    def readblocks(self, block, buffer, offset):
        start = block * 4096 + offset
        buffer[:] = memoryview(self.content)[start : start + len(buffer)]
    def writeblocks(self, block, buffer, offset):
        if self.writes_left == 0:
            raise PowerCut
        self.writes_left -= 1
        size = len(buffer) if self.writes_left else len(buffer) // 2  # The last write is torn.
        start = block * 4096 + offset
        self.content[start : start + size] = memoryview(buffer)[:size]
    def ioctl(self, request, block):
        if request == 6:
            self.writeblocks(block, b"\\xff" * 4096, 0)
        return {4: len(self.content) // 4096, 5: 4096}.get(request, 0)

class machine:
    PWRON_RESET, HARD_RESET, WDT_RESET = 1, 2, 3
    cause, rtc, feeds = 1, b"", 0
    def reset_cause(): return machine.cause
    def reset():
        machine.cause = machine.HARD_RESET
        raise Reset
    class WDT:
        def __init__(self, timeout): pass
        def feed(self): machine.feeds += 1
    class RTC:
        def memory(self, data=None):
            if data is None:
                return machine.rtc
            machine.rtc = bytes(data)

class network:
    STA_IF, STAT_GOT_IP, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = 0, 1010, 201, 202
    calls, trouble, trying = [], 0, False
    def hostname(name): network.calls.append(name)
    class WLAN:
        PM_NONE = 0
        def __init__(self, interface): pass
        def active(self, on=True): return True
        def config(self, name=None, pm=None):
            return b"\\2\\0\\0\\xa1\\xb2\\xc3" if name else network.calls.append(["pm", pm])
        def connect(self, ssid, key):
            if network.trying:
                raise RuntimeError("Wifi Unknown Error 0x0102")
            network.trying = True
            network.calls.append([ssid, key])
        def disconnect(self): network.trying = False
        def status(self, name=None):
            return -50 if name else network.trouble or (1010 if network.trying else 1001)
        def isconnected(self): return self.status() == 1010
        def ifconfig(self): return ("192.0.2.7",)

class esp32:
    HEAP_DATA = 4
    def idf_heap_info(capabilities): return [(100_000, 60_000, 0, 60_000)]

class time:
    now_ms = 0
    def ticks_ms(): return time.now_ms % 2**30
    def ticks_add(ticks, delta): return (ticks + delta) % 2**30
    def ticks_diff(end, start): return (end - start + 2**29) % 2**30 - 2**29
    def sleep(seconds): time.now_ms += 1000 * seconds

class asyncio:
    def create_task(task): return task

    def sleep_ms(duration):
        time.now_ms += duration
        yield

sys.modules.update(esp32=esp32, machine=machine, network=network, time=time, asyncio=asyncio)
flash = Flash(48)
vfs.VfsLfs2.mkfs(flash)

def mount():
    vfs.mount(vfs.VfsLfs2(flash), "/flash")
    os.chdir("/flash")

def power_cycle():
    machine.cause, machine.rtc, flash.writes_left = machine.PWRON_RESET, b"", -1
    vfs.umount("/flash")
    mount()

def put(path, content):
    with open(path, "w") as file:
        file.write(content)

def install(slot, body="pass"):
    os.mkdir(slot)
    os.mkdir(slot + "/ws28xx_board")
    put(slot + "/ws28xx_board/app.py", "def main(crash, on_trial):\\n"
        f" import __main__; __main__.started = [{repr(slot)}, crash, on_trial]\\n"
        f" {body}\\n raise SystemExit")

def start():
    # Gives [slot, crash, on_trial] of the firmware that ran, and leaves that slot on sys.path.
    global started
    started = None
    shipped = {name: sys.modules.pop(name) for name in list(sys.modules) if "ws28xx" in name}
    path = [entry for entry in sys.path if not entry.startswith("slot_")]
    sys.path[:] = [""]
    try:
        exec(LAUNCHER, {})
    except (Reset, SystemExit):
        pass
    finally:
        __import__("gc").threshold(-1)
        sys.path[:] = path + sys.path[:1]
        for name in [name for name in sys.modules if "ws28xx" in name]:
            del sys.modules[name]
        sys.modules.update(shipped)
    return started

def result(value):
    print("\\n" + json.dumps(value))

mount()
"""


def run(code):
    """Run `code` after the prelude, on 32 bits. Give what it passed to `result`."""
    launcher = f"LAUNCHER = compile({firmware.LAUNCHER.read_text()!r}, 'main.py', 'exec')"
    printed = run_micropython(f"{_PRELUDE}\n{launcher}\n{textwrap.dedent(code)}", 32, heap_kb=4096)
    return json.loads(printed.splitlines()[-1])
