"""Installed as main.py: picks one of the two firmware slots and starts it.

An update never replaces this file, so it imports nothing from the firmware but `app.main`.

slot.json names the `slot` that is known to work. With `next`, that other slot gets one trial: the
marker is rewritten first, so any restart before the firmware confirms itself is a rollback.
`spare` says that the other slot holds working firmware, and `failed` that it was given up.

RTC memory outlives a restart but not a power cut. Its first byte counts the starts since the
firmware last ran steadily, and a traceback may follow. A restart on purpose empties it.
"""

import gc
import io
import json
import os
import sys
import time

import machine
import micropython

if "unclaimed.json" in os.listdir():
    micropython.kbd_intr(-1)  # The installer page's requests hold the byte of Ctrl-C.


def choose_slot(stuck: bool) -> "tuple[str, bool]":
    """Return the slot to start, and whether it is on trial."""
    try:
        with open("slot.json") as file:
            marker = json.load(file)
        slot = marker["slot"]
        other = {"slot_a": "slot_b", "slot_b": "slot_a"}[slot]
    except Exception:
        return "slot_a" if "slot_a" in os.listdir() else "slot_b", False  # A slot is never partial.
    trial = marker.get("next") == other
    if trial or (stuck and marker.get("spare")):
        good, doubted = (slot, other) if trial else (other, slot)
        try:
            with open("slot.tmp", "w") as file:
                json.dump({"format": 1, "slot": good, "failed": doubted}, file)
            os.rename("slot.tmp", "slot.json")
            return other, trial
        except OSError as error:
            print("Cannot switch firmware:", error)
    if stuck:
        print("The firmware keeps failing; next try in 5 minutes")
        time.sleep(300)
    return slot, False


def prepare() -> "tuple[str, bool]":
    """Put a slot on the path. Return why the last run ended, if it crashed, and the trial flag."""
    cause = machine.reset_cause()
    note = machine.RTC().memory() if cause in (machine.HARD_RESET, machine.WDT_RESET) else b""
    crash = ""
    if note and cause == machine.WDT_RESET:  # With no note, it was esptool that used it.
        crash = "The firmware hung, and the watchdog restarted the board"
    elif note:
        crash = "".join(chr(byte) for byte in note[1:] if byte < 128) or "The chip panicked"
    starts = note[0] if note else 0
    slot, trial = choose_slot(starts >= 3)
    machine.RTC().memory(bytes([min(starts, 3) + 1]))
    machine.WDT(timeout=30000)
    sys.path.insert(0, slot)
    return crash, trial


arguments = prepare()
del globals()["choose_slot"], globals()["prepare"]  # to free their memory
# Collecting often packs the modules together. Otherwise they end up spread among the garbage of
# their loading, and no large block is left. The firmware relaxes this once it is up.
gc.threshold(2048)
try:
    from ws28xx_board import app

    app.main(*arguments)
except KeyboardInterrupt:
    machine.RTC().memory(b"")  # Ctrl-C is no crash.
    raise
except Exception as error:
    try:
        sys.print_exception(error)
        trace = io.BytesIO()
        sys.print_exception(error, trace)
        machine.RTC().memory(machine.RTC().memory()[:1] + trace.getvalue()[-600:])
    except MemoryError:
        pass
machine.reset()
