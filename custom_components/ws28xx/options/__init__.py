"""The options flow, which edits strips and segments on the board and stores nothing itself."""
