"""The supervisor calls by which compiled code asks the host to convert and move records, or to end the job.

A call keeps every register but one that has its answer.
One that takes an END= or ERR= exit goes on at that address, with the statement ended.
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
    # R0: the subscript. R1: the address of the array's name, as for STOP; if the array has several dimensions, a blank
    # and the number of the subscript follow the name.
    BAD_SUBSCRIPT = 11
    TEST_INDICATOR = 12  # R0: 0 for OVERFL or 1 for DVCHK. The answer comes in R0, and the indicator is reset.
    # As READ and WRITE, but each is a whole statement, and a table takes the format's place. It has the group's name in
    # 8 characters; for each member its name, then words for its address, `Item` code, number of dimensions and each
    # extent; and last a blank name.
    READ_NAMELIST = 13
    WRITE_NAMELIST = 14
    # R0: the unit. R1: the address of five words: the number of records, the bytes in each, the position of the file's
    # letter in `FILE_FORMS`, and the address and the size of the associated variable.
    DEFINE_FILE = 15
    SEEK = 16  # R0: the unit. R1: the number of the record at which a READ or WRITE, if one follows, is to begin.
    ASSOCIATE = 17  # the direct statement has ended, and the associated variable gets the number of the next record
    ERRSET = 18  # R1: the address of a CALL's list of arguments
    DUMP = 19  # as ERRSET


FILE_FORMS = "ELU"  # a direct file's records are formatted, either, or unformatted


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
