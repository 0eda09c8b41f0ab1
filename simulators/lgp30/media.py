"""The Flexowriter's paper tape."""

from simulators.lgp30 import codes
from simulators.lgp30.tapes import read_tape
from simulators.media.forms import MediaForms, TapeFrames
from simulators.media.source import Source

# Across the tape the channels lie in the order 6 1 2, sprocket, 3 4 5, where 1 is the code's top bit.
_CHANNEL_BITS = (1, 32, 16, 0, 8, 4, 2)
_SIGNS = {
    codes.LOWER_CASE: "↓", codes.UPPER_CASE: "↑", codes.CARRIAGE_RETURN: "↵", codes.TAB: "→", codes.BACKSPACE: "←",
}  # fmt: skip


def tape_lines(source: Source) -> list[str]:
    return read_tape(source).text.split("\n")


def tape_frames(source: Source) -> TapeFrames:
    return punched_frames(read_tape(source).codes)


def punched_frames(frames: bytes) -> TapeFrames:
    return TapeFrames(frames, _marks(frames), _CHANNEL_BITS)


def _marks(frames: bytes) -> str:
    marks, case = [], codes.LOWER
    for code in frames:
        case = {codes.LOWER_CASE: codes.LOWER, codes.UPPER_CASE: codes.UPPER}.get(code, case)
        marks.append(_SIGNS.get(code) or case[code].replace("\0", " "))
    return "".join(marks)


FORMS = MediaForms(tape_lines, tape=tape_frames)
