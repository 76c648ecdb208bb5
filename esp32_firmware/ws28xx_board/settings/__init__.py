"""What a board is told about its strips. The validator also runs on CPython."""
