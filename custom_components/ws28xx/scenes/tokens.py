"""The token that a light carries as an attribute."""

import secrets
from collections import Counter
from time import monotonic

from .snapshot import TOKEN_DIGITS, TOKEN_PREFIX, Snapshot
from .store import SnapshotStore

# A run is changes of nothing but paint, each this soon after the last.
RUN_GAP_S = 30
# How often one action may change the token in a run.
RUN_LENGTH = 8


class Token:
    """Names what one light shows.

    Each new token is a row in the recorder. So in a long run, such as a progress bar's, the light
    keeps one open token whose snapshot moves along. It is sealed when the run ends, or when a scene
    is made, and then stands for the last picture that it had.
    """

    def __init__(self, store: SnapshotStore) -> None:
        """Start as for a light that is off."""
        self.value: str | None = None
        self.snapshot: Snapshot | None = None
        self._store = store
        self._is_open = False
        self._run: Counter[str] = Counter()
        self._changed_at = 0.0

    def follow(self, snapshot: Snapshot | None, action: str) -> None:
        """Take what the light shows after an action."""
        before, self.snapshot = self.snapshot, snapshot
        if snapshot == before:
            return
        only_repaints = snapshot and before and snapshot.unpainted() == before.unpainted()
        if not only_repaints or monotonic() - self._changed_at > RUN_GAP_S:
            self.end_run()
        self._changed_at = monotonic()
        self._run[action] += 1

        if snapshot is None:
            self._carry(None)
            return
        if self._run[action] <= RUN_LENGTH:
            self._is_open = False
            self._carry(snapshot.token)
        elif not self._is_open:
            self._is_open = True
            self._carry(TOKEN_PREFIX + secrets.token_hex(TOKEN_DIGITS // 2))
        assert self.value is not None
        self._store.put(self.value, snapshot)

    def seal(self) -> None:
        """Let the token stand for the present picture for good."""
        self._is_open = False

    def end_run(self) -> None:
        """Give the next changes tokens of their own."""
        self._run.clear()
        self.seal()

    def _carry(self, value: str | None) -> None:
        self._store.showing -= Counter([self.value] if self.value else [])
        self._store.showing += Counter([value] if value else [])
        self.value = value
