"""What can go wrong in a run. The numbers are those of IBM's OS/360 library; the wording is our own."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Final

OVERFLOW: Final = 207
UNDERFLOW: Final = 208
DIVIDE_CHECK: Final = 209
BAD_FORMAT: Final = 211
PAST_RECORD: Final = 212
SHORT_RECORD: Final = 213
BAD_CHARACTER: Final = 215
END_OF_FILE: Final = 217
WRONG_RECORD: Final = 218
BAD_UNIT: Final = 220
BAD_NAMELIST: Final = 222
WRONG_ACCESS: Final = 231
NO_SUCH_RECORD: Final = 232

_LARGEST = "the largest number is used"
_FUNCTIONS = {  # the long form of each has a number 10 higher
    251: ("SQRT", "DSQRT", "of a negative number; the root of its magnitude is used"),
    252: ("EXP", "DEXP", f"of more than 174.673, or a power as large; {_LARGEST}"),
    253: (
        "ALOG",
        "DLOG",
        "of a number that is not positive, or a negative number to a real power; "
        "the magnitude is used, and zero gives minus the largest number",
    ),
    254: ("SIN or COS", "DSIN or DCOS", "of an angle too large to have any accuracy; 0.7071 is used"),
    255: ("ATAN2", "DATAN2", "of 0 and 0; 0 is used"),
    256: ("SINH or COSH", "DSINH or DCOSH", f"of more than 175.366; {_LARGEST}"),
    257: ("ARSIN or ARCOS", "DARSIN or DARCOS", "of a number beyond 1; 0 is used"),
    258: ("TAN or COTAN", "DTAN or DCOTAN", "of an angle too large to have any accuracy; 1 is used"),
    259: ("COTAN", "DCOTAN", f"of an angle at or next to 0; {_LARGEST}"),
    271: ("CEXP", "CDEXP", f"with too large a real part; {_LARGEST}"),
    272: ("CEXP", "CDEXP", "with too large an imaginary part; 0 is used"),
    273: ("CLOG", "CDLOG", "of 0; minus the largest number is used"),
    274: ("CSIN or CCOS", "CDSIN or CDCOS", "with too large a real part; 0 is used"),
    275: ("CSIN or CCOS", "CDSIN or CDCOS", f"with too large an imaginary part; {_LARGEST}"),
    276: ("CABS", "CDABS", f"is beyond the range of numbers; {_LARGEST}"),
    290: ("GAMMA", "DGAMMA", f"of a number outside 2**-252 to 57.574; {_LARGEST}"),
    291: ("ALGAMA", "DLGAMA", f"of a number outside 0 to 4.2913E73; {_LARGEST}"),
}
CAUSES: Final = {
    OVERFLOW: f"exponent overflow; {_LARGEST}",
    UNDERFLOW: "exponent underflow; 0 is used",
    DIVIDE_CHECK: "division by zero; the dividend is left as it was",
    216: "a sense light must be numbered 1 to 4; none is changed",
    **dict.fromkeys(range(241, 248), "zero to a power that is not positive; 0 is used"),
    **{number: f"{short} {cause}" for number, (short, _, cause) in _FUNCTIONS.items()},
    **{number + 10: f"{long} {cause}" for number, (_, long, cause) in _FUNCTIONS.items()},
}


@dataclass(slots=True)
class RunError:
    """An error in a run, and what was done about it."""

    number: int  # 0 if IBM's library has no such message
    cause: str
    corrected: bool = True  # if not, it ended the job
    bad_data: bool = False  # the data are at fault, not the program
    unit: int = 0  # this and the next two place it in the data, and are 0 where they do not apply
    record: int = 0
    column: int = 0
    address: int = 0  # of the instruction
    instructions: int = 0  # executed by then

    def describe(self, data_name: str = "", readers: Collection[int] = (5,)) -> str:
        """The place in the data, if it has one, and the cause. The units in `readers` have the deck `data_name`."""
        place = []
        if self.unit:
            place.append(data_name if self.unit in readers else f"unit {self.unit}")
        if self.record:
            place.append(f"{'card' if self.unit in readers else 'record'} {self.record}")
        if self.column:
            place.append(f"column {self.column}")
        where = ", ".join(filter(None, place))
        return f"{where}: {self.cause}" if where else self.cause


class Abort(Exception):
    """Ends the job from inside a supervisor call."""

    def __init__(self, error: RunError) -> None:
        super().__init__(error.cause)
        error.corrected = False
        self.error = error
