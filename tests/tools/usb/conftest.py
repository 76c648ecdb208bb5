import pytest

from tests.tools.usb.images import micropython_bin
from tests.tools.usb.stand_in_bootloader import StandInBootloader


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    """Nothing is cached outside the test, and nothing is downloaded from outside this computer."""
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setenv("WS28XX_MICROPYTHON_URL", (tmp_path / "no-site").as_uri())
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv("WS28XX_WIFI_PASSWORD", raising=False)
    monkeypatch.setattr("serial.tools.list_ports.comports", list)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def chip():
    with StandInBootloader() as stand_in:
        yield stand_in


@pytest.fixture
def flash(ws28xx, tmp_path):
    def run(chip, *words, soc="esp32", status=0):
        image = tmp_path / f"{soc}.bin"
        image.write_bytes(micropython_bin(soc))
        options = "--port", chip.port, "--micropython", image, "--wait", 0
        return ws28xx("flash", *options, *words, status=status)

    return run
