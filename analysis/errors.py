"""The error for data that cannot be analysed."""


class DataError(ValueError):
    """The data or their roles are at fault. The message names the place and the cause."""
