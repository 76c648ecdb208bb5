"""Colours as people write them."""

import pytest
from homeassistant.exceptions import ServiceValidationError

from custom_components.ws28xx.colors import parse_color


@pytest.mark.parametrize(
    "written",
    [
        "#ff8800",
        "#FF8800",
        "ff8800",
        "0xff8800",
        "#f80",
        " #ff8800\n",
        "255,136,0",
        "255, 136, 0",
        "255 136 0",
        "rgb(255, 136, 0)",
        "[255, 136, 0]",
        [255, 136, 0],
        (255.0, 135.6, 0),
        ["255", "136", "0"],
    ],
)
def test_spellings_of_one_colour(written):
    assert parse_color(written) == (255, 136, 0)


@pytest.mark.parametrize("name", ["darkorange", "Dark Orange", "dark_orange", "dark-orange"])
def test_css_names(name):
    assert parse_color(name) == (255, 140, 0)


def test_whites_get_bluer_with_their_temperature():
    warm, neutral, cool = map(parse_color, ("warm white", "neutral white", "cool white"))
    assert warm == parse_color("2700K") == parse_color("2700 k")
    assert warm[0] == 255
    assert warm[2] < neutral[2] < cool[2]


@pytest.mark.parametrize(
    "written",
    [
        "",
        "bad",
        "reddish",
        "#ff88",
        "256,0,0",
        [1, 2],
        [1, 2, 3, 4],
        [-1, 0, 0],
        [None, 0, 0],
        [float("nan"), 0, 0],
        {"r": 1},
        True,
        1.5,
    ],
)
def test_what_is_no_colour_is_named_in_the_error(written):
    with pytest.raises(ServiceValidationError) as error:
        parse_color(written)
    assert error.value.translation_key == "bad_color"
    assert error.value.translation_placeholders == {"color": str(written)}


@pytest.mark.parametrize("what_yaml_makes_of_it", [None, 112233])
def test_an_unquoted_hex_code_gets_a_hint(what_yaml_makes_of_it):
    with pytest.raises(ServiceValidationError) as error:
        parse_color(what_yaml_makes_of_it)
    assert error.value.translation_key == "unquoted_color"
