import re
import shutil

import pytest

from ws28xx_tools import firmware
from ws28xx_tools.cli import main


@pytest.fixture
def ws28xx(capsys, monkeypatch):
    """Run the command. Give what it printed, after checking its exit status."""
    monkeypatch.delenv("WS28XX_KEY", raising=False)

    def run(*words, status=0):
        returned = main([str(word) for word in words])
        printed = "".join(capsys.readouterr())
        assert returned == status, printed
        return printed

    return run


@pytest.fixture
def answers(monkeypatch):
    """A list of what the user will type."""
    typed = []
    monkeypatch.setattr("ws28xx_tools.terminal.interactive", lambda: True)
    monkeypatch.setattr("builtins.input", lambda prompt: print(prompt) or typed.pop(0))
    monkeypatch.setattr("getpass.getpass", lambda prompt: typed.pop(0))
    yield typed
    assert not typed


@pytest.fixture
def edit_firmware(tmp_path, monkeypatch):
    """A function that changes one module of the firmware that is built from then on."""
    copy = shutil.copytree(firmware.SOURCE, tmp_path / "ws28xx_board")

    def edit(module, pattern, replacement):
        monkeypatch.setattr(firmware, "SOURCE", copy)
        text, count = re.subn(pattern, replacement, (copy / module).read_text(), count=1)
        assert count, f"{module} has no {pattern}"
        (copy / module).write_text(text)

    return edit
