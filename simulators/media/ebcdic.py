"""The System/360's character code, as code page 037."""

from simulators.errors import InputError


def encode(text: str) -> bytes:
    try:
        return text.encode("cp037")
    except UnicodeEncodeError as error:
        raise InputError(f"{text[error.start]!r} has no code in EBCDIC") from None


def decode(data: bytes) -> str:
    """Every byte stands for a character, though not always for one that prints."""
    return data.decode("cp037")
