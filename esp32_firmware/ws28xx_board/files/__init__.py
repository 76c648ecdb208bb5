"""The files on the flash: settings, state and looks. docs/storage.md gives their formats."""
