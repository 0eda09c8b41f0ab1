"""The optional `[story]` table of a manifest: what a page tells a visitor about the sample and the cards."""

from __future__ import annotations

from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from simulators.media.toml_entries import MAX_PATTERN

COLUMNS = 80
DECKS = ("data", "punch")


class CardField(NamedTuple):
    first: int  # columns are counted from 1
    last: int
    name: str


class CardLayout(NamedTuple):
    """A kind of card. A card is of the first kind that fits it."""

    title: str
    deck: str = "data"  # or "punch", for the cards that come out
    like: str = "*"  # a shell pattern for its 80 columns
    number: int = 0  # its place in the deck, if it has only one
    sample: bool = False  # whether only the sample is punched so
    fields: tuple[CardField, ...] = ()

    def fits(self, number: int, image: str) -> bool:
        return self.number in (0, number) and fnmatchcase(image.ljust(COLUMNS), self.like)


class Story(NamedTuple):
    """The first four parts are true of the sample alone."""

    experiment: str = ""  # what the data are
    question: str = ""
    answer: str = ""  # its figures stand in braces, and come from the run
    names: tuple[tuple[str, str], ...] = ()  # the sample's word for each of the program's, such as "level 2"
    routines: tuple[tuple[str, str], ...] = ()  # what each file of the listing does
    cards: tuple[CardLayout, ...] = ()


def read_story(table: object) -> Story:
    """Make the story from its table of TOML. A fault raises `ValueError`, whose message begins with the key."""
    given = _checked("story", table, {**_types(Story), "names": dict, "routines": dict})
    for key in ("names", "routines"):
        words = given.get(key, {})
        given[key] = tuple(_checked(f"story.{key}", words, dict.fromkeys(words, str)).items())
    given["cards"] = tuple(_layout(f"story.cards[{at}]", each) for at, each in enumerate(given.get("cards", ()), 1))
    return Story(**given)


def _layout(key: str, table: object) -> CardLayout:
    given = _checked(key, table, {"title": str, **_types(CardLayout)})
    if "title" not in given:
        raise ValueError(f"{key}.title: is missing")
    if given.get("deck", DECKS[0]) not in DECKS:
        raise ValueError(f"{key}.deck: must be {' or '.join(DECKS)}")
    if len(given.get("like", "")) > MAX_PATTERN:
        raise ValueError(f"{key}.like: a pattern may have at most {MAX_PATTERN} characters")
    fields = []
    for entry in given.get("fields", ()):
        match entry:
            case [int(first), int(last), str(name)] if 1 <= first <= last <= COLUMNS:
                fields.append(CardField(first, last, name))
            case _:
                raise ValueError(f"{key}.fields: {entry!r} is not a first column, a last one up to 80, and a name")
    given["fields"] = tuple(fields)
    return CardLayout(**given)


def _types(record: type[Story | CardLayout]) -> dict[str, type]:
    return {key: list if value == () else type(value) for key, value in record._field_defaults.items()}


def _checked(key: str, table: object, types: Mapping[str, type]) -> dict[str, Any]:
    kinds = {str: "text", int: "a whole number", bool: "true or false", list: "a list", dict: "a table"}
    if not isinstance(table, dict):
        raise ValueError(f"{key}: must be a table")
    for name, value in table.items():
        if name not in types:
            raise ValueError(f"{key}.{name}: is no key here; the keys are {', '.join(types)}")
        if type(value) is not types[name]:
            raise ValueError(f"{key}.{name}: must be {kinds[types[name]]}")
    return dict(table)
