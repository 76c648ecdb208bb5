"""Power-on: from the flash to lit strips, and the way out if that keeps failing."""
