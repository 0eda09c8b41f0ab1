"""Saved states, and scripts as a user runs them."""

import json
import random
import re

import pytest

from anovarium.api.debug import open_session
from simulators.debug.interpreter import execute
from simulators.debug.state_file import checksum
from tests.debug.rig import COPYING, COUNTING, JOBS, SUMS, counting, obey, refusal
from tests.support import command

pytestmark = pytest.mark.machine


def script(*lines, arguments=(), cwd=None):
    return command("debug", *arguments, "--script", "-", stdin="\n".join(lines), cwd=cwd)


def test_a_run_restored_in_a_new_process_equals_an_unbroken_one(opened, tmp_path):
    session = opened()
    session.step(25_000)
    last = session.machine.instructions
    end = obey(session, "digest")
    early = obey(session, "goto 3", "digest")
    obey(session, f"goto {last * 2 // 3}", f"save {tmp_path / 'a state.json'}")
    done = script("restore a state.json", f"goto {last}", "digest", "goto 3", "digest", cwd=tmp_path)
    assert (done.returncode, [line for line in done.stdout.split("\n") if line in (end, early)]) == (0, [end, early])


def test_a_state_keeps_the_ending_the_log_and_the_users_actions(tmp_path):
    session, other = JOBS["ibm650"](), counting()
    obey(session, "step 4", "deposit 500 77", "continue", f"save {tmp_path / 's'}")
    obey(other, "break 1", f"restore {tmp_path / 's'}")
    assert (other.ending, other.marks, obey(other, "log")) == ("done", {}, obey(session, "log"))
    assert "by you at instruction 4" in obey(other, "who 500")


def test_marks_outlast_a_restore_of_the_same_job(tmp_path):
    session = counting()
    obey(session, f"save {tmp_path / 's'}", "break 2 if lower == 3", "step 50", f"restore {tmp_path / 's'}")
    obey(session, "continue", "assert instructions == 8")


def test_a_state_names_its_files_without_their_folders(tmp_path):
    folder = tmp_path / "private"
    folder.mkdir()
    (folder / "sums.f").write_bytes(SUMS.data)
    (folder / "cards.txt").write_text(" 3 0.X")
    (folder / "deck.txt").write_bytes(open_session("hiaov").target.spec.files[0].data)
    for session, name in (
        (open_session(folder / "sums.f", options={"data": folder / "cards.txt"}), "cards.txt, card 1"),
        (open_session("hiaov", folder / "deck.txt"), "deck.txt, card 20"),
    ):
        obey(session, "continue", "break 100", f"save {tmp_path / 's'}")
        assert f"private/{name}" in obey(session, "log")
        assert "private" not in (tmp_path / "s").read_text()
        obey(session, f"restore {tmp_path / 's'}")
        assert name in obey(session, "log") and session.marks
        assert "does not replay" not in obey(session, "back")


@pytest.mark.parametrize(
    "spoil",
    [
        lambda saved: saved.update(statements=[]),
        lambda saved: saved.update(version=saved["version"] + 1),
        lambda saved: saved["statements"][0].update(line=99),
        lambda saved: saved["statements"][0].update(end=2**40),
        lambda saved: saved["variables"][0].update(type="REAL*3"),
        lambda saved: saved["variables"][0].update(address={"word_at": -4}),
        lambda saved: saved["variables"][0].update(bounds=["2"]),
    ],
)
def test_a_damaged_or_newer_source_map_is_refused(tmp_path, spoil):
    document = json.loads(JOBS["fortran"]().saved())
    spoil(document["content"]["source_map"])
    document["sha256"] = checksum(document["content"])
    (tmp_path / "s").write_text(json.dumps(document))
    assert "the source map" in refusal(counting(), f"restore {tmp_path / 's'}")


def test_a_state_may_be_saved_again_by_an_editor(tmp_path):
    session = counting()
    text = json.dumps(json.loads(session.saved()), indent=2, sort_keys=True).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        (tmp_path / "s").write_bytes(text.encode(encoding))
        assert open_session(tmp_path / "s").machine.digest() == session.machine.digest()


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace("6501000001", "6501000002"), "checksum"),
        (lambda text: text.replace('"version": 2', '"version": 3', 1), "newer release"),
        (lambda text: "[" * 100_000, "not a saved state"),
        (lambda text: "", "not a saved state"),
    ],
)
def test_a_damaged_or_newer_state_is_refused(tmp_path, spoil, said):
    session = counting()
    (tmp_path / "s").write_text(spoil(session.saved()))
    session.step(4)
    assert said in refusal(session, f"restore {tmp_path / 's'}")


def test_a_state_with_a_true_checksum_and_a_false_field_never_raises(opened, tmp_path):
    session = opened(max_instructions=300)
    obey(session, "step 9", "operator on", "step 3")
    text = session.saved()
    chance = random.Random(3)
    refused = 0
    for _ in range(25):
        document = json.loads(text)
        holder, key = document, "content"
        while isinstance(inner := holder[key], dict | list) and inner and (holder is document or chance.random() < 0.9):
            holder, key = inner, chance.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
        holder[key] = chance.choice([None, -1, 0, 7, 2**70, 1.5, True, "", "x", [], [1], {}, {"name": 1}])
        document["sha256"] = checksum(document["content"])
        (tmp_path / "s").write_text(json.dumps(document))
        before = session.machine
        if execute(session, f"restore {tmp_path / 's'}").status:
            refused += 1
            assert session.machine is before
        else:
            for line in ("step 5", "back 9", "log"):
                execute(session, line)
    assert refused > 10


@pytest.mark.parametrize(
    ("lines", "status", "said"),
    [
        (["# nothing but a comment", "", "step 3", "assert [100] == 1"], 0, ""),
        (
            ["step 3", "assert [100] == 2", "echo later"],
            1,
            "line 7: assertion failed: [100] == 2 ([100] is 0000000001)",
        ),
        (["frobnicate", "echo later"], 2, "line 6: unknown command 'frobnicate'"),
        (["continue"], 3, "limit of 500 instructions"),
        (["deposit 1 1200000000", "continue"], 3, "Stopped at 0001"),
        (["continue", "back", "quit", "echo later"], 0, ""),
    ],
)
def test_a_scripts_exit_status_says_how_it_ended(lines, status, said):
    done = script(*COUNTING, *lines, arguments=("--machine", "ibm650", "--max-instructions", 500))
    assert (done.returncode, said in done.stderr, "later" in done.stdout) == (status, True, False)


def test_anyones_deck_is_known_by_its_content_and_takes_its_starters_options(tmp_path):
    (tmp_path / "cards.txt").write_bytes(COPYING.data)
    arguments = ("cards.txt", "--restarts", 2, "--console", "7019511951")
    assert script("continue", "assert lines == 3", arguments=arguments, cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["hiaof"], "unknown exhibit"),
        (["hiaov", "--machine", "s360"], "runs on ibm650"),
        (["hiaov", "--scanned", "1811"], "those that can are: .*1810"),
        (["hiaov", "--restarts", "1"], "no option --restarts"),
        (["absent.f"], "cannot be read"),
    ],
)
def test_a_job_that_cannot_be_opened_is_explained(arguments, said):
    done = script("step", arguments=arguments)
    assert done.returncode == 2
    assert re.search(said, done.stderr)
