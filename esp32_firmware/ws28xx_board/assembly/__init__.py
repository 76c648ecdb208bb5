"""Builds running strips from settings, at power-on and when the settings change."""
