"""Each kind of board gets the MicroPython that it needs, over the kind of USB that it has."""

import json

import pytest

from installer import site
from tests.tools.usb.images import OFFSETS, files_in, micropython_bin
from tests.tools.usb.official_images import RELEASE, download_site
from tests.tools.usb.stand_in_bootloader import C3_REVISION_WORD, NativeUsbBoard, StandInBootloader
from ws28xx_tools.usb import merged_image
from ws28xx_tools.usb.micropython_image import Image

WIFI = "--ssid", "Home", "--password", "secret-word"
STRIP = "--chip", "ws2812b", "--pixels", "3", "--pin"

# eFuse words, from ESP-IDF's efuse tables
SINGLE_CORE = {0x3FF5A00C: 1}
PICO_V3_02 = {0x3FF5A00C: 6 << 9}
D0WDR2 = {0x3FF5A00C: 7 << 9}
S2_WITH_2_MB = {0x3F41A050: 1 << 28}
S3_WITH_8_MB = {0x60007054: 1 << 3}
S3_WITH_2_MB = {0x60007054: 2 << 3}


@pytest.fixture(scope="module")
def official():
    return download_site()


@pytest.fixture
def download_and_flash(ws28xx):
    def run(chip, *words, status=0):
        return ws28xx("flash", "--port", chip.port, "--wait", 0, *WIFI, *words, status=status)

    return run


@pytest.mark.parametrize(
    ("soc", "efuses", "board"),
    [
        ("esp32", {}, "ESP32_GENERIC"),
        ("esp32s2", S2_WITH_2_MB, "ESP32_GENERIC_S2"),
        ("esp32s3", S3_WITH_2_MB, "ESP32_GENERIC_S3"),
        ("esp32s3", S3_WITH_8_MB, "ESP32_GENERIC_S3-SPIRAM_OCT"),
        ("esp32c3", {}, "ESP32_GENERIC_C3"),
        ("esp32c6", {}, "ESP32_GENERIC_C6"),
    ],
)
def test_the_official_images(official, download_and_flash, monkeypatch, soc, efuses, board):
    monkeypatch.setenv("WS28XX_MICROPYTHON_URL", official.as_uri())
    with StandInBootloader(soc) as chip:
        chip.registers |= efuses
        printed = download_and_flash(chip)
    assert "Warning" not in printed
    image = (official / f"{board}-{RELEASE}.bin").read_bytes()
    assert chip.flash[OFFSETS.get(soc, 0) :].startswith(image)
    assert json.loads(files_in(chip.flash)["settings.json"])["api_key"] in printed


def test_an_early_c3_is_not_blamed_on_the_cable(official, download_and_flash, monkeypatch):
    monkeypatch.setenv("WS28XX_MICROPYTHON_URL", official.as_uri())
    with StandInBootloader("esp32c3") as chip:
        chip.registers[C3_REVISION_WORD] = 2 << 18
        assert "too early a revision" in download_and_flash(chip, status=1)


@pytest.fixture
def esp32_builds(tmp_path, monkeypatch):
    """Made up, with the board names of ports/esp32/boards/ESP32_GENERIC."""
    monkeypatch.setenv("WS28XX_MICROPYTHON_URL", tmp_path.as_uri())
    builds = {
        "": micropython_bin(board="Generic ESP32 module with ESP32"),
        "-SPIRAM": micropython_bin(board="Generic ESP32 module with SPIRAM with ESP32"),
        "-UNICORE": micropython_bin(board="Generic ESP32 module with ESP32-UNICORE"),
    }
    for suffix, content in builds.items():
        (tmp_path / f"ESP32_GENERIC{suffix}-{RELEASE}.bin").write_bytes(content)
    return builds


@pytest.mark.parametrize(
    ("efuses", "words", "suffix"),
    [
        (SINGLE_CORE, (), "-UNICORE"),
        (PICO_V3_02, (), "-SPIRAM"),
        (D0WDR2, (), "-SPIRAM"),
        (PICO_V3_02, (*STRIP, "16"), ""),
        (PICO_V3_02, ("--variant", "plain"), ""),
        ({}, ("--variant", "SPIRAM"), "-SPIRAM"),
    ],
)
def test_an_esp32_gets_its_variant(chip, esp32_builds, download_and_flash, efuses, words, suffix):
    chip.registers |= efuses
    download_and_flash(chip, *words)
    assert chip.flash[0x1000:].startswith(esp32_builds[suffix])


def test_a_variant_that_cannot_work_is_not_written(chip, esp32_builds, download_and_flash):
    def refusal(*words):
        return download_and_flash(chip, *words, status=1)

    spiram, plain = (f"ESP32_GENERIC{suffix}-{RELEASE}.bin" for suffix in ("-SPIRAM", ""))
    assert "needs GPIO17" in refusal("--variant", "spiram", *STRIP, "17")
    assert "needs GPIO17" in refusal("--micropython", spiram, *STRIP, "17")
    assert "only plain, spiram, unicore" in refusal("--variant", "spiram-oct")
    chip.registers |= SINGLE_CORE
    assert "one core" in refusal("--micropython", plain)
    assert not chip.written


def test_an_s2_that_shows_no_psram_is_doubted(flash, answers):
    answers += ["n"]
    with StandInBootloader("esp32s2") as chip:
        assert "no PSRAM" in flash(chip, *WIFI, soc="esp32s2", status=1)
        assert not chip.written
        assert "no PSRAM" in flash(chip, *WIFI, *STRIP, "4", "--yes", soc="esp32s2")


@pytest.mark.parametrize("located", [True, False], ids=["by socket", "as the newcomer"])
def test_a_native_usb_port_is_followed_through_its_names(flash, ws28xx, monkeypatch, located):
    with NativeUsbBoard("esp32s3", located) as chip:
        monkeypatch.setattr("serial.tools.list_ports.comports", chip.comports)
        chip.console = b"Wi-Fi joined: 192.0.2.7\r\n"
        names = {chip.port}
        assert "at 192.0.2.7" in flash(chip, *WIFI, "--wait", 60, soc="esp32s3")
        names.add(chip.port)
        printed = ws28xx("wifi", "--port", chip.port, "--ssid", "Neu", "--password", "")
    assert "at 192.0.2.7" in printed
    assert json.loads(files_in(chip.flash)["settings.json"])["wifi"]["ssid"] == "Neu"
    assert len(names) == 2


def test_a_native_usb_port_that_stays_away_gets_advice(flash, monkeypatch):
    monkeypatch.setattr("ws28xx_tools.usb.ports._RETURN_S", 1)
    with NativeUsbBoard("esp32s3", located=True) as chip:
        monkeypatch.setattr("serial.tools.list_ports.comports", chip.comports)
        chip.returns = False
        assert "BOOT button" in flash(chip, *WIFI, soc="esp32s3", status=1)


def test_a_board_from_the_installer_page_is_taken_over(chip, flash, ws28xx):
    used = {"unclaimed.json": b'{"format": 1}', "settings.old": b'{"wifi": {"ssid": "Old"}}'}
    from_page = site.fresh_files("esp32") | used
    chip.flash[:] = merged_image.merge(Image("esp32", "", 0x1000, micropython_bin()), from_page)
    ws28xx("wifi", "--port", chip.port, "--wait", 0, *WIFI)
    assert json.loads(files_in(chip.flash)["unclaimed.json"])["fresh"]
    printed = flash(chip)
    files = files_in(chip.flash)
    settings = json.loads(files["settings.json"])
    assert (settings["wifi"]["ssid"], settings["api_key"] in printed) == ("Home", True)
    assert not used.keys() & files.keys()
