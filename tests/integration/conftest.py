"""Fixtures that join real Home Assistant to simulated boards."""

from contextlib import ExitStack

import pytest
from homeassistant.config_entries import ConfigEntryState

from tests.integration.home import DOMAIN, Home, credentials
from tests.support.simulated_board import SimulatedBoard


@pytest.fixture
def hass_config_dir(tmp_path):
    """The integration writes its blueprints there."""
    (tmp_path / "config").mkdir()
    return str(tmp_path / "config")


@pytest.fixture
async def start_board(hass):
    """`await start_board(settings, **options)` gives a running `SimulatedBoard`."""
    with ExitStack() as boards:

        async def start(settings=None, kind=SimulatedBoard, **options):
            board = await hass.async_add_executor_job(lambda: kind(settings, **options))
            await hass.async_add_executor_job(boards.enter_context, board)
            boards.callback(lambda: print(board.console))  # Shown if the test fails.
            return board

        yield start
        for entry in hass.config_entries.async_entries(DOMAIN):
            await hass.config_entries.async_unload(entry.entry_id)
        await hass.async_block_till_done()


@pytest.fixture
def add_board(hass, start_board):
    """`await add_board(settings, **options)` also adds it through the config flow: a `Home`."""

    async def add(settings=None, **options):
        board = await start_board(settings, **options)
        result = await hass.config_entries.flow.async_init(
            DOMAIN, context={"source": "user"}, data=credentials(board)
        )
        await hass.async_block_till_done()
        assert "result" in result, result
        assert result["result"].state is ConfigEntryState.LOADED, result["result"].reason
        return Home(hass, result["result"], board)

    return add
