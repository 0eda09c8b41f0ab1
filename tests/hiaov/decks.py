"""Make HI-AOV data decks, as 80-column text, and run them."""

import random

from programs.framework.catalog import exhibit
from simulators.ibm650.decks import punch_card
from simulators.media.source import Source

HIAOV = exhibit("hiaov")
TRAILER = "0" * 30


def control_card(word):
    return punch_card([word, *["0" * 10] * 7], load=True)


DUMP = control_card("0000001400")


def data_cards(labels, *values):
    """The cards for variables 10, 9 and so on; None is a missing value. Negative values get a card of their own."""
    values = [*values, *[None] * (10 - len(values))]
    identification = "".join(f"{label:04}" for label in labels)
    cards = []
    for sign in ("", "-"):
        chosen = [value if value is not None and (value < 0) == bool(sign) else None for value in values]
        if any(value is not None for value in chosen):
            control = "".join("0" if value is None else "1" for value in chosen)
            words = [f"{abs(chosen[at] or 0):05}{abs(chosen[at + 1] or 0):05}{sign}" for at in range(0, 10, 2)]
            cards.append(punch_card([identification[:10], identification[10:], control, *words]))
    return cards


def one_variable(rows):
    """`rows` are (A, B, C, D, value)."""
    return [card for *labels, value in rows for card in data_cards([*labels, 1], value)]


def random_cards(seed, rows=24, variables=None):
    """Unbalanced, with missing and negative values, and no trailer."""
    draw = random.Random(seed)
    variables = variables or draw.randint(1, 10)
    spreads = [draw.choice([9, 999, 99999]) for _ in range(variables)]
    missing = [draw.choice([0, 0.2, 0.7]) for _ in range(variables)]
    widths = [draw.randint(1, 3) for _ in range(5)]
    cards = []
    for labels in sorted([draw.randint(1, width) for width in widths] for _ in range(rows)):
        pairs = zip(spreads, missing, strict=True)
        cards += data_cards(labels, *(None if draw.random() < gap else draw.randint(-top, top) for top, gap in pairs))
    return cards


def deck(cards, name="data.txt"):
    return Source.of_text(name, "\n".join(cards) + "\n")


def inputs(cards=None, **options):
    return HIAOV.prepare(None if cards is None else deck(cards), options)


def run(cards=None, **options):
    return HIAOV.run(inputs(cards, **options))


def failures(result):
    return [check for check in result.checks if not check.ok]


def figure(result, source, quantity, variable="10", problem=1):
    wanted = variable, source, quantity, problem
    (check,) = (check for check in result.checks if (*check[:3], check.problem) == wanted)
    return check
