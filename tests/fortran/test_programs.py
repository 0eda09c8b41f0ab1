"""Whole programs print what IBM's FORTRAN G printed."""

import pytest

import anovarium
from tests.support import VECTORS, shared

pytestmark = pytest.mark.machine

FOLDER = VECTORS / "fortran"


def lines(path):
    return path.read_text().splitlines() if path.exists() else []


@pytest.mark.parametrize("checked", [False, True])
@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.f")))
def test_a_program_prints_and_punches_what_ibms_compiler_did(name, checked):
    data = FOLDER / f"{name}.data.txt"
    result = anovarium.run_program(
        "fortran", FOLDER / f"{name}.f", data=data if data.exists() else None, check_subscripts=checked
    )
    assert result.ok, result.message
    assert result.output == {device: lines(FOLDER / f"{name}.{device}.txt") for device in ("printer", "punch")}


def test_millers_programs_print_what_ibms_compiler_did_for_the_field_trials():
    decks = sorted(shared("field-trials", "miller-decks").glob("*.data.txt"))
    assert decks
    for deck in decks:
        program = shared("exhibits", "miller", deck.name.partition("-")[0] + ".f")
        result = anovarium.run_program("fortran", program, data=deck)
        assert result.output["printer"] == lines(deck.with_name(deck.name.replace(".data.", ".printer."))), deck.name
