"""What can go wrong with a board. Each key names an exception text and a form error."""

from typing import ClassVar

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .const import DOMAIN


class BoardError(HomeAssistantError):
    """A failure with a translated message."""

    key: ClassVar[str]

    def __init__(self, **placeholders: str) -> None:
        """Fill the message's placeholders."""
        super().__init__(
            translation_domain=DOMAIN,
            translation_key=self.key,
            translation_placeholders=placeholders,
        )
        self.placeholders = placeholders


class BadHostError(BoardError):
    """The text is neither a hostname nor an IP address."""

    key = "bad_host"


class CannotConnectError(BoardError):
    """Nothing answers at the address."""

    key = "cannot_connect"


class NotOursError(BoardError):
    """Something answers, but it does not run ws28xx."""

    key = "not_ws28xx"


class MalformedKeyError(BoardError):
    """The text cannot be any board's key."""

    key = "malformed_key"


class WrongKeyError(BoardError):
    """The board does not accept the key."""

    key = "wrong_key"


class KeyNeededError(BoardError):
    """The board has a key that Home Assistant does not know."""

    key = "key_needed"


class ClaimClosedError(BoardError):
    """The board has no key, and takes none now."""

    key = "claim_closed"


class WrongBoardError(BoardError):
    """The device at the address has another MAC than the one expected."""

    key = "wrong_board"


class FirmwareError(BoardError):
    """The board speaks another version of the protocol."""


class FirmwareTooOldError(FirmwareError):
    """The board needs an update."""

    key = "firmware_too_old"


class FirmwareTooNewError(FirmwareError):
    """The integration needs an update."""

    key = "firmware_too_new"


class NeedsUpdateError(BoardError):
    """The board works, but its firmware lacks what was asked for."""

    key = "needs_update"


class NeedsUsbError(BoardError):
    """The board's MicroPython cannot load the firmware that the integration carries."""

    key = "needs_usb"


class RolledBackError(BoardError):
    """New firmware failed its trial."""

    key = "rolled_back"


class UnconfirmedError(BoardError):
    """The board did not come back after an update."""

    key = "unconfirmed"


class NotDeliveredError(BoardError):
    """The board is away, or did not acknowledge an action."""

    key = "not_delivered"


class TooLargeError(BoardError, ServiceValidationError):
    """An action does not fit in one message."""

    key = "too_large"


class LightGoneError(BoardError):
    """Another client has removed the strip or segment that was being edited."""

    key = "light_gone"


class BadPixelListError(BoardError):
    """The text is not a list of pixel numbers."""

    key = "bad_pixel_list"


class BadColorError(BoardError):
    """A form's text is no colour."""

    key = "bad_color"


class SentencesFileError(BoardError):
    """Assist's sentences could not be written or removed."""

    key = "sentences_file"


class RefusedError(BoardError, ServiceValidationError):
    """The board understood an action and turned it down."""

    key = "refused"

    def __init__(self, reason: str, code: str, path: list[str | int]) -> None:
        """Keep the board's words, and the way to the value that it objects to."""
        super().__init__(reason=reason)
        self.code = code
        self.path = path


class TakenBackError(RefusedError):
    """The board restarted on new settings, and they failed their trial."""

    def __init__(self) -> None:
        """Word it as the board words a refusal, so that every form can show it."""
        reason = "It could not run on the new settings, and has gone back to the earlier ones"
        super().__init__(reason, "taken_back", [])
