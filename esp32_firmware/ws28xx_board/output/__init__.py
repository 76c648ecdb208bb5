"""Strips in real time: the pace of their frames, RMT, and their supply."""
