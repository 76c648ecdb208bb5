"""The notices that appear under Repairs. Each goes away by itself once its cause has."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .description import Description
from .errors import FirmwareError
from .options.currents import amperes, worst_case_ma
from .text import bullet_list, plain

_LOST = "lost_"
_MOST_UNLIMITED_MA = 3000


@callback
def report_firmware(hass: HomeAssistant, entry: ConfigEntry, error: FirmwareError | None) -> None:
    """Say whether the board and the integration speak the same protocol."""
    if error is None:
        _report(hass, entry, "firmware", None)
    else:
        _report(hass, entry, "firmware", error.key, **error.placeholders)


@callback
def report_strips(hass: HomeAssistant, entry: ConfigEntry, *, has_strips: bool) -> None:
    """Lead the owner of an empty board to the form that adds a strip."""
    _report(hass, entry, "strips", None if has_strips else "no_strips")


@callback
def report_currents(hass: HomeAssistant, entry: ConfigEntry, board: Description) -> None:
    """Warn of strips that have no limit, and could draw more than a small supply gives."""
    lines = [
        f"{strip.name}, {amperes(worst_ma)} A"
        for strip in board.strips
        if "max_current_ma" not in strip.settings | board.settings
        and (worst_ma := worst_case_ma(strip.settings, strip.chip)) > _MOST_UNLIMITED_MA
    ]
    _report(hass, entry, "currents", "no_limit" if lines else None, strips=bullet_list(lines))


@callback
def report_notices(hass: HomeAssistant, entry: ConfigEntry, notices: list[str]) -> None:
    """Pass on what the board wants its owner to know, such as damaged settings."""
    _report(hass, entry, "notices", "notices" if notices else None, notices=bullet_list(notices))


@callback
def report_lost(hass: HomeAssistant, entry: ConfigEntry, numbers: list[str]) -> None:
    """Offer to restore the lost backups with these numbers, and no others."""
    topics = [f"{_LOST}{number}" for number in numbers]
    for topic in _topics(hass, entry):
        if topic.startswith(_LOST) and topic not in topics:
            _report(hass, entry, topic, None)
    for topic in topics:
        _report(hass, entry, topic, "lost")


@callback
def clear_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Withdraw every notice about a board."""
    for topic in _topics(hass, entry):
        _report(hass, entry, topic, None)


def _topics(hass: HomeAssistant, entry: ConfigEntry) -> list[str]:
    prefix = f"{entry.entry_id}_"
    return [
        issue_id.removeprefix(prefix)
        for domain, issue_id in ir.async_get(hass).issues
        if domain == DOMAIN and issue_id.startswith(prefix)
    ]


def _report(
    hass: HomeAssistant, entry: ConfigEntry, topic: str, key: str | None, **placeholders: str
) -> None:
    """Show the text `key` as the board's one notice on a topic, or with None withdraw it."""
    issue_id = f"{entry.entry_id}_{topic}"
    if key is None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    backup = {"backup": topic.removeprefix(_LOST)} if key == "lost" else {}
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        data={"entry_id": entry.entry_id, **backup},
        is_fixable=key in ("no_strips", "lost"),
        severity=ir.IssueSeverity.ERROR if topic == "firmware" else ir.IssueSeverity.WARNING,
        translation_key=key,
        # A title is plain text, and a description is Markdown.
        translation_placeholders={"name": entry.title, "board": plain(entry.title), **placeholders},
    )
