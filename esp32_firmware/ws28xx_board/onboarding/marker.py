"""The file that makes a board with no key an unclaimed one. The computer's tools write it."""

MARKER = "unclaimed.json"
# `fresh` counts as one power-on, for a board that is flashed or given Wi-Fi over USB.
FRESH = b'{"format": 1, "fresh": true}'
SPENT = b'{"format": 1}'
