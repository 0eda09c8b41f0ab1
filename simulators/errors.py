"""The error for bad input."""


class InputError(ValueError):
    """The user's input is at fault.

    The message is complete and fit to show: the file, then the card, line or column, then the cause, as in
    "data.txt, card 7, column 23: the control digit is 2; it must be 0 or 1".
    """
