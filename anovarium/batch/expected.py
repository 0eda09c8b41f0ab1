"""Compare a job's output with a file of what it should be."""

from collections.abc import Sequence
from itertools import zip_longest

from programs.framework.result import Result
from simulators.catalog import media_forms
from simulators.errors import InputError
from simulators.media.forms import MediaForms
from simulators.media.page import plain
from simulators.media.source import Source

TRANSCRIPT = "transcript"  # what a debugger's script printed


def difference(result: Result, device: str | None, expected: Source) -> str:
    """Describe the first difference, if any. The file may hold the output raw, or as its command shows it."""
    if not result.output:
        raise InputError(f"{expected.name}: this job has no output device to compare it with")
    device = device or next(name for name in (TRANSCRIPT, "printer", *result.output) if name in result.output)
    if device not in result.output:
        raise InputError(f"'expect' names {device!r}, but this job's output is: {', '.join(result.output)}")
    raw = result.output[device]
    forms = media_forms(result.machine.name) if result.machine else MediaForms()
    if device == "punch" and forms.shown_card:
        cards = forms.read(expected) if expected.text().strip() else []
        if cards and cards[0].rstrip() not in (line.rstrip() for line in expected.lines()):
            # The file has the cards as they are shown, which leaves out idle zone punches.
            cards, raw = list(map(forms.shown_card, cards)), list(map(forms.shown_card, raw))
        found = [_first_difference(raw, cards, "card")]
    else:
        shown = [plain(line) for line in result.pages.get(device, ())]
        wanted = expected.text(keep_punctuation=True).lstrip("\ufeff").split("\n")
        found = [_first_difference(form, wanted, "line") for form in (raw, shown or raw)]
    if not all(found):
        return ""
    _, text = max(filter(None, found), key=lambda each: each[0])  # the form that agrees longer is the one meant
    return f"{device} differs from {expected.name} at {text}"


def _first_difference(got: Sequence[str], wanted: Sequence[str], unit: str) -> tuple[int, str] | None:
    for number, (ours, theirs) in enumerate(zip_longest(_trimmed(got), _trimmed(wanted)), 1):
        if ours != theirs:
            return number, f"{unit} {number}: expected {_quoted(theirs)}, got {_quoted(ours)}"
    return None


def _trimmed(lines: Sequence[str]) -> list[str]:
    """Take the blanks off the ends of the lines and of the file, since editors drop and add them."""
    trimmed = [line.rstrip() for line in lines]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return trimmed


def _quoted(line: str | None) -> str:
    return "the end" if line is None else repr(line[:140])
