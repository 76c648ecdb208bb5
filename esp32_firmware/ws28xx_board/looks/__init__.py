"""Looks: all that a light shows, kept under a name."""
