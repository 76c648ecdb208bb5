"""Keeps effects in step: on one board by one clock, and on several by setting it."""
