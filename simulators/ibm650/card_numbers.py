"""The numbers on the result cards of the historical systems."""

from decimal import Decimal

from simulators.ibm650.decks import card_words
from simulators.procedures.support import Figure

_IT_NAMES = {"01": "I", "02": "Y", "03": "C"}


def words(card: str) -> list[Figure]:
    """Read eight whole numbers, since only the program knows where their points are."""
    return [Figure("", word, _whole(word)) for word in _words(card)]


def fortransit(card: str) -> list[Figure]:
    """Read the seven results; the eighth word has the card's count and the statement's number.

    A card does not say which are floating. A word is taken to be if it has no leading zero, as the 653 leaves none,
    and its exponent is not 00.
    """
    return [
        Figure("", word, _whole(word) if word[0] == "0" or word[8:10] == "00" else _floating(word, 51))
        for word in _words(card)[:7]
    ]


def it(card: str) -> list[Figure]:
    """Read up to four pairs of a name and a value. An I is a whole number, and a Y or a C is floating."""
    pairs = _words(card)
    figures = []
    for name, word in zip(pairs[::2], pairs[1::2], strict=True):
        if letter := _IT_NAMES.get(name[:2]):
            value = _whole(word) if letter == "I" else _floating(word, 50)
            figures.append(Figure(f"{letter}{int(name[2:6])}", word, value))
    return figures


def bell(card: str) -> list[Figure]:
    """Read up to six floating numbers, each with its location."""
    location = card[5:9].strip()
    if not (location.isdigit() and card[9] in "123456"):
        return []
    figures = []
    for at in range(int(card[9])):
        sign, digits = card[10 + 11 * at], card[11 + 11 * at : 21 + 11 * at].replace(" ", "0")
        word = digits + ("-" if sign == "-" else "")
        figures.append(Figure(f"{int(location) + at:03}", word, _floating(word, 50)))
    return figures


def _words(card: str) -> list[str]:
    return [word.replace("_", "0") for word in card_words(card)]


def _whole(word: str) -> str:
    return str(-int(word[:10]) if word.endswith("-") else int(word[:10]))


def _floating(word: str, exponent_of_one: int) -> str:
    value = Decimal(_whole(f"00{word[:8]}{word[10:]}")).scaleb(int(word[8:10]) - exponent_of_one - 7).normalize()
    if not -5 <= value.adjusted() < 8:
        return f"{value:E}"
    return f"{value:f}" if value % 1 else f"{value:.1f}"
