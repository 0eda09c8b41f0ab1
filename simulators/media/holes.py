"""The holes that stand for each character on a punched card."""

from typing import Literal, TypeAlias

Keypunch: TypeAlias = Literal["026", "029"]

ROWS = (12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)  # from the top edge down


def _run(characters: str, first: int, *others: int) -> dict[str, tuple[int, ...]]:
    """Characters on consecutive digit rows from `first`, each with the same other punches."""
    return {character: tuple(sorted((row, *others), key=ROWS.index)) for row, character in enumerate(characters, first)}


_COMMON = (
    {"-": (11,)} | _run("0123456789", 0) | _run("ABCDEFGHI", 1, 12) | _run("JKLMNOPQR", 1, 11) | _run("/STUVWXYZ", 1, 0)
)
_CODES: dict[Keypunch, dict[str, tuple[int, ...]]] = {
    # The commercial and the FORTRAN keys of the 026 give the same holes. SIMH writes a zoned zero as ? or !.
    "026": _COMMON
    | {"+": (12,), "&": (12,), "?": (12, 0), "!": (11, 0)}
    | (_run("#@", 3, 8) | _run(".<", 3, 12, 8) | _run("$*", 3, 11, 8) | _run(",%", 3, 0, 8))
    | (_run("='", 3, 8) | _run(")", 4, 12, 8) | _run("(", 4, 0, 8))
    # No key of the 026 gives the rest. These are the holes that SIMH reads them as.
    | (_run("_", 2, 8) | _run(':>"', 5, 8) | _run("[", 5, 12, 8) | _run("];^", 5, 11, 8) | _run("`\\", 5, 0, 8))
    | (_run("{", 7, 11, 8) | _run("|", 7, 12, 8) | _run("}", 7, 8)),
    "029": _COMMON
    | {"&": (12,)}
    | (_run(":#@'=\"", 2, 8) | _run("¢.<(+|", 2, 12, 8) | _run("!$*);¬", 2, 11, 8) | _run(",%_>?", 3, 0, 8)),
}
# EBCDIC's small letters, which no key of the 029 gives, add a second zone.
_CODES["029"] |= _run("abcdefghi", 1, 12, 0) | _run("jklmnopqr", 1, 12, 11) | _run("stuvwxyz", 2, 11, 0)


def holes(character: str, keypunch: Keypunch = "026") -> tuple[int, ...]:
    """The rows punched in a column, from the top; none for a blank, or a character that has no code.

    The 650's cards are in the code of the 026 keypunch, and the 360's in that of the 029.
    """
    codes = _CODES[keypunch]
    return codes.get(character) or codes.get(character.upper(), ())
