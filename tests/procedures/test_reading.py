"""A bad procedure is reported by file, line and cause."""

import random
import re
from contextlib import suppress

import pytest

import anovarium
from anovarium import InputError, Source
from simulators import catalog
from simulators.media.folder import Folder
from simulators.procedures.procedure import read_procedure
from tests.support import CHECKOUT

FIXTURE = CHECKOUT / "tests" / "fixtures" / "procedure-v1"
TEXT = (FIXTURE / "twice.toml").read_text()


def run(text):
    folder = Folder({"p.toml": Source.of_text("p.toml", text)}, "p.toml", str(FIXTURE), FIXTURE)
    return anovarium.run_program("ibm650", FIXTURE / "numbers.dck", procedure=folder, max_instructions=500)


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("schema = 1", "schema = 2", "newer than this release"),
        ("schema = 1", 'schema = "1"', "must be a whole number"),
        ('"ibm650"', '"lgp30"', "is for lgp30"),
        ('take = "-1"', 'take = "0"', "write a line as"),
        ('take = "-1"', "take = -1 1", "not valid TOML"),
        ('take = "-1"', 'tak = "-1"', "did you mean 'take'"),
        ('from = "program"', 'from = "programme"', "did you mean 'program'"),
        ('device = "punch"', 'device = "paper"', "unknown output device"),
        ("load reader doubler", "load reader last", "has not yet run"),
        ("load reader doubler", "load hopper doubler", "no input device"),
        ("set panel eight-word", "set panel nine-word", "no panel"),
        ("deposit 1978 9", "deposit 5978 9", "no address"),
        ("deposit 1978 9", "deposit 1978", "deposit ADDRESS WORD"),
        ("deposit 1978 9", "import os", "unknown step"),
        ('data end", "press program-start', 'data end", "press start', "unknown key"),
        ('name = "again"', 'name = "double"  ', "already taken"),
        ('"unread reader"', '"unread raeder"', "did you mean 'unread reader'"),
        ("{address}", "{adress}", "did you mean 'address'"),
        ('cause = "overflow"', 'cause = "overflows"', "unknown cause"),
        ('ending = "next"', 'ending = "later"', "unknown ending"),
        pytest.param("schema = 1", "schema = 0x" + "f" * 4000, "thousands of digits", id="huge"),
        pytest.param("schema = 1", "schema" + ".a" * 100_000 + " = 1", "30 deep", id="long key"),
        pytest.param("schema = 1", "schema = {a" + ".a" * 1500 + " = 1}", "30 deep", id="deep table"),
        pytest.param("0000000004*", "[" * 20_000, "at most 500 characters", id="long pattern"),
        ('numbers = "words"', 'numbers = "roman"', "unknown reading"),
    ],
)
def test_a_slip_gets_its_line(right, wrong, cause):
    line = TEXT.count("\n", 0, TEXT.index(right)) + 1
    with pytest.raises(InputError, match=rf"^p\.toml, line {line}\b.*{cause}"):
        run(TEXT.replace(right, wrong, 1))


def test_a_step_in_a_list_of_several_lines_gets_its_own():
    with pytest.raises(InputError, match=r"line 6: phases\.do: unknown step 'pres'"):
        run('schema = 1\n[[phases]]\nname = "a"\ndo = [\n  "jump 0",\n  "pres x",\n  "jump 1",\n]\n')


@pytest.mark.parametrize("text", ["", "schema = 1", "a = " + "[" * 5000, "#" * 300_000, "schema = " + "9" * 5000])
def test_what_is_no_procedure_is_refused(text):
    with pytest.raises(InputError, match=r"^p\.toml"):
        run(text)


@pytest.mark.parametrize("name", ["bell", "fortransit", "it", "soap"])
def test_each_system_has_a_checksum_for_every_deck(name):
    procedure = read_procedure(Source.read(catalog.systems_of("ibm650")[name]))
    decks = [medium for medium in procedure.media.values() if medium.origin == "software"]
    assert decks and all(medium.sha256 for medium in decks)


def test_damage_gives_an_input_error_or_a_run():
    chance = random.Random(650)
    tokens = re.findall(r'"[^"\n]*"|[\w-]+|\s+|.', TEXT)
    values = [at for at, token in enumerate(tokens) if not token.isspace() and token not in "[]=,{}."]
    odd = ['""', "0", "[]", "{}", "[[1]]", "true", '"start"', '"jump start"', '"{word 99999}"', '"[!"', '"\\u0000"']
    ran = 0
    for _ in range(250):
        damaged = list(tokens)
        for at in chance.sample(values, chance.randint(1, 2)):
            damaged[at] = chance.choice(odd) if chance.random() < 0.4 else tokens[chance.choice(values)]
        with suppress(InputError):
            run("".join(damaged))
            ran += 1
    assert 0 < ran < 250
