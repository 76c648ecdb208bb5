"""The effects, one function each. The gallery takes its captions from their docstrings."""
