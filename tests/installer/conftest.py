import pytest

from installer import site
from tests.browser.conftest import page, picture  # noqa: F401
from tests.tools.usb.official_images import download_site


@pytest.fixture(scope="session")
def write_site():
    """Run `scripts/site` on the official MicroPython images, without its downloads."""
    plain = [path for path in download_site().glob("*.bin") if "SPIRAM" not in path.name]
    return lambda folder: site.main([str(folder), *(f"--micropython={path}" for path in plain)])
