"""What `scripts/site` writes."""

import json
import re

import pytest

from installer import library
from tests.tools.usb.images import OFFSETS, files_in
from tests.tools.usb.official_images import RELEASE, download_site

CHIP_FAMILIES = {"ESP32", "ESP32-S2", "ESP32-S3", "ESP32-C3", "ESP32-C6"}  # ESP Web Tools' names


@pytest.fixture(scope="module")
def folder(write_site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert write_site(folder) == 0
    return folder


def test_each_chip_has_an_image_with_micropython_and_no_secret(folder):
    builds = json.loads((folder / "manifest.json").read_text())["builds"]
    assert {build["chipFamily"] for build in builds} == CHIP_FAMILIES
    for build in builds:
        (part,) = build["parts"]
        image = (folder / part["path"]).read_bytes()
        board = build["chipFamily"].replace("-", "_").replace("ESP32", "ESP32_GENERIC")
        official = (download_site() / f"{board}-{RELEASE}.bin").read_bytes()
        offset = OFFSETS.get(build["chipFamily"].lower().replace("-", ""), 0)
        assert part["offset"] == 0
        assert image[0x10000:].startswith(official[0x10000 - offset :])
        files = files_in(image)
        assert not {"api_key", "wifi"} & json.loads(files["settings.json"]).keys()
        archs = {content[2] >> 2 for name, content in files.items() if name.endswith(".mpy")}
        assert archs - {0} == {11 if "-C" in build["chipFamily"] else 10}


def test_the_page_needs_no_other_site(folder):
    page = (folder / "index.html").read_text()
    loaded = re.findall(r'(?:src|manifest|stylesheet" href)="([^"]+)"', page)
    assert len(loaded) == 4
    assert all((folder / name).is_file() for name in loaded)


def test_a_folder_with_other_files_is_left_alone(write_site, tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert write_site(tmp_path) == 1
    assert "holds other files" in capsys.readouterr().err
    assert (tmp_path / "index.html").read_text() == "mine"


def test_a_missing_npm_is_named(write_site, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(library, "_CACHED", tmp_path / "absent.tgz")
    monkeypatch.setattr("shutil.which", lambda name: None)
    assert write_site(tmp_path / "site") == 1
    assert "Install Node.js" in capsys.readouterr().err
