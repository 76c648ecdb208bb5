"""Joins the firmware's modules into the few files that a board loads. See docs/architecture.md."""
