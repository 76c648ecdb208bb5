"""Buttons, switches and motion sensors on the board's own pins."""
