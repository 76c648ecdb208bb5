"""The config flow's forms."""

import probatio
from homeassistant.const import CONF_API_KEY, CONF_HOST, CONF_PASSWORD, CONF_PORT
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ..const import DEFAULT_PORT

CONF_SSID = "ssid"
CONF_WIFI = "wifi"
CONF_SECRETS = "secrets"
CONF_SENTENCES = "sentences"
CONF_RESTORE = "restore"
CONF_BOARD = "board"

_SECRET = selector.TextSelector(
    selector.TextSelectorConfig(type=selector.TextSelectorType.PASSWORD, autocomplete="off")
)
_PORT = probatio.All(
    selector.NumberSelector(
        selector.NumberSelectorConfig(min=1, max=65535, mode=selector.NumberSelectorMode.BOX)
    ),
    probatio.Coerce(int),
)

CONFIRM = probatio.Schema({})
KEY = probatio.Schema({probatio.Required(CONF_API_KEY): _SECRET})
ADDRESS = probatio.Schema(
    {
        probatio.Required(CONF_HOST): selector.TextSelector(),
        probatio.Required(CONF_PORT, default=DEFAULT_PORT): _PORT,
        probatio.Optional(CONF_API_KEY): _SECRET,
    }
)
_WIFI = probatio.Schema(
    {
        probatio.Optional(CONF_SSID): selector.TextSelector(),
        probatio.Optional(CONF_PASSWORD): _SECRET,
    }
)
RECONFIGURE = ADDRESS.extend(
    {
        probatio.Optional(CONF_WIFI): section(_WIFI, {"collapsed": True}),
        probatio.Optional(CONF_SECRETS): selector.BooleanSelector(),
    }
)


def with_tick(form: probatio.Schema, name: str) -> probatio.Schema:
    """Add a box that a person finds ticked. A program that leaves it out declines."""
    box = probatio.Optional(name, description={"suggested_value": True})
    return form.extend({box: selector.BooleanSelector()})


def choice(labels: dict[str, str], suggested: str) -> probatio.Schema:
    """Return a form that picks one board."""
    options = [selector.SelectOptionDict(value=key, label=label) for key, label in labels.items()]
    config = selector.SelectSelectorConfig(
        options=options, mode=selector.SelectSelectorMode.LIST, translation_key=CONF_BOARD
    )
    return probatio.Schema(
        {probatio.Required(CONF_BOARD, default=suggested): selector.SelectSelector(config)}
    )
