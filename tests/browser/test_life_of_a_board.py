"""From a bare board to its replacement, with a browser and nothing else."""

from pathlib import Path

import pytest

from tests.support.own_network import run_in_own_network


@pytest.mark.long
def test_a_board_is_claimed_and_one_is_updated_and_replaced():
    run_in_own_network(Path(__file__).with_name("life_of_a_board.py"))
