"""One module for each effect: `draw(painter)`, and `PALETTE` if it has colours of its own."""
