"""The web page that installs ws28xx. `scripts/site` writes it."""
