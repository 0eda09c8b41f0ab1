"""Procedures on our own decks and tapes, from the command line, the debugger and a batch."""

import json
import shutil

import pytest

import anovarium
from anovarium import InputError, Source
from anovarium.api.debug import open_session
from simulators import catalog
from simulators.media.toml_entries import Entry
from simulators.options import resolve_options
from simulators.procedures import jobs
from simulators.procedures.procedure import procedure_of
from simulators.procedures.supplies import Inputs
from simulators.procedures.support import ProcedureSupport
from tests.support import CHECKOUT, command

pytestmark = pytest.mark.machine

FIXTURE = CHECKOUT / "tests" / "fixtures" / "procedure-v1"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIXTURE, tmp_path / "work")


def twice(folder, **options):
    return anovarium.run_program("ibm650", folder / "numbers.dck", procedure=folder / "twice.toml", **options)


def first_words(cards):
    return [int(card[:10]) for card in cards]


def assembled(machine, text):
    return Source.of_text("program", anovarium.assemble(machine, Source.of_text("p.asm", text)).medium)


def procedure(text):
    return Source.of_text("p.toml", f"schema = 1\n{text}")


def test_a_procedure_of_version_1_feeds_one_phase_to_the_next():
    result = twice(FIXTURE)
    assert result.ending == "done"
    assert first_words(result.output["punch"]) == [200, 4, 12]
    phases = result.details["phases"]
    assert [phase["name"] for phase in phases] == ["load", "double", "again"]
    assert first_words(phases[1]["output"]["punch"]) == [2, 4, 6, 100]
    assert sum(phase["instructions"] for phase in phases) == result.machine.instructions
    assert [each["value"] for each in result.details["numbers"] if each["line"] == 1][:2] == [200, 9]
    assert result.log[1].note == "double: Stop 0007 after 4 cards. (reader 5; punch 4; 28 instructions)"


def test_a_phase_runs_only_if_what_it_needs_is_there():
    result = twice(FIXTURE, data=Source.of_text("more", "0000000007\n"))
    assert first_words(result.output["punch"]) == [200, 4, 12, 28]


def test_a_check_names_the_card(folder):
    (folder / "numbers.dck").write_text("0000000001\n0000000000\n")
    with pytest.raises(InputError, match=r"numbers.dck, card 2 \(0000000000\): a zero would end the deck"):
        twice(folder)


def test_an_unexpected_stop_is_a_fault_that_names_the_phase_and_the_card(folder):
    (folder / "twice.toml").write_text((folder / "twice.toml").read_text().replace("010007", "010008"))
    result = twice(folder)
    assert result.exit_status == 3
    assert result.message.startswith("double: The procedure does not expect this stop.")
    assert "end, card 1" in result.message


def test_files_as_people_save_them_give_the_same_result(folder):
    for path in folder.iterdir():
        path.write_bytes(path.read_text().replace("\n", "  \r\n").encode("utf-16"))
    assert twice(folder).output == twice(FIXTURE).output


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"start": "1000"}, "has no use for an address"),
        ({"console": "7019511000"}, "--console: .* sets this itself"),
        ({"restarts": 2}, "--restarts cannot be used"),
        ({"software": str(FIXTURE)}, "--software is only for"),
        ({"system": "soap"}, "not both"),
    ],
)
def test_an_option_that_would_be_passed_over_is_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        twice(FIXTURE, **options)


def test_a_different_deck_is_named(folder):
    deck = folder / "double.dck"
    deck.write_text(deck.read_text().replace("0007", "0008"))
    with pytest.raises(InputError, match=r"double\.dck: this is different"):
        twice(folder)


@pytest.mark.parametrize("path", ["../secret.dck", "ABSOLUTE", "link.dck", "sub/../../secret.dck", r"..\\secret.dck"])
def test_a_procedure_reads_nothing_outside_its_folder(folder, path):
    secret = folder.parent / "secret.dck"
    shutil.copy(folder / "double.dck", secret)
    (folder / "link.dck").symlink_to(secret)
    text = (folder / "twice.toml").read_text().replace("double.dck", path.replace("ABSOLUTE", str(secret)))
    (folder / "twice.toml").write_text(text)
    with pytest.raises(InputError, match=r"twice.toml, line 5: .*(not a path within|leads out of) the folder"):
        twice(folder)


def test_stepping_back_crosses_phases_and_a_state_needs_no_folder(folder):
    session = open_session(folder / "numbers.dck", machine="ibm650", options={"procedure": folder / "twice.toml"})
    digests = []
    while session.step().reason == "arrived":
        digests.append((session.machine.digest(), session.job.phases))
    end, log = session.machine.digest(), session.log
    assert len(session.job.phases) == 3
    for expected in reversed(digests):
        session.back()
        assert (session.machine.digest(), session.job.phases) == expected
    session.goto(30)
    saved = session.saved()
    assert str(folder) not in saved
    shutil.rmtree(folder)
    restored = open_session(Source.of_text("state", saved))
    assert restored.run().reason == "done"
    assert (restored.machine.digest(), restored.log) == (end, log)
    restored.goto(1)
    assert (restored.machine.digest(), restored.job.phases) == digests[0]


def test_the_command_saves_each_phase(folder):
    done = command("ibm650", "numbers.dck", "--procedure", "twice.toml", "--save-phases", "out", cwd=folder)
    assert done.returncode == 0
    assert "200  9" in done.stdout
    assert "load: Loaded the doubler." in done.stderr
    assert sorted(path.name for path in (folder / "out").iterdir()) == ["again.dck", "again.lst", "double.dck"]
    assert first_words((folder / "out" / "double.dck").read_text().splitlines()) == [2, 4, 6, 100]


def test_a_batch_runs_a_procedure_and_runs_it_again_when_one_of_its_decks_changes(folder):
    (folder / "look.script").write_text("continue\nback 40\ncontinue\n")
    job = 'machine = "ibm650"\nprogram = "work/numbers.dck"\nprocedure = "work/twice.toml"\n'
    tables = f'[[job]]\nname = "a"\n{job}[[job]]\nname = "b"\n{job}script = "work/look.script"\n'
    (folder.parent / "jobs.toml").write_text(f"schema = 1\n{tables}")
    out = folder.parent / "out"
    assert command("batch", folder.parent / "jobs.toml", "--out", out).returncode == 0
    for name in "ab":
        assert first_words(json.loads((out / name / "result.json").read_text())["output"]["punch"]) == [200, 4, 12]
    (folder / "double.dck").write_text("0\n")
    assert command("batch", folder.parent / "jobs.toml", "--out", out).returncode != 0


def test_a_procedure_may_have_all_its_cards_itself(tmp_path):
    (tmp_path / "p.toml").write_text(
        'schema = 1\n[[phases]]\nname = "a"\ndo = ["deposit 0 7119770001", "deposit 1 0100000000", "jump 0"]\n'
        'until = ["programmed"]\n'
    )
    assert command("ibm650", "--procedure", tmp_path / "p.toml").stdout.split() == ["0" * 10] * 8
    assert open_session(machine="ibm650", options={"procedure": tmp_path / "p.toml"}).run().reason == "done"
    assert command("ibm650").returncode == 2


def test_stop_rules_come_before_the_usual_operator():
    deck = assembled("ibm650", "A HLT 1\n RAL 8000\n STL 1977\n WR1 1977\n HLT 2 A")
    rules = '[[stops]]\nwhere = { program = "010001*" }\ndo = ["set console 42", "press program-start"]\nnote = "Set."'
    result = anovarium.run_program("ibm650", deck, procedure=procedure(rules))
    assert first_words(result.output["punch"]) == [42]
    assert result.log[0].note == "Set."
    assert result.message.startswith("Programmed stop 010002")


def test_a_rule_that_answers_for_ever_is_stopped(monkeypatch):
    monkeypatch.setattr(jobs, "MAX_STOPS", 50)
    rules = procedure('[[stops]]\ncause = "programmed"\ndo = "press program-start"')
    result = anovarium.run_program("ibm650", assembled("ibm650", "A HLT 1 A"), procedure=rules)
    assert (result.ending, "endless loop" in result.message) == ("limit", True)


def test_start_takes_the_place_of_a_transfer_card_and_the_data_follow():
    deck = assembled("ibm650", " HLT 1\n1500 RD1 1951\n RAL 1951\n STL 1977\n WR1 1977 9999")
    result = anovarium.run_program("ibm650", deck, start="1500", data=Source.of_text("d", "0000000033" * 8))
    assert (result.ending, first_words(result.output["punch"])) == ("done", [33])


def test_phases_on_the_lgp30(tmp_path):
    tape = assembled(
        "lgp30", ' ORG 1000\nA P "1"\n Z 00??\n Z 0000\nB P "2"\n Z 00??\n P <cr>\n Z 00??\n Z 0000\n END A'
    )
    text = '[[phases]]\nname = "one"\n[[phases]]\nname = "two"\ndo = ["jump 1003"]\n'
    result = anovarium.run_program("lgp30", tape, procedure=procedure(text), hide_loading=True)
    assert (result.ending, result.output["typewriter"]) == ("done", ["12"])
    assert [phase["name"] for phase in result.details["phases"]] == ["one", "two"]
    (tmp_path / "t.tape").write_bytes(tape.data)
    (tmp_path / "p.toml").write_bytes(procedure(text).data)
    assert command("lgp30", "t.tape", "--procedure", "p.toml", "--hide-loading", cwd=tmp_path).stdout == "12\n"


def test_rules_on_the_360_match_registers():
    deck = assembled("s360", "P START\n USING P,15\n LA 3,0\nL LA 3,1(3)\n SVC 9\n B L\n END P")
    rules = (
        '[[stops]]\ncause = "svc"\nwhere = { r3 = "00000003" }\nnote = "R3 is {r3:8-8}."\nending = "done"\n'
        '[[stops]]\ncause = "svc"\ndo = ["jump 1004"]\n'
    )
    result = anovarium.run_program("s360", deck, procedure=procedure(rules))
    assert (result.ending, result.message) == ("done", "R3 is 3.")


def test_a_procedure_may_be_a_table_of_another_file():
    manifest = Source.of_text(
        "manifest.toml", 'title = "x"\n[[operator.stops]]\ncause = "programmed"\nending = "fault"'
    )
    starter = catalog.starter("ibm650")
    usual = starter.start([assembled("ibm650", " HLT 1")], resolve_options(starter.options, {}, ""))
    rules = procedure_of(Entry.of_file(manifest).at("operator"))
    job = jobs.procedure_job(
        rules, Inputs(), usual, ProcedureSupport(routine_keys=("end-of-file",)), catalog.media_forms("ibm650")
    )
    assert job.run().ending == "fault"
