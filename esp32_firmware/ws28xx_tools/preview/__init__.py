"""Tries an effect of the user's on this computer, with the firmware's own brushes and guard."""
