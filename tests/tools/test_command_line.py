"""The `ws28xx` command as a whole."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from ws28xx_board import VERSION
from ws28xx_tools.cli import COMMANDS, main

DOCS = Path(__file__).parents[2] / "docs"


def help_text(capsys, *words):
    with pytest.raises(SystemExit, match="0"):
        main(words)
    return capsys.readouterr().out


def test_no_arguments_list_the_commands(capsys):
    assert set(COMMANDS) <= set(help_text(capsys).split())


@pytest.mark.parametrize(
    "name",
    [
        *sorted(set(COMMANDS) - {"simulate", "check", "demo", "effect"}),
        "effect preview",
        "effect install",
    ],
)
def test_every_option_is_in_the_manual(capsys, name):
    pages = "command-line.md", "flashing.md", "own-effects.md"
    manual = "".join((DOCS / page).read_text() for page in pages)
    options = set(re.findall(r"--[a-z-]+", help_text(capsys, *name.split(), "--help"))) - {"--help"}
    assert options
    assert options <= set(re.findall(r"--[a-z-]+", manual))


def test_it_runs_as_a_module_and_an_error_has_no_traceback_even_on_an_ascii_console(tmp_path):
    def run(*words):
        command = [sys.executable, "-m", "ws28xx_tools", *words]
        ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
        return subprocess.run(command, capture_output=True, text=True, env=ascii_only, cwd=tmp_path)

    assert run("--version").stdout == f"ws28xx {VERSION}\n"
    failed = run("flash", "--output", "out.bin", "--config", "é.yaml")
    assert failed.returncode == 1
    assert failed.stderr == "ws28xx flash: Cannot read \\xe9.yaml: No such file or directory\n"
