"""Pixels from the network."""
