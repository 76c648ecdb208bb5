"""Getting and checking MicroPython, and `ws28xx flash --output`."""

import hashlib
import http.server
import json
import struct
import threading
from pathlib import Path

import pytest

from tests.tools.usb.images import OFFSETS, files_in, micropython_bin, program
from ws28xx_tools import firmware

WIFI = "--ssid", "Home", "--password", "secret-word"


@pytest.fixture
def site(monkeypatch):
    """A download site on loopback: `files` by path, and the paths that were `asked` for."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            if self.path not in server.files:
                self.send_error(404)
                return
            self.send_response(200)
            self.end_headers()
            self.wfile.write(server.files[self.path])

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked = {}, []
        monkeypatch.setenv("WS28XX_MICROPYTHON_URL", f"http://127.0.0.1:{server.server_port}/")
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


@pytest.mark.parametrize(
    ("soc", "path"),
    [
        ("esp32", "/ESP32_GENERIC-20251209-v1.27.0.bin"),
        ("ESP32-C3", "/ESP32_GENERIC_C3-20251209-v1.27.0.bin"),
    ],
)
def test_a_download_is_cached_until_the_copy_is_damaged(site, ws28xx, tmp_path, soc, path):
    site.files[path] = micropython_bin(soc.lower().replace("-", ""))
    for _ in range(2):
        ws28xx("flash", "--soc", soc, "--output", "out.bin", *WIFI)
    assert site.asked == [path]

    (cached,) = tmp_path.rglob(path[1:])
    cached.write_bytes(site.files[path][:-5000])
    ws28xx("flash", "--soc", soc, "--output", "out.bin", *WIFI)
    assert cached.read_bytes() == site.files[path]


@pytest.mark.parametrize("served", [None, b"<html>Sign in to this network", "cut"])
def test_a_failed_download_says_how_to_go_on(site, ws28xx, tmp_path, served):
    if served:
        content = micropython_bin()[:100_000] if served == "cut" else served
        site.files["/ESP32_GENERIC-20251209-v1.27.0.bin"] = content
    printed = ws28xx("flash", "--soc", "esp32", "--output", "out.bin", *WIFI, status=1)
    assert "Cannot download" in printed
    assert "--micropython FILE" in printed
    assert not list(tmp_path.rglob("*.bin"))


def flipped(content, position):
    return content[:position] + bytes([content[position] ^ 1]) + content[position + 1 :]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (lambda: b"", "not a whole MicroPython image"),
        (lambda: program("esp32", b"MicroPython v1.29.0 on" + bytes(99_000)), "not the .app-bin"),
        (lambda: micropython_bin().replace(b"MicroPython", b"SomethingEl"), "not a whole"),
        (lambda: micropython_bin(version="1.26.1"), "needs 1.27 or newer"),
        (lambda: micropython_bin("esp32h2"), "does not support"),
        (lambda: micropython_bin()[:-1], "cut short"),
        (lambda: flipped(micropython_bin(), 90_000), "damaged"),
        (lambda: flipped(micropython_bin(), 34), "damaged"),
    ],
)
def test_a_wrong_file_is_refused(ws28xx, content, complaint):
    Path("given.bin").write_bytes(content())
    assert complaint in ws28xx("flash", "--micropython", "given.bin", "--output", "o", status=1)


@pytest.mark.parametrize("soc", ["esp32", "esp32s3"])
def test_the_merged_image_fits_any_size_of_flash(ws28xx, soc):
    Path("given.bin").write_bytes(given := micropython_bin(soc))
    printed = ws28xx("flash", "--micropython", "given.bin", "--output", "out.bin", *WIFI)
    merged = Path("out.bin").read_bytes()

    offset = OFFSETS.get(soc, 0)
    assert merged[:0x8060] == b"\xff" * offset + given[: 0x8060 - offset]
    assert merged[0x9000:].startswith(given[0x9000 - offset :])
    vfs = struct.unpack_from("<HBBII16sI", merged, 0x8060)
    assert vfs == (0x50AA, 1, 0x81, 0x200000, 0x200000, b"vfs".ljust(16, b"\0"), 0)
    checksum = b"\xeb\xeb" + b"\xff" * 14 + hashlib.md5(merged[0x8000:0x8080]).digest()
    assert merged[0x8080:0x80A0] == checksum
    assert json.loads(files_in(merged)["settings.json"])["api_key"] in printed
    assert Path("out.bin").stat().st_mode & 0o077 == 0


def test_a_merged_image_on_a_larger_board_can_be_flashed_again(ws28xx, flash, chip):
    Path("given.bin").write_bytes(micropython_bin())
    printed = ws28xx("flash", "--micropython", "given.bin", "--output", "out.bin")
    assert "no Wi-Fi network is set" in printed
    chip.flash[:] = Path("out.bin").read_bytes().ljust(8 << 20, b"\xff")
    flash(chip, *WIFI)
    assert json.loads(files_in(chip.flash)["settings.json"])["api_key"] in printed


@pytest.mark.parametrize("arch", sorted(set(firmware.SOC_ARCHS.values())))
def test_micropython_1_27_to_1_29_can_load_what_we_compile(arch):
    """Their py/persistentcode.h has version 6.3, and no official build offers optional opcodes."""
    for name, (magic, version, features, int_bits, *_) in firmware.build(arch).items():
        assert (magic, version, features & 0x40, int_bits) == (ord("M"), 6, 0, 31), name
        assert features == 0 or features & 3 == 3, name


@pytest.mark.parametrize(("version", "warned"), [("1.29.1", False), ("1.30.0", True)])
def test_a_micropython_that_may_not_load_the_firmware_gets_a_warning(ws28xx, version, warned):
    Path("given.bin").write_bytes(micropython_bin(version=version))
    printed = ws28xx("flash", "--micropython", "given.bin", "--output", "out.bin", *WIFI)
    assert ("newer than this ws28xx" in printed) == warned


def test_output_asks_before_it_replaces_anything_but_an_image(ws28xx):
    Path("given.bin").write_bytes(micropython_bin())
    Path("home.yaml").write_text("name: Home")
    words = "flash", "--micropython", "given.bin", "--output", "home.yaml", *WIFI
    assert "--yes" in ws28xx(*words, status=1)
    assert Path("home.yaml").read_text() == "name: Home"
    ws28xx(*words, "--yes")
    ws28xx(*words)


@pytest.mark.parametrize("typed", ["esp32c3", "ESP32-C3", "esp32_c3", " C3"])
def test_a_soc_is_known_however_it_is_written(typed):
    assert firmware.soc_id(typed) == "esp32c3"


def test_output_needs_to_know_the_soc(ws28xx):
    assert "--soc" in ws28xx("flash", "--output", "out.bin", status=1)
    assert "--soc" in ws28xx("flash", "--output", "out.bin", "--chip", "esp32c3", status=1)
