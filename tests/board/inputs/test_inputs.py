"""Buttons, switches and motion sensors, from their pins to the chips, with no network."""

import numpy as np
import pytest

from tests.support.board_base import strip
from tests.support.stepped_board import TICKS_PERIOD, SteppedBoard
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate

PIN, OTHER_PIN = 18, 19
CLOSED, OPEN = 0, None
WHITE, DARK = (255, 255, 255), (0, 0, 0)


def wired(kind, pin=PIN, **more):
    return {"name": f"On {pin}", "kind": kind, "pin": pin, "light": "Strip"} | more


def board_with(*inputs, bits=32, more=None, **options):
    settings = {"strips": [strip(gamma=1, **(more or {}))], "inputs": list(inputs)}
    return SteppedBoard(settings, bits=bits, **options)


def bouncing(level, after_ms):
    other = OPEN if level == CLOSED else CLOSED
    return [(PIN, level, after_ms), (PIN, other, 1), (PIN, level, 1)]


def press(board, *durations_ms, then_ms=800, after_ms=0):
    """Closed for the first duration, open for the second, and so on. The contact bounces."""
    changes = bouncing(CLOSED, after_ms)
    for index, duration_ms in enumerate(durations_ms):
        changes += bouncing(CLOSED if index % 2 else OPEN, duration_ms)
    board.simulation.drive_pins(*changes)
    return board.advance(after_ms + sum(durations_ms) + then_ms)


def put(board, level, pin=PIN, then_ms=400):
    board.simulation.drive_pins((pin, level, 0))
    return board.advance(then_ms)


def events(board):
    return board.eval("[it.value for it in board.panel._news]")


def shown(board):
    return board.pixels()[0]


def test_a_press_toggles_across_a_wrap_of_the_clock():
    with board_with(wired("button"), ticks_ms=TICKS_PERIOD - 100) as board:
        assert press(board, 90, then_ms=60)[-1].levels.any(), "without waiting for a second press"
        board.advance(700)
        assert shown(board) == WHITE
        press(board, 90)
        assert shown(board) == DARK
        assert events(board) == ["press_end"] * 2


def test_a_double_press_steps_through_the_looks_and_never_dips():
    with board_with(wired("button")) as board:
        for name, rgb in (("A", [255, 0, 0]), ("B", [0, 0, 255])):
            board.set_light("Strip", on=True, rgb=rgb, transition_ms=0)
            board.action("save_look", light="Strip", name=name)
        for expected in ((255, 0, 0), (0, 0, 255)):
            frames = press(board, 80, 150, 80)
            assert shown(board) == expected
            assert min(sum(frame.pixels[0]) for frame in frames) > 250
        press(board, 80)
        assert shown(board) == DARK
        assert events(board) == ["multi_press_end", "multi_press_end", "press_end"]


def test_a_hold_dims_smoothly_each_way_in_turn_and_stays_where_it_is_let_go():
    with board_with(wired("button")) as board:
        level = 0
        for duration_ms, sign, expected in ((3700, 1, 200), (1300, -1, 150), (9000, 1, 255)):
            levels = [level] + [frame.pixels[0][0] for frame in press(board, duration_ms)]
            steps = sign * np.diff(levels)
            assert steps.min() >= -1 and steps.max() <= 3
            level = levels[-1]
            assert level == board.reports()["Strip"].brightness == pytest.approx(expected, abs=4)
        press(board, 9000)
        assert shown(board) == (1, 1, 1)
        assert events(board) == ["long_press_start", "long_press_end"] * 4


def test_noise_is_no_press_and_neither_is_a_button_that_was_down_at_power_on():
    with board_with(wired("button")) as board:
        for duration_ms in (0, 1, 5, 12):
            board.simulation.drive_pins((PIN, CLOSED, 7), (PIN, OPEN, duration_ms))
            board.advance(300)
        board.simulation.drive_pins((PIN, CLOSED, 0))
        assert events(board) == []
        board.power_cut()
        board.advance(1000)
        put(board, OPEN, then_ms=1000)
        assert (events(board), shown(board)) == ([], DARK)


def test_no_press_is_lost_or_doubled_in_frames_that_are_longer_than_it():
    long_strip = {"pixels": 3000, "route": "bitstream"}
    with board_with(wired("button", light=None), bits=64, more=long_strip, history=4) as board:
        board.set_light("Strip", on=True, effect="Colorloop")
        first, second = board.advance(300)[-2:]
        assert second.time_ms - first.time_ms > 85
        for after_ms in range(0, 90, 9):
            press(board, 40, after_ms=after_ms, then_ms=600)
        press(board, 120, 150, 120)
        assert events(board) == ["press_end"] * 10 + ["multi_press_end"]


@pytest.mark.parametrize(("kind", "after_opening"), [("switch", DARK), ("two_way_switch", WHITE)])
def test_a_switch_beside_other_commands(kind, after_opening):
    with board_with(wired(kind)) as board:
        put(board, CLOSED)
        assert shown(board) == WHITE
        board.set_light("Strip", on=False)
        board.advance(5000)
        board.power_cut()
        board.advance(500)
        assert shown(board) == DARK
        put(board, OPEN)
        assert shown(board) == after_opening


def test_motion_lights_from_its_end_until_all_sensors_have_been_clear():
    sensors = wired("motion", timeout_s=2), wired("motion", OTHER_PIN, timeout_s=2, inverted=True)
    with board_with(sensors[0] | {"on_off": "wipe_back"}, sensors[1]) as board:
        board.advance(50)
        pixels = put(board, 1, then_ms=150)[-1].pixels
        assert (pixels[0], pixels[-1]) == (DARK, WHITE)
        put(board, 0)
        put(board, 0, OTHER_PIN, then_ms=4000)
        put(board, 1, OTHER_PIN, then_ms=1000)
        board.action(
            "set_settings", settings=board.action("get_settings")["settings"] | {"name": "X"}
        )
        board.advance(900)
        assert board.pixels() == [WHITE] * 8
        board.advance(500)
        assert board.pixels() == [DARK] * 8


def test_motion_leaves_on_what_somebody_turned_on_but_not_what_a_power_cut_left():
    with board_with(wired("motion", timeout_s=1)) as board:
        board.advance(50)
        board.set_light("Strip", on=True)
        put(board, 1)
        put(board, 0, then_ms=5000)
        assert shown(board) == WHITE
        board.power_cut()
        board.advance(800)
        assert shown(board) == WHITE
        board.advance(800)
        assert shown(board) == DARK


def test_watching_the_pins_makes_no_garbage():
    with board_with(wired("button"), wired("motion", OTHER_PIN)) as board:
        put(board, 1, OTHER_PIN, then_ms=6000)
        board.eval(
            "import micropython\n"
            "def locked():\n"
            "    micropython.heap_lock()\n"
            "    try:\n"
            "        return board.tick()\n"
            "    finally:\n"
            "        micropython.heap_unlock()"
        )
        board.simulation.drive_pins((PIN, CLOSED, 0))
        assert board.eval("locked()") <= 10


def test_an_input_outlives_its_light_and_its_pin_can_become_a_strips():
    with board_with(wired("button")) as board:
        settings = board.action("get_settings")["settings"] | {"strips": [strip("New", 5)]}
        stored = board.action("set_settings", settings=settings)["settings"]
        assert stored["inputs"] == [{"id": 2, "name": "On 18", "kind": "button", "pin": PIN}]
        press(board, 90)
        assert (events(board), shown(board)) == (["press_end"], DARK)
        settings = {"strips": [strip("New", PIN)], "inputs": []}
        assert "inputs" not in board.action("set_settings", settings=settings)["settings"]
        board.set_light("New", on=True)
        assert board.advance(400)[-1].pixels == [WHITE] * 8


@pytest.mark.parametrize(
    ("change", "key", "reason"),
    [
        ({"pin": 4}, "pin", "GPIO4 is already used by 'Strip'"),
        ({"pin": 13}, "pin", "GPIO13 is already used by 'Strip'"),
        ({"pin": PIN}, "pin", "GPIO18 is already used by 'On 18'"),
        ({"pin": 6}, "pin", "wired to the flash chip"),
        ({"pin": 24}, "pin", "an ESP32 has no GPIO24"),
        ({"name": "on 18"}, "name", "another input has that name"),
        ({"kind": "knob"}, "kind", "is not one of: button, switch"),
        ({"light": "Attic"}, "light", "there is no light 'Attic'"),
        ({"light": 99}, "light", "there is no light '99'"),
        ({"timeout_s": 5}, "timeout_s", "is for a motion sensor"),
    ],
)
def test_a_mistake_is_named(change, key, reason):
    inputs = [wired("button"), wired("switch", OTHER_PIN) | change]
    with pytest.raises(Refusal, match=reason) as refused:
        validate({"strips": [strip(relay={"pin": 13})], "inputs": inputs}, "esp32")
    assert refused.value.path == ("inputs", 1, key)


def test_a_file_keeps_its_inputs_ids_and_is_warned_of_a_missing_pull_up():
    file = {"strips": [strip()], "inputs": [wired("button", 34)]}
    first, warnings = validate(file, "esp32")
    assert "GPIO34 has no resistor" in warnings[0]
    file["inputs"].insert(0, wired("motion"))
    assert [it["id"] for it in validate(file, "esp32", first)[0]["inputs"]] == [3, 2]
