"""Builds the running board from its settings, at boot and when they change."""
