"""The kinds of device that a unit can be, for job control, the compiler and the run time alike."""

from typing import Final

UNITS: Final = range(1, 100)

# What a unit can be. There is one reader, one printer and one punch, however many units stand for each.
READER: Final = "reader"
PRINTER: Final = "printer"
PUNCH: Final = "punch"
TAPE: Final = "tape"
DISK: Final = "disk"
DECK: Final = "deck"  # cards that are a unit's own
DIRECT: Final = "direct"  # a disk that DEFINE FILE has described
REELS: Final = frozenset({TAPE, DISK, DECK, DIRECT})  # which keep their records, and have a position

READER_UNIT: Final = 5
STANDARD_DEVICES: Final = {READER_UNIT: READER, 6: PRINTER, 7: PUNCH}  # any other unit is a tape

CARD_COLUMNS: Final = 80
PRINTER_COLUMNS: Final = 133  # with the carriage control character
TAPE_COLUMNS: Final = 32_760
COLUMNS: Final = {
    READER: CARD_COLUMNS,
    DECK: CARD_COLUMNS,
    PUNCH: CARD_COLUMNS,
    PRINTER: PRINTER_COLUMNS,
    TAPE: TAPE_COLUMNS,
    DISK: TAPE_COLUMNS,
}
