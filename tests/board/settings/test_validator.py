import copy
import json
import random

import pytest

from tests.support.board_base import KEY, strip
from tests.support.junk import mutated
from tests.support.micropython import run_micropython
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate


def segment(name="Left", start=0, length=4, **more):
    return {"name": name, "start": start, "length": length, **more}


EVERYTHING = {
    "name": "Living room",
    "wifi": {"ssid": "Home", "password": "hunter2hunter2"},
    "api_key": KEY,
    "ddp": True,
    "strips": [
        strip(
            "Shelf",
            color_order="rgb",
            gamma=2.5,
            white_balance=[1, 0.9, 0.8],
            reverse=True,
            skip=1,
            dead_pixels=[3],
            max_current_ma=500,
            relay={"pin": 13, "settle_ms": 100, "inverted": True},
            power_on="off",
            segments=[segment(), segment("Right", 4, 3, reverse=True)],
        ),
        strip("Cove", 14, "ws2913", gain=[1, 2, 3], gain_word="last", route="pulses"),
    ],
}


def refusal(strips, soc="esp32", **options):
    with pytest.raises(Refusal) as caught:
        validate({"strips": strips}, soc, **options)
    return caught.value


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"chip": "ws9999"}, ("chip",), "'ws9999' is not one of"),
        ({"pin": 6}, ("pin",), "GPIO6 is wired to the flash chip"),
        ({"pin": 35}, ("pin",), "GPIO35 is input-only"),
        ({"pin": 24}, ("pin",), "an ESP32 has no GPIO24"),
        ({"pin": "D4"}, ("pin",), "GPIO number"),
        ({"pin": None}, ("pin",), "pin is missing"),
        ({"pixels": 0}, ("pixels",), "from 1 to 4096"),
        ({"pixels": 4097}, ("pixels",), "from 1 to 4096"),
        ({"pixels": 1.5}, ("pixels",), "whole number"),
        ({"pixels": True}, ("pixels",), "must be a number"),
        ({"gamma": float("nan")}, ("gamma",), "must be a number"),
        ({"pixles": 3}, ("pixles",), "unknown key 'pixles'"),
        ({"color_order": "rgbw"}, ("color_order",), "letters grb"),
        ({"gain_word": "first"}, ("gain_word",), "is for a WS2913"),
        ({"chip": "ws2913", "gain": [1, 32, 1]}, ("gain",), "from 0 to 31"),
        ({"white_balance": [0, 0, 0]}, ("white_balance",), "dark"),
        ({"skip": 8}, ("skip",), "leaves none"),
        ({"dead_pixels": [8]}, ("dead_pixels",), "0 to 7"),
        ({"max_current_ma": 7}, ("max_current_ma",), "8.0 mA"),
        ({"relay": {"pin": 4}}, ("relay", "pin"), "already its data pin"),
        ({"relay": {"pin": 9}}, ("relay", "pin"), "flash chip"),
        ({"skip": 5, "segments": [segment()]}, ("segments", 0, "length"), "last position is 2"),
        ({"segments": [segment(), segment("B", 3)]}, ("segments", 1, "start"), "overlaps 'Left'"),
        ({"segments": [segment(), segment("left", 4)]}, ("segments", 1, "name"), "used twice"),
        ({"segments": [segment()] * 17}, ("segments",), "0 to 16"),
    ],
)
def test_a_mistake_is_refused_by_name(changes, path, words):
    refused = refusal([strip("Shelf") | changes])
    assert refused.path == ("strips", 0, *path)
    assert refused.message.startswith("Strip 'Shelf': ")
    assert words in refused.message


@pytest.mark.parametrize(
    ("second", "path", "words"),
    [
        (strip("B", 4), ("pin",), "GPIO4 is already used by 'A'"),
        (strip("B", 13), ("pin",), "GPIO13 is already used by 'A'"),
        (strip("a", 14), ("name",), "another strip has that name"),
        (strip("B", 14, relay={"pin": 4}), ("relay", "pin"), "data pin of 'A'"),
        (strip("B", 14, relay={"pin": 13, "inverted": True}), ("relay", "inverted"), "shares"),
    ],
)
def test_strips_that_clash_are_refused(second, path, words):
    refused = refusal([strip("A", 4, relay={"pin": 13}), second])
    assert refused.path == ("strips", 1, *path)
    assert words in refused.message


@pytest.mark.parametrize(
    ("soc", "refused", "warned", "fine"),
    [
        ("esp32", [6, 11, 34, 39], [0, 12, 16], [4, 13, 33]),
        ("esp32s2", [26, 32, 46], [0, 19, 45], [1, 21, 44]),
        ("esp32s3", [22, 26, 32], [3, 35, 46], [4, 38, 48]),
        ("esp32c3", [11, 17, 18, 19], [2, 9], [0, 10]),
        ("esp32c6", [12, 13, 24, 30], [4, 15], [0, 23]),
    ],
)
def test_each_soc_has_its_own_pins(soc, refused, warned, fine):
    for pin in refused:
        assert f"GPIO{pin}" in refusal([strip(pin=pin)], soc).message
    for pin in warned + fine:
        assert len(validate({"strips": [strip(pin=pin)]}, soc)[1]) == (pin in warned)


def test_a_channel_is_left_for_bitstream():
    refused = refusal([strip("A", 0, route="pulses"), strip("B", 1, route="pulses")], "esp32c3")
    assert refused.path == ("strips", 1, "route")


def test_too_many_pixels_are_refused_on_the_board_and_warned_of_elsewhere():
    refused = refusal([strip("Long", pixels=4000)], memory_bytes=20_000)
    assert (refused.code, refused.path) == ("no_memory", ("strips", 0, "pixels"))
    assert "4000 pixels" in refused.message
    assert "may not fit" in validate({"strips": [strip(pixels=4000)]}, "esp32")[1][-1]


def test_values_are_taken_as_people_write_them():
    written = strip(" Étagère 💡 ", "GPIO4", "WS2815-MINI", "60", color_order="GRB", power_on=False)
    assert validate({"strips": [written]}, "esp32")[0]["strips"] == [
        strip("Étagère 💡", 4, "ws2815_mini", 60, color_order="grb", power_on="off", id=1)
    ]


def test_ids_survive_renaming_rewiring_and_reordering_and_are_not_reused():
    first = [strip("A", 4, segments=[segment()]), strip("B", 13), strip("C", 14)]
    before = validate({"strips": first}, "esp32")[0]
    second = [strip("B", 18), strip("Renamed", 4, segments=[segment("Also")]), strip("New", 19)]
    after = validate({"strips": second}, "esp32", before)[0]["strips"]
    old = before["strips"]
    assert [after[0]["id"], after[1]["id"]] == [old[1]["id"], old[0]["id"]]
    assert after[1]["segments"][0]["id"] == old[0]["segments"][0]["id"]
    assert after[2]["id"] == 5


def test_settings_of_a_later_format_are_refused():
    with pytest.raises(Refusal, match="newer firmware"):
        validate({"format": 2, "unheard_of": 1}, "esp32")


@pytest.mark.parametrize(
    "raw", [{"api_key": "hunter2"}, {"wifi": {"ssid": "x", "password": "hunter2" * 10}}]
)
def test_a_refusal_never_quotes_a_secret(raw):
    with pytest.raises(Refusal) as caught:
        validate(raw, "esp32")
    assert "hunter2" not in caught.value.message


def test_mutated_settings_get_the_same_verdict_on_a_computer_and_on_a_board():
    chance = random.Random(7)
    cases = [EVERYTHING] + [mutated(EVERYTHING, chance) for _ in range(1500)]
    verdicts = []
    for raw in cases:
        untouched = copy.deepcopy(raw)
        try:
            settings = validate(raw, "esp32")[0]
            assert validate(settings, "esp32")[0] == settings
            verdicts.append(settings)
        except Refusal as refused:
            verdicts.append(list(refused.path))
        assert raw == untouched
    printed = run_micropython(
        """
import json, sys
from ws28xx_board.errors import Refusal
from ws28xx_board.settings.validate import validate
for line in sys.stdin:
    try:
        print(json.dumps(validate(json.loads(line), "esp32")[0]))
    except Refusal as refusal:
        print(json.dumps(refusal.path))
""",
        32,
        stdin="".join(json.dumps(raw, ensure_ascii=False) + "\n" for raw in cases),
    )
    assert 100 < sum(isinstance(verdict, dict) for verdict in verdicts) < 1000
    assert [json.loads(line) for line in printed.splitlines()] == verdicts
