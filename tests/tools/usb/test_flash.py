"""`ws28xx flash` and `ws28xx wifi`, through real esptool."""

import errno
import json
import random
import shutil
import termios
from pathlib import Path

import pytest

from tests.tools.usb.images import FILESYSTEM_OFFSET, OFFSETS, files_in, micropython_bin
from tests.tools.usb.stand_in_bootloader import StandInBootloader

FORMATS = Path(__file__).parents[2] / "formats"
WIFI = "--ssid", "Café 📶", "--password", "00123456"
STRIP = "--chip", "WS2812B", "--pin", "GPIO4", "--pixels", "3"
USERS_FILES = {"state.bin": b"lit", "looks/1": random.Random(2).randbytes(9000), "boot.py": b"#"}


def settings_on(chip):
    return json.loads(files_in(chip.flash)["settings.json"])


@pytest.fixture
def used_chip(chip, flash):
    flash(chip, *WIFI, *STRIP)
    files_in(chip.flash, USERS_FILES)
    chip.written.clear()
    return chip


@pytest.mark.parametrize(
    ("soc", "megabytes", "native_arch"),
    [
        ("esp32", 4, 10),
        ("esp32s2", 4, 10),
        ("esp32s3", 16, 10),
        ("esp32c3", 4, 11),
        ("esp32c6", 8, 11),
    ],
)
def test_a_bare_board_gets_micropython_firmware_and_settings(flash, soc, megabytes, native_arch):
    with StandInBootloader(soc, megabytes) as chip:
        printed = flash(chip, *WIFI, *STRIP, soc=soc)

    assert chip.flash[OFFSETS.get(soc, 0) :].startswith(micropython_bin(soc))
    files = files_in(chip.flash)
    settings = json.loads(files["settings.json"])
    assert settings["wifi"] == {"ssid": "Café 📶", "password": "00123456"}
    assert settings["strips"] == [
        {"id": 1, "name": "Strip", "chip": "ws2812b", "pin": 4, "pixels": 3, "max_current_ma": 500}
    ]
    archs = {content[2] >> 2 for name, content in files.items() if name.endswith(".mpy")}
    assert archs - {0} == {native_arch}  # 0 is plain bytecode.
    assert "ws28xx-a1b2c3.local" in printed
    assert settings["api_key"] in printed
    assert "00123456" not in printed


def test_it_asks_for_what_is_missing_and_again_after_a_mistake(chip, flash, answers):
    answers += ["ws2815", "6", "30", "13", "", "Home", "secret-word"]
    printed = flash(chip)
    assert "GPIO6 is wired to the flash chip" in printed
    settings = settings_on(chip)
    assert (settings["strips"][0]["pin"], settings["wifi"]["password"]) == (13, "secret-word")


def test_unattended_it_names_the_missing_option_and_writes_nothing(chip, flash):
    assert "--ssid" in flash(chip, status=1)
    assert "--password" in flash(chip, "--ssid", "Home", status=1)
    assert "--pin" in flash(chip, *WIFI, "--chip", "ws2815", status=1)
    assert not chip.written


def test_flashing_again_keeps_key_strips_and_looks(used_chip, flash):
    before = files_in(used_chip.flash)
    files_in(used_chip.flash, {"slot_b/junk": b"old", "slot.json": b'{"slot": "slot_b"}'})
    flash(used_chip)
    assert files_in(used_chip.flash) == before


def test_flashing_again_falls_back_on_the_last_good_settings(used_chip, flash):
    before = settings_on(used_chip)
    files_in(used_chip.flash, {"settings.json": b'{"name": "cut sh'})
    flash(used_chip)
    assert settings_on(used_chip) == before


def test_a_file_changes_only_what_it_names(used_chip, flash):
    before = settings_on(used_chip)
    Path("new.yaml").write_text("strips: [{name: Shelf, pin: 4, chip: ws2813a, pixels: 9}]")
    flash(used_chip, "--config", "new.yaml")
    strip = {"id": 1, "name": "Shelf", "pin": 4, "chip": "ws2813a", "pixels": 9}
    assert settings_on(used_chip) == before | {"strips": [strip]}


def test_it_asks_before_a_strip_or_anything_else_is_lost(used_chip, flash):
    before = bytes(used_chip.flash)
    Path("new.yaml").write_text("strips: []")
    assert "loses its strip 'Strip'" in flash(used_chip, "--config", "new.yaml", status=1)
    assert "--yes" in flash(used_chip, "--erase", *WIFI, status=1)
    assert used_chip.flash == before

    old_key = settings_on(used_chip)["api_key"]
    flash(used_chip, "--erase", "--yes", "--ssid", "Other", "--password", "")
    assert old_key.encode() not in used_chip.flash
    assert "looks/1" not in files_in(used_chip.flash)


def test_other_firmware_is_erased_only_after_a_yes(chip, flash, answers):
    chip.flash[:] = foreign = random.Random(3).randbytes(len(chip.flash))
    answers += ["", "y"]
    assert "erases everything" in flash(chip, *WIFI, *STRIP, status=1)
    assert chip.flash == foreign
    flash(chip, *WIFI, *STRIP)
    assert files_in(chip.flash, USERS_FILES).items() >= USERS_FILES.items()


@pytest.mark.parametrize("sectors", [1, 2, 4])
def test_an_interrupted_flash_loses_nothing(used_chip, flash, tmp_path, sectors):
    before = files_in(used_chip.flash)
    used_chip.sectors_until_failure = sectors
    assert "--baud 115200" in flash(used_chip, "--name", "x" * 30, status=1)
    used_chip.sectors_until_failure = None
    flash(used_chip, "--yes")
    after = files_in(used_chip.flash)
    assert after.items() >= USERS_FILES.items()
    assert json.loads(after["settings.json"]).items() >= json.loads(before["settings.json"]).items()
    assert not list((tmp_path / "state").rglob("*.json"))


def test_the_sample_of_an_interrupted_flash_is_taken_up(chip, flash, tmp_path):
    (tmp_path / "state" / "ws28xx").mkdir(parents=True)
    shutil.copy(FORMATS / "interrupted_flash_1.json", tmp_path / "state/ws28xx/246f28a1b2c3.json")
    flash(chip)
    assert settings_on(chip)["name"] == "Living room"


def test_a_failed_read_does_not_pass_for_an_empty_board(used_chip, flash):
    used_chip.reads_until_failure = 2
    assert "Talking to the board failed" in flash(used_chip, "--yes", *WIFI, status=1)
    assert not used_chip.written


@pytest.mark.parametrize(
    "command", [0x08, 0x06, 0x0F, 0xD2, 0x13], ids=["sync", "stub", "baud", "read", "hash"]
)
def test_a_pulled_cable_gets_advice(chip, flash, command):
    chip.unplugged_at = command
    assert "cable" in flash(chip, *WIFI, status=1)


@pytest.mark.parametrize(
    ("call", "error"), [("inWaiting", OSError), ("reset_input_buffer", termios.error)]
)
def test_the_systems_own_errors_from_a_lost_port_get_advice(chip, flash, monkeypatch, call, error):
    """A USB port that is gone fails in these calls, where a pty fails only in reading."""

    def fail(port):
        raise error(errno.EIO, "Input/output error")

    monkeypatch.setattr(f"serial.Serial.{call}", fail)
    assert "cable" in flash(chip, *WIFI, status=1)


def test_a_bad_flash_cell_is_found(chip, flash):
    chip.stuck_address = FILESYSTEM_OFFSET + 8
    assert "does not match" in flash(chip, *WIFI, status=1)


def test_boards_that_cannot_be_used_are_named(chip, flash):
    with StandInBootloader("esp32h2") as other:
        assert "ESP32-H2, which ws28xx does not support" in flash(other, *WIFI, status=1)
    with StandInBootloader(megabytes=2) as small:
        assert "needs 4 MB" in flash(small, *WIFI, status=1)
    assert "for an ESP32-C3, not an ESP32" in flash(chip, *WIFI, soc="esp32c3", status=1)
    chip.registers[0x3FF5A000] = 1 << 20  # FLASH_CRYPT_CNT
    assert "flash encryption" in flash(chip, *WIFI, status=1)
    assert not (chip.written or other.written or small.written)


def test_a_board_that_is_not_in_its_bootloader_gets_the_button_advice(chip, flash):
    chip.silent = True
    assert "Hold its BOOT button" in flash(chip, *WIFI, status=1)


def test_wifi_changes_the_network_and_nothing_else(used_chip, ws28xx, monkeypatch):
    before = files_in(used_chip.flash)
    monkeypatch.setenv("WS28XX_WIFI_PASSWORD", "new password")
    used_chip.console = b"Wi-Fi network not found\r\n"
    printed = ws28xx("wifi", "--port", used_chip.port, "--ssid", "Neu", "--wait", 3)

    after = files_in(used_chip.flash)
    wifi = {"ssid": "Neu", "password": "new password"}
    for name in ("settings.json", "settings.bak"):
        assert json.loads(after.pop(name)) == json.loads(before.pop(name)) | {"wifi": wifi}
    assert after == before
    assert sum(size for _, size in used_chip.written) <= 4 * 4096
    assert "needs 2.4 GHz" in printed


def test_wifi_on_a_bare_board_points_to_flash(chip, ws28xx):
    assert "Run `ws28xx flash` first" in ws28xx("wifi", "--port", chip.port, *WIFI, status=1)
    assert not chip.written
