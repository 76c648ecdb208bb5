from pathlib import Path

import pytest

from tests.support.own_network import run_in_own_network


@pytest.mark.long
def test_real_zeroconf_finds_boards():
    run_in_own_network(Path(__file__).with_name("announcement_in_own_network.py"))
