import pytest

from anovarium import execute, open_session
from simulators.catalog import starter
from simulators.errors import InputError
from simulators.ibm650.decks import card_words, punch_card, write_deck
from simulators.media.source import Source
from simulators.options import resolve_options
from tests.support import shared

pytestmark = pytest.mark.machine

# One card each. The first copies its loop into core, and then punches the second word of every card behind it.
ECHO = ["2790001952", "0819539000", "7019519001", "6519529002", "2019779003", "7119779000"]
TWO_STOPS = ["0100011952", "7119771953", "0100021951"]
DATA = [punch_card(["0", str(value)]) for value in (11, 22, 33, 44)]


def job_of(sources, **options):
    start = starter("ibm650")
    return start.start(sources, resolve_options(start.options, options, "ibm650"))


def run(program, data=(), **options):
    decks = {"program.txt": [punch_card(program, load=True)], "data.txt": data}
    job = job_of([Source.of_text(name, write_deck(deck, "simh")) for name, deck in decks.items() if deck], **options)
    return job.run(1000), [card_words(image)[0] for image in job.machine.output()["punch"]]


def test_decks_are_read_in_order_to_the_last_card():
    outcome, punched = run(ECHO, DATA)
    assert (outcome.ending, [int(word) for word in punched]) == ("done", [11, 22, 33, 44])


@pytest.mark.parametrize(("restarts", "cards", "last"), [(0, 0, "0100011952"), (3, 2, "0100021951")])
def test_as_many_programmed_stops_are_restarted_as_were_asked_for(restarts, cards, last):
    outcome, punched = run(TWO_STOPS, DATA, restarts=restarts)
    assert (outcome.ending, len(outcome.log), len(punched)) == ("done", restarts + 1, cards)
    assert last in outcome.message
    assert "4 of the cards unread" in outcome.message


def test_an_endless_loop_ends_at_the_limit():
    assert run(TWO_STOPS, programmed="run")[0].ending == "limit"


@pytest.mark.parametrize(("column", "said"), [(" ", "has no digit punch"), ("*", "has the multiple punch '*'")])
def test_a_validity_stop_names_the_file_card_and_column(column, said):
    outcome, _ = run(ECHO, [DATA[0], DATA[1][:14] + column + DATA[1][15:]])
    assert outcome.ending == "fault"
    assert "Stopped at 9001: validity error" in outcome.message
    assert f"digit comes from data.txt, card 2, column 15, which {said}" in outcome.message


def test_among_blank_words_the_one_that_was_used_is_named():
    assert "data.txt, card 1, column 11," in run(ECHO, [" " * 79 + "1"])[0].message


def test_blanks_can_be_read_as_zeros_or_their_cards_dropped():
    data = [DATA[0], " " * 19 + "7", DATA[2]]
    assert [int(word) for word in run(ECHO, data, lenient_blanks=True)[1]] == [11, 7, 33]
    assert [int(word) for word in run(ECHO, data, error="sense", console="7019519001")[1]] == [11, 33]


def test_a_fault_names_its_address_and_the_last_card_read():
    outcome, _ = run(["1200000000"])
    assert outcome.ending == "fault"
    assert outcome.message.startswith("Stopped at 1951: the operation code")
    assert outcome.message.endswith("program.txt, card 1.")


@pytest.mark.parametrize("options", [{"console": "70x"}, {"load_hub": 0}, {"restarts": -1}])
def test_a_bad_setting_is_refused_by_its_flag(options):
    with pytest.raises(InputError, match="--" + next(iter(options)).replace("_", "-")):
        run(ECHO, **options)


def test_pulleys_sample_takes_the_reference_count_of_instructions_and_word_times():
    job = job_of([Source.read(shared("exhibits", "hiaov", name)) for name in ("deck.txt", "sample-data.txt")])
    machine = job.machine
    while machine.cards_read < 6:
        machine.run(1)
    machine.set_switch("console", "0019511299+")
    machine.press("end-of-file")
    while machine.run(100_000).cause == "programmed" and machine.registers()["program"] != "0112001200":
        machine.press("program-start")
    assert (machine.instructions, machine.cycles) == (44_693, 1_597_918)


def test_a_program_that_punches_for_ever_is_stopped():
    job = job_of([Source.of_text("p", punch_card(["7119771951"], load=True))])
    assert job.max_lines == 500_000
    job.max_lines = 1500
    outcome = job.run()
    assert (outcome.ending, "limit of 1,500 lines" in outcome.message) == ("limit", True)
    assert 1500 < job.machine.lines_out()["punch"] <= 2500


def test_the_debugger_stops_it_too():
    deck = Source.of_text("p", punch_card(["7119771951"], load=True))
    session = open_session(deck, machine="ibm650", max_instructions=20_000)
    session.job.max_lines = 1500
    assert "limit of 1,500 lines" in execute(session, "continue").lines[0]
    assert session.ending == "limit"
    assert 1500 < session.machine.lines_out()["punch"] <= 2500


def test_too_long_a_deck_is_refused():
    with pytest.raises(InputError, match="p: longer than the limit of 2,500,000 lines"):
        job_of([Source("p", b"1\n" * 2_500_001)])
