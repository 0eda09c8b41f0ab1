"""A deck with slips in it is refused with its place, or is analysed as the cross-check says that it should be."""

import random
from collections import Counter

from anovarium import InputError
from simulators.ibm650.decks import write_deck
from tests.damage import damaged
from tests.hiaov.decks import DUMP, TRAILER, control_card, random_cards, run

CONTROLS = [control_card("0000071300"), control_card("0100051288"), control_card("0000001913"), DUMP, TRAILER]


def damaged_decks(seeds):
    for seed in seeds:
        draw = random.Random(seed)
        cards = random_cards(seed, rows=draw.randint(1, 6), variables=draw.randint(1, 3))
        for control in draw.choices(CONTROLS, k=draw.randrange(3)):
            cards.insert(draw.randrange(len(cards) + 1), control)
        text = write_deck([*cards, TRAILER.ljust(80, "0")], draw.choice(("simh", "words")))
        text = damaged(draw, text, [*"0011" * 4, *"23456789-+_L?!JA "])
        options = {"error_switch": draw.choice(("stop", "sense")), "console": f"0019511299{draw.choice('+-')}"}
        try:
            result = run([text], **options)
        except InputError as error:
            assert str(error).startswith("data.txt"), seed
            yield "refused"
        else:
            assert result.ending == "done", seed
            assert "mismatch" not in {check.verdict for check in result.checks}, seed
            yield "analysed"


def test_a_damaged_deck_is_refused_or_analysed_rightly():
    outcomes = Counter(damaged_decks(range(100)))
    assert outcomes["refused"] > 10 < outcomes["analysed"]
