"""The action get_hardware: the chips, pins and limits that a settings form needs."""

import json

from ws28xx_board import fields

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ws28xx_board.actions import Data, Steps
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def get_hardware(board: "Board", request: "Fields", data: "Data") -> "Steps":
    """Each step loads its own table."""
    yield None
    answer = _pins(board.soc)
    yield None
    answer.update(_keys_and_limits())
    yield None
    pieces = [_encoded(answer)[:-1] + b',"chips":']
    answer.clear()
    yield None
    for chip in _chips():
        pieces.append((b"," if pieces[1:] else b"[") + _encoded(chip))
        yield None
    yield tuple(pieces) + (b"]}",)


def _encoded(value: "Fields") -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _pins(soc_id: str) -> "Fields":
    from ws28xx_board.hardware import socs

    soc = socs.SOCS[soc_id]
    return {
        "pins": socs.pins(soc.outputs),
        "risky_pins": socs.pins(soc.risky),
        "input_only_pins": socs.pins(soc.input_only),
    }


def _keys_and_limits() -> "Fields":
    from ws28xx_board.settings import checks, schema

    return {
        "routes": schema.STRIP["route"][1],
        "keys": {
            "board": sorted(schema.BOARD),
            "strip": sorted(schema.STRIP),
            "segment": sorted(schema.SEGMENT),
        },
        "limits": {
            "strips": checks.MAX_STRIPS,
            "segments": checks.MAX_SEGMENTS,
            "inputs": checks.MAX_INPUTS,
            "pixels": fields.MAX_PIXELS,
            "looks": fields.MAX_LOOKS,
            "name_length": checks.MAX_NAME_LENGTH,
        },
    }


def _chips() -> "Iterator[Fields]":
    from ws28xx_board.hardware import chips
    from ws28xx_board.settings import schema

    for id in sorted(chips.CHIPS):
        chip = chips.by_id(id)
        has_gain = chip.traits & chips.GAIN_WORD
        yield {
            "id": id,
            "name": chip.name,
            "order": chip.order,
            "bits": chip.bits,
            "voltage": chip.voltage,
            "channel_ma": chip.channel_ma,
            "idle_ma": chip.idle_ma,
            "current_model": "series" if chip.traits & chips.SERIES_DIES else "sum",
            "gamma": 1 if chip.traits & chips.OWN_GAMMA else schema.USUAL_GAMMA,
            "gain_word": "first" if has_gain else "none",
            "backup_input": bool(chip.traits & chips.BACKUP_INPUT),
            "gain_ma": [centi_ma / 100 for centi_ma in chips.GAIN_CENTI_MA] if has_gain else None,
        }
