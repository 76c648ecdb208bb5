"""Addressable LED strips on an ESP32 that runs the ws28xx firmware."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryAuthFailed, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from . import blueprints, card, choices
from .backup.archive import Archive, archive_store
from .backup.keeper import Keeper
from .board import Board
from .const import DOMAIN
from .coordinator import StatusCoordinator
from .description import description_cache
from .devices import Devices
from .dimming import watch_steps
from .errors import BoardError, WrongKeyError
from .in_step import keep_in_step
from .issues import clear_issues, report_currents, report_strips
from .link import Link
from .runtime import Runtime, Ws28xxConfigEntry
from .scenes.strips import Strips
from .scenes.watching import watch_scenes
from .services import register_services
from .voice import sentences

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

PLATFORMS = (
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.EVENT,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.UPDATE,
)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions, so that automations validate while no board is loaded."""
    register_services(hass)
    await choices.async_setup(hass)
    await blueprints.install(hass)
    await watch_scenes(hass)
    watch_steps(hass)
    await card.async_setup(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> bool:
    """Set up a board. One that has been seen before is set up even while it is away."""
    board = Board(hass, entry)
    archive = await Archive.load(hass, entry.entry_id)
    keeper = Keeper(hass, entry, board, archive)
    link = Link(hass, entry, board)
    is_known = await board.load_cache()
    try:
        await link.connect()
    except BoardError as error:
        if not is_known:
            failure = (
                ConfigEntryAuthFailed if isinstance(error, WrongKeyError) else ConfigEntryNotReady
            )
            raise failure(
                translation_domain=DOMAIN,
                translation_key=error.key,
                translation_placeholders=error.placeholders,
            ) from error
        link.note_failure(error)

    await keeper.start()
    devices = Devices(hass, entry, board, archive)

    @callback
    def follow_description() -> None:
        devices.update()
        report_currents(hass, entry, board.description)
        report_strips(hass, entry, has_strips=bool(board.description.strips or archive.lost))

    # Listeners run in order, and the platforms' need the devices to exist.
    follow_description()
    entry.async_on_unload(board.listen(follow_description))
    entry.async_on_unload(hass.data[choices.DATA_CHOICES].follow(board))

    keep_in_step(hass, entry, board)
    status = StatusCoordinator(hass, entry, board)
    await status.async_refresh()
    entry.runtime_data = Runtime(board, status, devices, keeper, Strips(hass, entry, board))
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    entry.async_create_background_task(hass, link.keep_connected(), f"{DOMAIN} {board.mac} link")
    return True


async def async_unload_entry(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> bool:
    """Disconnect from a board. Its lights carry on."""
    clear_issues(hass, entry)
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> None:
    """Forget a board. It keeps its settings and looks."""
    clear_issues(hass, entry)
    await description_cache(hass, entry.entry_id).async_remove()
    await archive_store(hass, entry.entry_id).async_remove()
    boards = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    if all(board is entry for board in boards):
        await sentences.remove(hass)
