"""Gives an unclaimed board its key, and remembers the keys of boards that are removed."""

import asyncio
import base64
import hashlib
import secrets
from dataclasses import dataclass

from aioesphomeapi.core import ZERO_NOISE_PSK
from homeassistant.const import CONF_API_KEY
from homeassistant.core import HomeAssistant
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.storage import Store

from ..connection import Address, Connection
from ..const import DOMAIN
from ..errors import KeyNeededError, MalformedKeyError, WrongKeyError

KEY_BYTES = 32
STORE_VERSION = 1


@dataclass(frozen=True)
class Found:
    """A board that can be let in without anyone's typing a key."""

    mac: str
    # None for a board that waits for one.
    key: str | None


async def find(hass: HomeAssistant, address: Address, mac: str | None) -> Found:
    """See who is at an address, changing nothing. Raise `KeyNeededError` or any `BoardError`."""
    try:
        stranger = await Connection.open(hass, address, ZERO_NOISE_PSK, mac, may_be_unclaimed=True)
    except WrongKeyError as error:
        mac = error.placeholders["mac"]
    else:
        stranger.close()
        mac = stranger.mac
        if stranger.is_unclaimed:
            return Found(mac, None)

    entry = hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, mac)
    given = (await _store(hass).async_load() or {}).get(mac)
    for key in filter(None, {given, entry.data.get(CONF_API_KEY) if entry else None}):
        try:
            (await Connection.open(hass, address, key, mac)).close()
        except WrongKeyError:
            continue
        return Found(mac, key)
    raise KeyNeededError(host=address.host)


async def claim(hass: HomeAssistant, address: Address, mac: str) -> str:
    """Give an unclaimed board a new key, and return that once it works."""
    async with _lock(hass):
        board = await Connection.open(hass, address, ZERO_NOISE_PSK, mac, may_be_unclaimed=True)
        try:
            key = base64.b64encode(secrets.token_bytes(KEY_BYTES)).decode()
            # Stored first: a board takes one key only, and its answer may be lost.
            store = _store(hass)
            await store.async_save((await store.async_load() or {}) | {mac: key})
            await board.give_key(key)
        finally:
            board.close()
    (await Connection.open_after_restart(hass, address, key, mac)).close()
    return key


def check_key(api_key: str) -> None:
    """Raise `MalformedKeyError` for a text that cannot be a key."""
    try:
        length = len(base64.b64decode(api_key, validate=True))
    except ValueError:
        length = 0
    if length != KEY_BYTES:
        raise MalformedKeyError


def rescue_password(api_key: str) -> str:
    """Return the password of a board's rescue network, as the board derives it."""
    digits = hashlib.sha256(b"ws28xx rescue network" + base64.b64decode(api_key)).hexdigest()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))


def _store(hass: HomeAssistant) -> Store[dict[str, str]]:
    """The keys that were given out, by MAC. Nobody else has them, so they outlast entries."""
    return Store(hass, STORE_VERSION, f"{DOMAIN}.keys", private=True, atomic_writes=True)


@singleton(f"{DOMAIN}_keys_lock")
def _lock(hass: HomeAssistant) -> asyncio.Lock:
    return asyncio.Lock()
