"""The error that a user can act on."""


class UserError(Exception):
    """Its message names the cause and what to do, and is printed without a traceback."""
