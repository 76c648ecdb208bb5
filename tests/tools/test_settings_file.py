"""Settings files as people and their editors write them."""

import json
import random
import unicodedata
from pathlib import Path

import pytest

from ws28xx_tools import settings_file
from ws28xx_tools.errors import UserError

SAMPLES = Path(__file__).parent / "samples"
YAML = (SAMPLES / "settings.yaml").read_text(encoding="utf-8")
JSON = (SAMPLES / "settings.json").read_text(encoding="utf-8")


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "settings.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return settings_file.load(path, "esp32")

    return load


def test_a_backup_is_named_as_one(load):
    with pytest.raises(UserError, match="`ws28xx restore` takes it"):
        load((SAMPLES.parents[1] / "formats" / "backup_1.json").read_bytes())


def test_yaml_as_people_write_it_means_the_same_as_strict_json(load):
    expected = json.loads(JSON) | {"format": 1, "next_id": 4}
    shelf, stairs = expected["strips"]
    shelf["id"], stairs["id"], stairs["segments"][0]["id"] = 1, 2, 3
    assert load(YAML) == load(JSON) == expected


@pytest.mark.parametrize("sample", [YAML, JSON], ids=["yaml", "json"])
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("utf-32"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: f"```yaml\n{text}```\n",
        lambda text: text.replace("  ", "\xa0\xa0").replace("wifi:", "wifi:\xa0"),
        lambda text: text.replace("Salón de", unicodedata.normalize("NFD", "Salón\xa0de")),
    ],
)
def test_however_it_was_saved(load, sample, saved):
    assert load(saved(sample)) == load(sample)


def test_json_with_tabs_comments_and_escaped_emoji(load):
    text = "// mine\n" + json.dumps({"name": "Tree 🎄", "wifi": {"ssid": "📶"}}, indent="\t")
    settings = load(text)
    assert (settings["name"], settings["wifi"]["ssid"]) == ("Tree 🎄", "📶")


@pytest.mark.parametrize("typed", ["00123456", "no", "1e100000", "12:34:56", "0x1234_5", "1.50"])
def test_text_stays_text(load, typed):
    settings = load(f"name: {typed}\nwifi:\n  ssid: {typed}\n  password: {typed}")
    assert settings["name"] == settings["wifi"]["ssid"] == settings["wifi"]["password"] == typed


def test_a_doubtful_network_name_is_kept_with_a_warning(load, capsys):
    assert load("wifi:\n  ssid: My\xa0net")["wifi"]["ssid"] == "My\xa0net"
    assert "line 2: This has a no-break space" in capsys.readouterr().err


def test_anchors_and_merges(load):
    text = "strips:\n- &a {name: A, pin: 4, chip: ws2815, pixels: 9}\n- {<<: *a, name: B, pin: 13}"
    first, second = load(text)["strips"]
    assert second == first | {"id": 2, "name": "B", "pin": 13}


@pytest.mark.parametrize(
    ("sample", "right", "wrong", "complaint"),
    [
        (YAML, "pixels: 60", "pixles: 60", "line 11: .*'pixles'. Did you mean 'pixels'"),
        (JSON, '"inverted"', '"invert"', "line 14: .*Did you mean 'inverted'"),
        (YAML, "ddp: false", "dpp:", "line 6: .*Did you mean 'ddp'"),
        (YAML, "name: Shelf", "Name: Shelf", "line 8: .*Did you mean 'name'"),
        (YAML, "WS2812B", "WS2812", "line 10: .*Did you mean 'ws2812b'"),
        (YAML, "pin: 18", "pin: 7", "line 17: Strip 'Stairs': GPIO7 is wired to the flash"),
        (YAML, "    pin: 18\n", "", "line 16: Strip 'Stairs': pin is missing"),
        (YAML, "gamma: 2.2", "pin: 5", "line 12: 'pin' is given twice"),
        (YAML, "gamma: 2.2", "gamma: 2,2", "line 12: .*must be a number"),
        (YAML, "  ssid", "\tssid", "line 4: .*tab"),
        (YAML, "00123456", "#hunter22", "line 5: Put the password in quotes"),
        (YAML, "00123456", "!secret hunter22", "line 5: Tags such as !secret"),
        (YAML, "00123456", "*hunter22", "line 5: Not valid YAML"),
        (YAML, "00123456", "hunter22: x", "line 5: Not valid YAML"),
        (YAML, "00123456", "“hunter22”", "line 5: These are curly quotes"),
        (YAML, "00123456", "hunter22\0", "line 5: .*control character"),
        (YAML, "[3, 17]", "&loop [*loop]", "line 14: .*nested"),
        (JSON, "Zoë", "\\ud83c", "line 2: .*half a character"),
    ],
    ids=lambda value: value[:16],
)
def test_a_mistake_is_named_with_its_line(load, sample, right, wrong, complaint):
    with pytest.raises(UserError, match=complaint) as caught:
        load(sample.replace(right, wrong))
    assert "hunter22" not in str(caught.value)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (YAML.encode("cp1252"), "line 2: This is not UTF-8"),
        ("# nothing\n", "is empty"),
        ("- a\n- list\n", "not a settings file"),
        ("a: " + "[" * 5000, "nested too deeply"),
    ],
    ids=range(4),
)
def test_a_file_that_is_not_settings(load, content, complaint):
    with pytest.raises(UserError, match=complaint):
        load(content)


def test_a_missing_file(tmp_path):
    with pytest.raises(UserError, match="Cannot read"):
        settings_file.load(tmp_path / "absent.yaml", "esp32")


def test_mangled_files_load_or_are_refused_and_never_crash(load):
    chance = random.Random(5)
    pieces = [*"{}[]:,-&*!|>'\"#%?\\\n\t 9", "<<: ", "\\U99999999", "~", "---\n", "? ", "1e999"]
    outcomes = set()
    for _ in range(600):
        text = chance.choice([YAML, JSON])
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(pieces) + text[at + chance.randint(0, 6) :]
        try:
            outcomes.add(load(text)["format"])
        except UserError as error:
            outcomes.add("settings.txt" in str(error) and "refused")
    assert outcomes == {1, "refused"}
