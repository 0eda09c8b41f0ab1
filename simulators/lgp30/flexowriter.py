"""The Flexowriter: typewriter, keyboard and tape reader. It is told the time, and knows nothing of the computer.

Not modelled: the punch, and the width of the carriage.
"""

# Compiled by mypyc.
from typing import Final, final

from mypy_extensions import i64

from simulators.lgp30 import codes
from simulators.lgp30.timing import CARRIAGE_RETURN_TIME, CODE_TIME, TAB_TIME

# A stroke is a code, with the case and the colour in which it was typed.
IN_UPPER_CASE: Final = 64
IN_RED: Final = 128
NOTHING: Final = -1
MAX_STROKES: Final = 5_000_000  # six days of typing; it keeps a runaway program from filling the host's memory


def period(code: i64) -> i64:
    """The word times that a code takes, whether it is printed, read or keyed."""
    if code == codes.CARRIAGE_RETURN:
        return CARRIAGE_RETURN_TIME
    if code == codes.TAB:
        return TAB_TIME
    return CODE_TIME


def enters(code: i64) -> bool:
    """Whether a code is shifted into the accumulator: controls and delete are not [PM, TAPE; for 6-bit input, R]."""
    return code & 3 != 0 and code != codes.DELETE


@final
class Flexowriter:
    def __init__(self) -> None:
        self.tape = b""  # every code ever put in the reader
        self.position: i64 = 0
        self.reading = False
        self.keys = b""  # every code ever given to the typist, whose stop code is the Start Computer lever
        self.keyed: i64 = 0
        self.lamp = False  # the program has asked for typing

        self.strokes: list[int] = []
        self.lines: i64 = 0
        self.upper = False
        self.red = False

        self.free_at: i64 = 0
        self.signal = False  # a start signal goes out at `free_at`
        self.missed = False  # the latest start signal found the computer running
        self.lost_signals: i64 = 0
        self.early_prints: i64 = 0

        self.connected = True
        self.manual = False
        self.passes_stop_codes = False
        self.has_paper = True

    def print(self, code: i64, now: i64) -> bool:
        """Obey a P order. False if it came too early, and its code was dropped [SIMH]."""
        self.catch_up(now)
        self.missed = False
        if code == codes.START_READER:
            if self.connected and self.manual:
                self.lamp = True
            elif self.connected:
                self.start_reader(now)
            return True
        if self.free_at > now or self.has_tape_to_read():
            self.early_prints += 1
            return False
        self.free_at = now
        self._strike(code)
        self.signal = self.connected
        return True

    def start_reader(self, now: i64) -> None:
        if not self.has_tape_to_read() and self.free_at < now:
            self.free_at = now
        self.reading = True

    def has_tape_to_read(self) -> bool:
        return self.reading and self.position < len(self.tape)

    def catch_up(self, now: i64) -> None:
        """Do what fell due before `now` with the computer running: signals are lost, and codes only typed [PM, R]."""
        while True:
            if self.signal and self.free_at < now:
                self.signal = False
                self.missed = True
                self.lost_signals += 1
            if not self.has_tape_to_read() or self.free_at + period(self.tape[self.position]) >= now:
                return
            self._read()

    def next_code(self, now: i64, wanted: bool) -> i64:
        """The code that reaches a stopped computer at `free_at`, or NOTHING. The typist waits until `wanted`."""
        if self.has_tape_to_read():
            return self._read()
        if self.keyed == len(self.keys) or not (wanted or self.lamp):
            return NOTHING
        code: i64 = self.keys[self.keyed]
        self.keyed += 1
        if self.free_at < now:
            self.free_at = now
        self._strike(code)
        if code == codes.STOP_CODE:
            self._end_word()
        return code

    def _read(self) -> i64:
        code: i64 = self.tape[self.position]
        self.position += 1
        self._strike(code)
        if code == codes.STOP_CODE and not self.passes_stop_codes:
            self._end_word()
        return code

    def _end_word(self) -> None:
        self.reading = False
        self.lamp = False
        self.signal = self.connected

    def _strike(self, code: i64) -> None:
        self.free_at += period(code)
        if code == codes.LOWER_CASE or code == codes.UPPER_CASE:
            self.upper = code == codes.UPPER_CASE
        elif code == codes.COLOUR_SHIFT:
            self.red = not self.red
        if self.has_paper:
            self.strokes.append(code | i64(self.upper) * IN_UPPER_CASE | i64(self.red) * IN_RED)
            if code == codes.CARRIAGE_RETURN:
                self.lines += 1
