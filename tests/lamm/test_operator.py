"""The stops, and what the operator does at each."""

import pytest

from simulators.media.source import Source
from tests.lamm.designs import LAMM, run


def with_word(location, word):
    """A task whose listing has one word changed."""
    lines = LAMM.file("listing.txt").lines()
    text = "\n".join(f"{location}  {word}" if line.startswith(location) else line for line in lines)
    return LAMM.prepare(listing=LAMM.listing() | {"listing.txt": Source.of_text("listing.txt", text)})


@pytest.mark.machine
def test_the_library_and_the_program_come_in_through_the_reader():
    job = LAMM.start(LAMM.prepare())
    machine = job.machine
    assert not any(machine.word_at(address) for address in range(machine.parse_address("6300")))
    outcome = job.run()
    assert [entry.address for entry in outcome.log] == ["6309", "0125", "3363"]
    assert (outcome.ending, machine.tape_position) == ("done", len(machine.tape))
    assert (machine.early_prints, machine.lost_signals) == (0, 0)


@pytest.mark.parametrize(
    ("design", "options", "said", "ok"),
    [
        ([[[1, 2], [4, 8]], [[9]]], {}, "Divide check at Lo+0332", True),
        ([[10, 20], [70]], {}, "Divide check at Lo+0221", False),
        ([[0, 2], [24_000, 24_002]], {}, "Error stop at Lo+0429", False),
        ([[-17_000, 17_000]] * 2, {}, "Overflow at Lo+0124", False),
        ([[-17_000, 17_000]] * 2, {"alternate_output": True}, "Overflow at Lo+0507", False),
        ([[-30_000, 30_000], [1, 2]], {}, "too large for a word", False),
    ],
)
def test_start_is_pressed_at_a_known_stop_and_the_log_says_so(design, options, said, ok):
    result = run(design, **options)
    assert said in result.log[1].note
    assert "Pressed Start" in result.log[1].note
    assert (result.ending, result.ok) == ("done", ok)


def test_the_patch_types_each_cells_mean_square_in_red():
    result = run([[1, 5], [20], [10, 20, 60]], alternate_output=True)
    (line,) = (line for line in result.pages["typewriter"] if "3.000" in "".join(span.text for span in line))
    assert [span.text.strip() for span in line if span.red] == ["8", "0", "700"]
    assert result.ok


@pytest.mark.parametrize(
    ("location", "word", "ending", "said"),
    [
        ("0113", "xZ0000", "fault", "cannot go on. Programmed stop Z0000 at 2813"),
        ("0113", "U0113", "limit", "endless loop"),
        ("0202", "xP0500", "fault", "printed too early and lost, the first at 2902"),
    ],
)
def test_a_program_that_goes_wrong_ends_with_a_fault(location, word, ending, said):
    result = LAMM.run(with_word(location, word))
    assert (result.ending, result.exit_status) == (ending, 3)
    assert said in result.message


def test_a_run_cut_short_reports_its_figures_as_missing():
    result = LAMM.run(LAMM.prepare(), max_instructions=1000)
    assert (result.ending, result.details["computing"]["instructions"]) == ("limit", 0)
    assert {(check.machine, check.verdict) for check in result.checks} == {(None, "mismatch")}
