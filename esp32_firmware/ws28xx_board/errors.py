"""The one error that is meant for users."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    Path = tuple[str | int, ...]


class Refusal(Exception):
    """A request that changed nothing. `path` leads to the value at fault."""

    def __init__(
        self, message: str, path: "Path" = (), code: str = "invalid", choices: "Sequence[str]" = ()
    ) -> None:
        super().__init__(message)
        self.message = message
        self.path = path
        self.code = code
        self.choices = choices
