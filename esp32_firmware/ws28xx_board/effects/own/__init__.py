"""Effects that users write. docs/own-effects.md teaches them, and says what the board guards."""
