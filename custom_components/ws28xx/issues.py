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
    issue_id = f"{entry.entry_id}_firmware"
    if error is None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=False,
        severity=ir.IssueSeverity.ERROR,
        translation_key=error.key,
        translation_placeholders={"board": plain(entry.title), **error.placeholders},
    )


@callback
def report_strips(hass: HomeAssistant, entry: ConfigEntry, *, has_strips: bool) -> None:
    """Lead the owner of an empty board to the form that adds a strip."""
    issue_id = f"{entry.entry_id}_no_strips"
    if has_strips:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        data={"entry_id": entry.entry_id},
        is_fixable=True,
        severity=ir.IssueSeverity.WARNING,
        translation_key="no_strips",
        translation_placeholders={"board": plain(entry.title)},
    )


@callback
def report_notices(hass: HomeAssistant, entry: ConfigEntry, notices: list[str]) -> None:
    """Pass on what the board wants its owner to know, such as damaged settings."""
    issue_id = f"{entry.entry_id}_notices"
    if not notices:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=False,
        severity=ir.IssueSeverity.WARNING,
        translation_key="notices",
        translation_placeholders={"board": plain(entry.title), "notices": bullet_list(notices)},
    )


@callback
def clear_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Withdraw every notice about a board."""
    report_firmware(hass, entry, None)
    report_strips(hass, entry, has_strips=True)
    report_notices(hass, entry, [])
