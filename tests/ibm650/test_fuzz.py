"""Random drums, keys, decks and sources. The only outcomes are a result, a named stop and a clear error."""

import hashlib
import random
from collections import Counter
from contextlib import suppress

import pytest

from anovarium import InputError, Source, assemble, run_program
from simulators.ibm650 import stops
from simulators.ibm650.cards import PUNCHABLE
from simulators.ibm650.console import KEYS, POSITIONS
from simulators.ibm650.decks import write_deck
from simulators.ibm650.machine import Ibm650
from simulators.ibm650.operations import OPS
from tests.damage import damaged

pytestmark = pytest.mark.machine

SOURCE = """\
CARD   EQU  1977
START  RAA  3          # index A counts down
LOOP   RAU  TABLE,A
       FMP  =1.5
       STU  CARD
       SXA  1
       NZA  LOOP
       WR1  CARD
       HLT
TABLE  WORD 1.0 2.5 -3E2 4.0
       END  START
"""


def random_word(draw):
    """Mostly instructions that can be obeyed, since wholly random digits stop the machine at once."""
    if draw.random() < 0.1:
        return "".join(draw.choices("0123456789999000_", k=10)) + draw.choice("+-")
    places = [draw.randrange(2000)] * 6 + [draw.randrange(8000), draw.randrange(8000, 8008), draw.randrange(9000, 9060)]
    return f"{draw.choice(list(OPS)):02}{draw.choice(places):04}{draw.randrange(2000):04}{draw.choice('+-')}"


def meddle(machine, draw):
    with suppress(InputError):
        match draw.randrange(8):
            case 0 | 1:
                machine.press(draw.choice(KEYS))
            case 2:
                switch = draw.choice(list(POSITIONS))
                machine.set_switch(switch, draw.choice([*POSITIONS[switch], *POSITIONS[switch][:1] * 3]))
            case 3:
                machine.load("reader", ["".join(draw.choices(PUNCHABLE + "0123456789" * 99, k=80))])
            case 4:
                machine.press("program-start")
            case _:
                machine.jump(draw.randrange(2000))


def run_random_drum(seed, causes):
    draw, machine = random.Random(seed), Ibm650()
    storage = {"drum": [random_word(draw) for _ in range(2000)], "core": [random_word(draw) for _ in range(60)]}
    machine.restore(machine.state() | storage)
    for turn in range(600):
        stop = machine.run(draw.randrange(60))
        assert stop.cause == "budget" or machine.format_address(stop.address) in stop.message
        causes.add(stop.cause)
        machine.lights()
        meddle(machine, draw)
        if turn % 200 == 199:
            machine.restore(machine.state())
    return f"{machine.digest()} {machine.pages()}"


def test_random_drums_and_keys_end_alike_compiled_and_uncompiled():
    causes = set()
    digest = hashlib.sha256("".join(run_random_drum(seed, causes) for seed in range(8)).encode())
    assert {"address", "divide", "opcode", "programmed", "overflow", "validity"} < causes
    assert causes <= {"budget", *map(stops.cause_of, stops.NAMES)}
    assert digest.hexdigest()[:16] == "14ea2e1cba8facf5"


def ending_of(deck):
    try:
        result = run_program("ibm650", Source.of_text("p.dck", deck), max_instructions=500)
    except InputError as error:
        assert str(error).startswith("p.dck")
        return "refused"
    assert result.message
    assert "no progress" not in result.message
    return result.ending


def damaged_decks(seeds):
    deck = assemble("ibm650", Source.of_text("p.asm", SOURCE)).medium
    forms = deck, write_deck(deck.splitlines(), "words")
    for seed in seeds:
        yield ending_of(damaged(random.Random(seed), forms[seed % 2], [*"0123456789" * 3, *"-+_L#?!JAz~ "]))


def damaged_sources(seeds):
    pieces = [*"=*+-,.:;#019ABE \n", "1999", "8003", "9059", "E99", "EQU", "BLR", "BLOCK", "WORD", "END", "TLU"]
    for seed in seeds:
        try:
            assembly = assemble("ibm650", Source.of_text("p.asm", damaged(random.Random(seed), SOURCE, pieces)))
        except InputError as error:
            assert str(error).startswith("p.asm")
            yield "not assembled"
        else:
            yield ending_of(assembly.medium)


def test_a_damaged_deck_ends_with_a_message():
    assert {"done", "fault", "refused"} <= set(damaged_decks(range(200)))


def test_a_damaged_source_is_refused_or_gives_a_deck_that_is_read():
    endings = Counter(damaged_sources(range(200)))
    assert endings["done"] > 10 < endings["not assembled"]
    assert not endings["refused"]
