"""The reasons for which the LGP-30 stands still."""

from typing import Final

RUNNING: Final = 0

# The instruction is complete, and a start signal goes on to the next.
PROGRAMMED: Final = 1
OVERFLOW: Final = 2
DIVIDE: Final = 3
CONSOLE: Final = 4
PAPER: Final = 5

# An I order waits for characters that are not there.
READER: Final = 6
KEYBOARD: Final = 7

NAMES: Final = ("", "programmed", "overflow", "divide", "console", "paper", "reader", "keyboard")
