"""The action get_hardware: the chips, pins and limits that a settings form needs."""

from ws28xx_board import fields
from ws28xx_board.hardware import chips, socs
from ws28xx_board.settings import checks, schema

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ws28xx_board.actions import Data, Steps
    from ws28xx_board.board import Board
    from ws28xx_board.fields import Fields


def get_hardware(board: "Board", request: "Fields", data: "Data") -> "Steps":
    yield None
    soc = socs.SOCS[board.soc]
    yield {
        "chips": [_describe(id, chips.CHIPS[id]) for id in sorted(chips.CHIPS)],
        "pins": socs.pins(soc.outputs),
        "risky_pins": socs.pins(soc.risky),
        "input_only_pins": socs.pins(soc.input_only),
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


def _describe(id: str, chip: chips.Chip) -> "Fields":
    has_gain = chip.traits & chips.GAIN_WORD
    return {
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
