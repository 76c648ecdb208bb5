"""The notices that appear under Repairs. Each goes away by itself once its cause has."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .errors import FirmwareError
from .text import bullet_list, plain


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
def report_notices(hass: HomeAssistant, entry: ConfigEntry, notices: list[str]) -> None:
    """Pass on what the board wants its owner to know, such as damaged settings."""
    _report(hass, entry, "notices", "notices" if notices else None, notices=bullet_list(notices))


@callback
def clear_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Withdraw every notice about a board."""
    for topic in ("firmware", "strips", "notices"):
        _report(hass, entry, topic, None)


def _report(
    hass: HomeAssistant, entry: ConfigEntry, topic: str, key: str | None, **placeholders: str
) -> None:
    """Show the text `key` as the board's one notice on a topic, or with None withdraw it."""
    issue_id = f"{entry.entry_id}_{topic}"
    if key is None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        data={"entry_id": entry.entry_id},
        is_fixable=topic == "strips",
        severity=ir.IssueSeverity.ERROR if topic == "firmware" else ir.IssueSeverity.WARNING,
        translation_key=key,
        # A title is plain text, and a description is Markdown.
        translation_placeholders={"name": entry.title, "board": plain(entry.title), **placeholders},
    )
