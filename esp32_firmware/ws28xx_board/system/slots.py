"""The two firmware slots and their marker, which launcher.py describes."""

import json
import sys

from ws28xx_board.system import writing


def running() -> str:
    return "slot_b" if "slot_b" in sys.path else "slot_a"


def idle() -> str:
    return "slot_a" if "slot_b" in sys.path else "slot_b"


def mark(**fields: "str | bool") -> None:
    """Make the running slot the one that is known to work. `fields` say what the idle one is."""
    writing.write("slot.json", json.dumps(dict(fields, format=1, slot=running())).encode())


def read() -> "dict[str, object]":
    """The marker, or nothing if it is damaged."""
    return writing.read_json("slot.json")
