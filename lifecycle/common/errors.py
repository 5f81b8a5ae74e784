from sizing import InvalidInput


class Conflict(InvalidInput):
    """The request is well formed, but contradicts what is stored."""
