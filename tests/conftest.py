"""Set-up that all tests share."""

import asyncio
import os
import tempfile
from pathlib import Path

import pytest
import pytest_socket

# Imported now, or the test plugin's own package of this name would hide ours.
import custom_components  # noqa: F401

ROOT = Path(__file__).parent.parent
os.environ["PATH"] = os.pathsep.join(
    [str(ROOT / ".venv" / "bin"), str(ROOT / ".cache" / "bin"), os.environ["PATH"]]
)


def pytest_configure(config):
    if "WS28XX_BUILD_CACHE" not in os.environ:  # The workers share that of the whole run.
        folder = tempfile.TemporaryDirectory(prefix="ws28xx-builds-")
        config.add_cleanup(folder.cleanup)
        os.environ["WS28XX_BUILD_CACHE"] = folder.name
    # Home Assistant's plugin forbids sockets before each test, but ours talk to real servers.
    # Its other rule stays: a connection to anywhere but 127.0.0.1 fails.
    pytest_socket.disable_socket = lambda allow_unix_socket=False: None


@pytest.fixture(autouse=True)
async def enable_event_loop_debug(request):
    """Replaces Home Assistant's, which slows every test by noting each future's whole stack."""
    asyncio.get_running_loop().set_debug("hass" in request.fixturenames)


@pytest.fixture(autouse=True)
def _our_integration_in_hass(request):
    if "hass" in request.fixturenames:
        if "recorder_mock" in request.fixturenames:
            request.getfixturevalue("recorder_mock")  # It must exist before hass does.
        request.getfixturevalue("enable_custom_integrations")
