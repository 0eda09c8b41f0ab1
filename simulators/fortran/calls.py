"""The supervisor calls by which compiled code asks the host to convert and move records, or to end the job.

A call keeps every register. One that takes an END= or ERR= exit goes on at that address, with the statement ended.
"""

from enum import IntEnum


class Call(IntEnum):
    """SVC numbers."""

    # R0: the unit. R1: the address of three words: the format's address, and the END= and ERR= addresses, each 0 if
    # there is none. A FORMAT statement is stored just like a run-time format, as EBCDIC text from `(` to `)`.
    READ = 1
    WRITE = 2
    ITEM = 3  # R1: the address of the first element. R0: 256 times the number of elements, plus their `Item` code.
    FINISH = 4  # the list has ended
    REWIND = 5  # R0: the unit
    BACKSPACE = 6
    END_FILE = 7
    STOP = 8  # R0: the number to show, or 0. R1: the address of a text that ends with a zero byte, or 0.
    PAUSE = 9  # as STOP
    LIBRARY_ERROR = 10  # R0: the number of the message. The routine then goes on with its standard correction.
    BAD_SUBSCRIPT = 11  # R0: the element's number, counted from 1. R1: the address of the array's name, as for STOP.


class Item(IntEnum):
    """The types of list items."""

    LOGICAL_1 = 1
    LOGICAL_4 = 2
    INTEGER_2 = 3
    INTEGER_4 = 4
    REAL_4 = 5
    REAL_8 = 6
    COMPLEX_8 = 7
    COMPLEX_16 = 8

    @property
    def size(self) -> int:
        return int(self.name.partition("_")[2])
