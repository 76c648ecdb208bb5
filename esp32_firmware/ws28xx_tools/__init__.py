"""The `ws28xx` command: everything that runs on a computer."""
