"""Panels, tapes, disks and other people's decks, from the command, Python, the debugger and a batch."""

import json
from pathlib import Path

import pytest

from anovarium import InputError, Source, open_session, run_program
from simulators.ibm650 import volumes
from simulators.ibm650.decks import punch_card
from tests.app.rig import piloted, using
from tests.debug.rig import obey, refusal
from tests.support import command

pytestmark = pytest.mark.machine

# Reads a card into the last block of core, writes that on tape 1 and track 00.12 of disk 0, and punches it.
STORE = punch_card(
    ["7090501952", "2790501953", "0680111954", "6919581955", "8790001956", "7190501957", "0100000000", "120"], True
)
# Reads the record back from tape 4, and punches it.
FETCH = punch_card(["2790501952", "0480141953", "7190501954", "0100000000"], True)
SWAP = (
    'read\ncase 12@1\n load\n straight\ncase\n w1 = A1-5\npunch\ncase\n 76-80 = Aw1\nprint\ncase\n 1-7 = "> " A76-80\n'
)
# SOAP II's kind of deck: a remark card, a one-word load card and a transfer card, with the load punch in column 2.
SOAP_LIKE = "0?0000800?      0001\n6I1954195C      0002241000800?0100001000\n0?0000100?\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"store.dck": f"{STORE}\nWORLD\n", "fetch.dck": FETCH, "swap.panel": SWAP}.items():
        Path(name).write_text(text)
    return tmp_path


def run(text, **options):
    return run_program("ibm650", Source.of_text("d", text), **options)


def test_the_command_saves_what_another_run_mounts(folder):
    line = "ibm650 store.dck --panel swap.panel --save-tape 1 t --save-disk 0 k --save-tape 2 unused --save-listing l"
    done = command(*line.split(), cwd=folder)
    assert (done.returncode, done.stdout.strip(), Path("l").read_text()) == (0, "WORLD", "> WORLD\n")
    assert "did not write on tape2" in done.stderr
    assert [line[:4] for line in volumes.read_disk(Source.read("k"))] == ["0012"]
    done = command("ibm650", "fetch.dck", "--tape4", "t", "--panel", "eight-word", "--list-cards", "--json", cwd=folder)
    output = json.loads(done.stdout)["output"]
    assert (output["punch"][0][:10], output["printer"][0][:12]) == ("8676797364", "86 7679 7364")
    done = command("ibm650", "fetch.dck", "--tape4", "t", "--save-tape", "4", "t", cwd=folder)
    assert (done.returncode, "would overwrite the input" in done.stderr) == (2, True)


def test_a_batch_job_keeps_the_tapes_and_disks_that_it_wrote(folder):
    jobs = """schema = 1
    [[job]]
    name = "store"
    machine = "ibm650"
    program = "store.dck"
    panel = "swap.panel"
    [[job]]
    name = "named"
    machine = "ibm650"
    program = "store.dck"
    panel = "eight-word"
    drum = 4000
    """
    Path("jobs.toml").write_text(jobs)
    done = command("batch", "jobs.toml", "--out", "r", cwd=folder)
    assert done.returncode == 0, done.stdout + done.stderr
    assert run_program("ibm650", "fetch.dck", tape4="r/store/tape1.tap").output["punch"][0][:10] == "8676797364"
    assert Path("r/store/disk0.dsk").stat().st_size == 7_200_000


def test_the_debugger_changes_the_panel_and_goes_back_over_a_tape(folder):
    session = open_session("store.dck", options={"panel": "eight-word"})
    obey(session, "step", "load panel swap.panel", "continue", "copy tape1 t", "save s")
    assert volumes.read_reel(Source.read("t"))[0][:10] == "867679736D"
    Path("swap.panel").unlink()
    session = open_session("s")
    assert (session.machine.switches()["panel"], session.machine.written_volumes()) == (
        "swap.panel",
        ["tape1", "disk0"],
    )
    obey(session, "goto 0")
    assert (session.machine.switches()["panel"], session.machine.written_volumes()) == ("eight-word", [])
    assert "load panel FILE" in refusal(session, "set panel swap.panel")
    assert "fetch.dck, line 1" in refusal(session, "load panel fetch.dck")
    obey(session, "continue")
    assert session.machine.volume("tape1").data == Path("t").read_bytes()


@piloted
async def test_the_screen_shows_the_panel_and_the_tapes_and_disks_in_use(folder):
    session = open_session("store.dck", options={"panel": "swap.panel", "list_cards": True})
    obey(session, "continue")
    async with using(session) as user:
        await user.sees("panel swap.panel · tape1 1/1 · disk0 00.12 00.00 00.00", "> WORLD")


def test_a_misspelt_panel_is_told_the_names():
    with pytest.raises(InputError, match=r"--panel takes a file or one of bell, eight-word, .* not 'soap'"):
        run(FETCH, panel="soap")


def test_the_load_column_is_found_from_the_first_card():
    result = run(SOAP_LIKE)
    assert (result.ok, result.message) == (True, "Programmed stop 0100001000 at 1000.")
    assert result.notes == ["d, card 1: column 2 was taken for the load column; --load-hub names another."]
    assert run(SOAP_LIKE, panel="soap2").notes == run(SOAP_LIKE, load_hub=2).notes == []


def test_a_first_card_that_is_obeyed_without_a_load_punch_names_no_column():
    result = run("010000000?", console="7019511951")
    assert (result.ok, result.notes) == (True, [])


@pytest.mark.parametrize(
    ("deck", "options", "words"),
    [
        (SOAP_LIKE, {"load_hub": 1}, "d, card 1 was no load card; it has a 12 punch in column 2"),
        ("0100000000", {}, "d, card 1 was no load card: it has no 12 punch"),
        (punch_card(["6019520700"], True), {}, "Stopped at 0700: the program has run into empty storage"),
        (punch_card(["6019521952", "4407000000"], True), {}, "4407000000 (NZU) at 1952 led here"),
    ],
)
def test_empty_storage_stops_the_run_at_once(deck, options, words):
    result = run(deck, **options)
    assert (result.exit_status, result.machine.instructions < 5, words in result.message) == (3, True, True)


def test_an_empty_word_is_obeyed_if_there_is_an_instruction_at_0000():
    assert run(punch_card(["6919531952", "2400000700", "0100000000"], True)).message.endswith("0100000000 at 0000.")


def test_a_remark_beyond_the_card_is_noted():
    result = run(punch_card(["7119771952", "0100000000"], True) + "  remark\n~\n")
    assert (result.ok, result.notes) == (True, ["d, card 1: text beyond column 80 was taken for a remark."])


def test_a_card_tape_or_disk_that_gave_nothing_is_noted():
    deck = punch_card(["7001001952", "8690001953", "0480101954", "0100000000"], True) + "\n1\n"
    tape = Source("t", volumes.reel_file(["000000000A"]))
    assert run(deck, panel=Source.of_text("p", "read\ncase 12@1\nload\nstraight"), tape0=tape).notes == [
        "d, card 2: no case of the panel p holds, so zeros were read.",
        "The last tape operation raised a signal: short record.",
        "The program used disk0, which was blank; --disk0 fills it from a file.",
    ]
