"""The deck and the listing of an assembled program."""

from collections.abc import Sequence
from typing import TypeAlias

from simulators.assembly import Token
from simulators.ibm650.addresses import SWITCHES
from simulators.ibm650.decks import punch_card, write_deck

READ_AREA = range(1951, 1961)  # each card of the deck passes through these words as it loads

Words: TypeAlias = dict[int, tuple[str, Token]]  # each word to be loaded, and the field that it comes from


def deck(words: Words, start: int) -> str:
    """Punch a load card for each word, and a last one that starts the program.

    A word's card stores it, and goes back to the read order on the console switches.
    """
    cards = [
        punch_card(["6919541953", str(serial), f"24{address:04}{SWITCHES}", word], load=True)
        for serial, (address, (word, _)) in enumerate(words.items(), 1)
    ]
    return write_deck([*cards, punch_card([str(start), str(len(words) + 1)], load=True)], "simh")


def listing(words: Words, lines: Sequence[str]) -> str:
    """Set each line of a source beside its words."""
    loaded: dict[int, list[str]] = {}
    for address, (word, token) in words.items():
        loaded.setdefault(token.line, []).append(f"{address:04}  {word[:2]} {word[2:6]} {word[6:]}")
    listed = []
    for number, text in enumerate(lines, 1):
        first, *others = loaded.get(number, [""])
        listed.append(f"{number:5}  {first:19}  {text.expandtabs()}".rstrip())
        listed += [f"{'':7}{other}" for other in others]
    return "".join(f"{line}\n" for line in listed)
