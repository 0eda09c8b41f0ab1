"""Make users' text fit to show."""

import re

# Controls, surrogates and non-characters are not allowed in HTML or XML. Overrides would reorder the text around them.
_UNFIT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def legible(text: str) -> str:
    return _UNFIT.sub("\ufffd", text)


def shortened(text: str, length: int) -> str:
    """Fit text on one line of a given length. The middle is what goes, since labels tend to differ at their ends."""
    line = " ".join(legible(text).split())
    return line if len(line) <= length else f"{line[: length // 2]}…{line[-((length - 1) // 2) :]}"


def file_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]
