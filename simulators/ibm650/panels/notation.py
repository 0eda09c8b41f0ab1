"""Read a wiring file. docs/machines/ibm650-panels.md describes the notation, which is a stored format."""

from __future__ import annotations

import re
from functools import lru_cache

from simulators.errors import InputError
from simulators.ibm650 import wiring
from simulators.ibm650.cards import BLANKS, CARD_WORDS, COLUMNS, PUNCHABLE, ZONE_11, ZONE_12
from simulators.ibm650.wiring import AREA_WORDS, PRINT_POSITIONS, Case, Exit, Panel, Selector, Wire
from simulators.states import require

VERSION = 1
MAX_LINES = 5000
MAX_LINE_LENGTH = 1000
PARTS = ("read", "punch", "print")

_SPAN = r"[0-9]{1,4}(?:-[0-9]{1,4})?"
_WORD = rf"W[0-9]{{1,4}}(?:\[{_SPAN}\])?"
_CLASS = r"\[[^]]+\]"
# Quotes and brackets may hold the marks that part a line.
_TOKEN = re.compile(rf'"[^"]*"|{_CLASS}|.')
_ZONES = {"12": ZONE_12, "11": ZONE_11}
_PREFIXES = {"": wiring.DIGITS, "A": wiring.CHARACTERS, "S": wiring.SIGN, "Z": wiring.SUPPRESSED}
_EXAMPLES = {
    "read": ("12@2 or [0-9]@44-47", "w1[10-5] = 11-16, load, straight or minus w3", '44-47, A43-47 or "24"'),
    "punch": (
        "w10[6]=8 or minus w1",
        "1-4 = w9[4-1], straight, zone 40 = 11 or end",
        'w9[4-1], Aw1, Sw3 or "800?"',
    ),
    "print": ("12@2 or [0-9]@44-47", "1-5 = A43-47 or end", '44-47, A43-47, Z1-10, S10 or "TEXT"'),
}


@lru_cache(32)  # a step back restores the panel that is already in use
def parse_panel(text: str, file: str) -> Panel:
    """Make a panel of a wiring file's text. `file` is its name in messages, and the panel's if it gives none."""
    settings = {"name": file, "blanks": "zeros"}
    layouts: dict[str, list[tuple[list[Selector], list[Wire]]]] = {}
    part = ""
    for number, line in enumerate(text.split("\n"), 1):
        try:
            require(len(line) <= MAX_LINE_LENGTH, f"the line is longer than {MAX_LINE_LENGTH:,} characters")
            written = " ".join(filter(None, _split(_split(line, "#")[0], " \t")))
            statement = written.upper()
            keyword, _, rest = statement.partition(" ")
            if keyword in ("VERSION", "NAME", "BLANKS"):
                settings[keyword.lower()] = _setting(keyword, written.partition(" ")[2])
            elif statement.lower() in PARTS:
                part = statement.lower()
                require(part not in layouts, f"there is already a `{part}` part")
                layouts[part] = []
            elif statement:
                require(bool(part), f"{written[:40]!r} is in no part: begin with `read`, `punch` or `print`")
                if keyword == "CASE":
                    require(all(tests for tests, _ in layouts[part]), "no card gets here: the case before takes all")
                    layouts[part].append((_selectors(rest, part) if rest else [], []))
                else:
                    require(bool(layouts[part]), "a wire must follow a `case` line")
                    layouts[part][-1][1].append(_wire(statement, part))
        except InputError as error:
            raise InputError(f"{file}, line {number}: {error}") from None
    require(any(layouts.values()), f"{file}: the file holds no wiring: it needs a `read` or `punch` part with a `case`")
    parts = {part: [Case(*layout) for layout in layouts.get(part, ())] for part in PARTS}
    return Panel(settings["name"], text, settings["blanks"], parts)


def _split(text: str, marks: str) -> list[str]:
    pieces = [""]
    for token in _TOKEN.findall(text):
        if len(token) == 1 and token in marks:
            pieces.append("")
        else:
            pieces[-1] += token
    return pieces


def _setting(keyword: str, value: str) -> str:
    if keyword == "VERSION":
        require(value == str(VERSION), f"the file has version {value[:20]!r}; this release reads version {VERSION}")
    elif keyword == "BLANKS":
        value = value.lower()
        require(value in BLANKS, f"`blanks` takes one of {', '.join(BLANKS)}")
    else:
        require(bool(re.fullmatch(r"[\w.-]{1,40}", value)), "a name is up to 40 letters, digits, points and hyphens")
    return value


def _selectors(text: str, part: str) -> list[Selector]:
    return [_selector(test.strip(), part) for test in _split(text, ",")]


def _selector(text: str, part: str) -> Selector:
    negated = text.startswith("NOT ")
    test = text.removeprefix("NOT ")
    if part != "punch":
        if found := re.fullmatch(rf"(1[12]|{_CLASS}) ?@ ?(ANY )?({_SPAN})", test):
            allowed = _ZONES.get(found[1]) or _members(found[1])
            kind = wiring.ANY_AMONG if found[2] else wiring.ALL_AMONG
            return Selector(kind, *_span(found[3], COLUMNS, "column"), allowed, negated)
    elif found := re.fullmatch(r"MINUS (W[0-9]{1,4})", test):
        return Selector(wiring.IS_MINUS, *_digits(found[1]), "", negated)
    elif found := re.fullmatch(rf"({_WORD}) ?= ?([0-9]+|\[[0-9-]+\])", test):
        start, stop = _digits(found[1])
        if not found[2].isdigit():
            return Selector(wiring.ALL_AMONG, start, stop, _members(found[2]), negated)
        require(len(found[2]) == stop - start, f"the test compares {stop - start} digits with {len(found[2])}")
        return Selector(wiring.EQUALS, start, stop, found[2], negated)
    raise InputError(f"{text[:40]!r} is no test of the {part} part, such as {_EXAMPLES[part][0]}")


def _members(written: str) -> str:
    members = ""
    for first, last in re.findall(r"(.)(?:-(.))?", written[1:-1]):
        require(first <= (last or first), f"the range {first}-{last} runs backwards")
        members += _punchable(first + last) + "".join(each for each in PUNCHABLE if first < each < last)
    return members


def _wire(text: str, part: str) -> Wire:
    selectors = []
    if text.startswith("IF "):
        tests, *wires = _split(text[3:], ":")
        require(len(wires) == 1, "a conditional wire is written `if TESTS: WIRE`")
        selectors, text = _selectors(tests, part), wires[0].strip()
    if text == "END":
        return Wire(wiring.END, 0, 0, [], selectors)
    if part == "read" and text == "LOAD":
        return Wire(wiring.LOAD, 0, 0, [], selectors)
    if part == "read" and (found := re.fullmatch(r"MINUS (W[0-9]{1,4})", text)):
        return Wire(wiring.MAKE_MINUS, *_digits(found[1]), [], selectors)
    if part != "print" and (found := re.fullmatch(rf"STRAIGHT(?: ({_SPAN}))?( SIGNED)?", text)):
        require(part == "punch" or not found[2], "`signed` is for punching")
        start, stop = _span(found[1] or f"1-{CARD_WORDS}", CARD_WORDS, "word")
        return Wire(wiring.SIGNED if found[2] else wiring.STRAIGHT, 10 * start, 10 * stop, [], selectors)
    if part == "punch" and (found := re.fullmatch(r"ZONE ([0-9]{1,4}) ?= ?(1[12])", text)):
        kind = wiring.PUNCH_12 if found[2] == "12" else wiring.PUNCH_11
        return Wire(kind, *_span(found[1], COLUMNS, "column"), [], selectors)
    if found := re.fullmatch(rf"({_WORD if part == 'read' else _SPAN}) ?= ?(.+)", text):
        return _carrying_wire(found[1], found[2], part, selectors)
    raise InputError(f"{text[:40]!r} is no wire of the {part} part, such as {_EXAMPLES[part][1]}")


def _carrying_wire(target: str, written: str, part: str, selectors: list[Selector]) -> Wire:
    sources = [_source(each, part) for each in _split(written, " ")]
    width = sum(width_of(source, part) for source in sources)
    if part == "read":
        start, stop = _digits(target)
        require(width <= stop - start, f"the sources give {width} digits, and {target.lower()} has {stop - start}")
    else:
        limit, noun = (COLUMNS, "column") if part == "punch" else (PRINT_POSITIONS, "print position")
        start, stop = _span(target, limit, noun)
        require(width == stop - start, f"the sources fill {width} {noun}s, and {target} is {stop - start}")
    return Wire(wiring.CARRY, start, stop, sources, selectors)


def _source(text: str, part: str) -> Exit:
    if found := re.fullmatch(r'"([^"]+)"', text):
        require(part != "read" or _punchable(found[1]).isdigit(), f"only digits can be emitted into a word, not {text}")
        return Exit(wiring.EMITTED, 0, 0, _punchable(found[1]))
    pattern = {"read": f"(A?)({_SPAN})", "punch": f"([AS]?)({_WORD})", "print": f"([ASZ]?)({_SPAN})"}[part]
    if not (found := re.fullmatch(pattern, text)):
        raise InputError(f"{text[:40]!r} is no source of the {part} part, such as {_EXAMPLES[part][2]}")
    kind = _PREFIXES[found[1]]
    if part == "punch":
        start, stop = _digits(found[2])
        require(kind != wiring.CHARACTERS or (stop - start) % 2 == 0, "a character takes two digits")
    else:
        start, stop = _span(found[2], COLUMNS, "column")
        require(kind != wiring.SIGN or stop - start == 1, "a sign comes from one column")
    return Exit(kind, start, stop, "")


def width_of(source: Exit, part: str) -> int:
    """Count the digits, columns or print positions that a source fills in one of the PARTS."""
    length = source.stop - source.start
    if source.kind == wiring.CHARACTERS:
        return {"read": 2 * length, "punch": length // 2, "print": length}[part]
    return {wiring.EMITTED: len(source.text), wiring.SIGN: 1}.get(source.kind, length)


def _span(text: str, limit: int, noun: str) -> tuple[int, int]:
    first, last = _ends(text)
    require(1 <= first <= last <= limit, f"{noun}s run from 1 to {limit}, the lower first, so {text} is impossible")
    return first - 1, last


def _digits(text: str) -> tuple[int, int]:
    """The slice of the hundred digits that `W4` or `W4[10-5]` names."""
    word, _, positions = text[1:].rstrip("]").partition("[")
    _, number = _span(word, AREA_WORDS, "word")
    high, low = _ends(positions or "10-1")
    require(10 >= high >= low >= 1, f"positions run from 10 to 1, the higher first, so {positions} is impossible")
    return 10 * number - high, 10 * number - low + 1


def _ends(span: str) -> tuple[int, int]:
    first, _, last = span.partition("-")
    return int(first), int(last or first)


def _punchable(text: str) -> str:
    for character in text:
        require(character in PUNCHABLE, f"the character {character!r} cannot be punched")
    return text
