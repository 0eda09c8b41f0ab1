"""Stored states, opened by a copy of the source in which a time, the compiler or a file has really been changed."""

import json
import re

import pytest

from anovarium import open_session
from tests.debug.rig import JOBS, obey, typing_tape
from tests.debug.test_released_states import EXPECTED, first_release, stored
from tests.released.later import LaterRelease

pytestmark = pytest.mark.machine

NOTICE = "does not replay as it was saved"

# Obeys commands, and gives for each its reply and how things then stand.
OBEY = """
import json, sys, anovarium
session, steps = anovarium.open_session(sys.argv[1]), []
machine = session.machine
for line in sys.argv[2:]:
    reply = anovarium.execute(session, line)
    steps.append({
        "text": "\\n".join(reply.lines), "clock": [machine.instructions, machine.cycles], "digest": machine.digest(),
        "ending": session.ending, "output": machine.output(), "log": session.log,
    })
print(json.dumps(steps))
"""


def obeyed(release, state, *lines):
    path = release.folder / "state.json"
    path.write_bytes(state)
    return json.loads(release.python(OBEY, path, *lines))


def told(steps, words=NOTICE):
    return [step["text"].count(words) for step in steps]


def finished(name):
    session = open_session(name) if name not in JOBS else JOBS[name]()
    session.run()
    return session


@pytest.fixture(scope="module")
def slower(tmp_path_factory):
    return LaterRelease(tmp_path_factory.mktemp("slower"), "360 time", "650 time", "LGP-30 time")


@pytest.fixture(scope="module")
def relinked(tmp_path_factory):
    """The linker's origin, page table and order are others, SQRT is longer, and the library has lost GAMMA."""
    release = LaterRelease(tmp_path_factory.mktemp("relinked"), "linker")
    linker = "simulators/fortran/link/linker.py"
    release.edit(linker, r"^PAGE_TABLE = ", r"\g<0>-64 + ")
    release.edit(linker, r"\(scope.data, scope.texts, scope.arrays\)", "(scope.arrays, scope.texts, scope.data)")
    release.edit("simulators/fortran/library/sqrt.asm", r"^ +END\b", r"         DS    2F\n\g<0>")
    (release.folder / "simulators/fortran/library/gamma.asm").unlink()
    return release


@pytest.mark.parametrize("name", ["fortran", "hiaov", "ibm650", "lamm"])
def test_after_a_time_changes_the_present_is_exact_and_the_past_is_reported_once(slower, name):
    state = stored(name)
    if name == "lamm":  # that fixture was saved before the first tab
        state = finished("lamm").saved().encode()
    present = json.loads(state)["content"]["present"]
    count = present["moment"]["instructions"]
    lines = ("where", "trace 3", "back", "back", "goto 1", f"goto {count}", "back", "step", "continue")
    steps = opened, asked, back, again, _, replayed, _, stepped, end = obeyed(slower, state, *lines)
    assert opened["clock"][0] == count
    assert name == "lamm" or opened["clock"] == EXPECTED[1, name]["saved"]
    assert (asked["digest"], asked["log"]) == (opened["digest"], opened["log"])
    assert told(steps) == [0, 1, 0, 0, 0, 0, 0, 0, 0]
    assert "the same output" in asked["text"]
    assert again["clock"][1] <= back["clock"][1] <= opened["clock"][1] < replayed["clock"][1]
    assert again["clock"][0] + 1 == back["clock"][0] < count
    assert stepped["digest"] == replayed["digest"]
    assert end["ending"] == "done"
    assert end["log"][-1][:2] == end["clock"]


def test_the_saved_run_goes_on_untouched_until_a_move_into_its_past(slower):
    lines = ("digest", "step 3000", "back 3000", "step 3000", "profile", "continue", "goto 32794", "goto 29794")
    steps = opened, later, back, _, _, _, later_again, back_again = obeyed(slower, stored("hiaov"), *lines)
    assert told(steps) == [0, 0, 0, 0, 1, 0, 0, 0]
    assert opened["digest"] == back["digest"] == back_again["digest"]
    assert (later["digest"], later["log"]) == (later_again["digest"], later_again["log"])


def test_the_log_and_the_users_actions_take_the_replays_times(slower):
    _, _, log, who = obeyed(slower, stored("ibm650"), "goto 1", "goto 12", "log", "who 500")
    assert re.search(r"At (instruction 6, \S+ s), you", log["text"])[1] in who["text"]
    saved = json.loads(stored("ibm650"))["content"]["log"]
    assert [entry[0] for entry in log["log"]] == [entry["instructions"] for entry in saved]
    assert log["log"][-1][1] > saved[-1]["cycles"]


def test_a_script_a_program_and_the_screen_are_each_told_once(slower):
    path = slower.folder / "told.json"
    path.write_bytes(stored("ibm650"))
    done = slower.command("debug", path, "--script", "-", stdin="back\nback\nreverse\n")
    assert (done.returncode, (done.stdout + done.stderr).count(NOTICE)) == (0, 1)
    program = """
import sys, warnings, anovarium
from anovarium.app.driver import Driver
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    session = anovarium.open_session(sys.argv[1])
    session.back(), session.back(), session.reverse()
    print([str(each.message) for each in caught])
    driver = Driver(anovarium.open_session(sys.argv[1]), lambda message: print(getattr(message, "lines", "")))
    driver.obey("back", echo=False), driver.obey("back", echo=False), driver.call(lambda _: driver.close())
    driver.serve()
"""
    warned, _, logged = slower.python(program, path).partition("\n")
    assert (warned.count(NOTICE), logged.count(NOTICE)) == (1, 1)


def test_an_interrupted_move_leaves_the_saved_run_as_it_was(slower):
    path = slower.folder / "interrupted.json"
    path.write_bytes(stored("ibm650"))
    program = """
import itertools, sys, anovarium
for polls in itertools.count():
    session, counter = anovarium.open_session(sys.argv[1]), itertools.count()
    before = session.saved()
    session.poll = lambda: next(counter) == polls
    if session.back().reason != "interrupted":
        break
    assert session.saved() == before
print(polls)
"""
    assert int(slower.python(program, path)) > 10


def test_where_the_replay_ends_too_soon_the_history_begins_at_the_saved_state(tmp_path):
    release = LaterRelease(tmp_path)
    release.edit("simulators/ibm650/startup.py", r"programmed_stops <= restarts", "programmed_stops in (1, 4, 5, 6)")
    again = tmp_path / "again.json"
    lines = ("digest", "back", "step 2", "reverse", "who 500", f"save {again}")
    steps = opened, back, _, reversed_, who, _ = obeyed(release, stored("ibm650"), *lines)
    assert told(steps, "ends at instruction 7, and the state was saved at 12") == [0, 1, 0, 0, 0, 0]
    assert opened["digest"] == back["digest"] == reversed_["digest"]
    assert "At the restored state" in back["text"] and "since the restored state" in who["text"]
    assert "by you" in obey(open_session(again), "who 500")


def test_a_change_to_printing_is_reported_as_other_output(tmp_path):
    release = LaterRelease(tmp_path)
    release.edit("simulators/fortran/runtime/units.py", r"_append\(self.printer, text", r"\g<0>.replace('.', ',')")
    opened, back = obeyed(release, stored("fortran"), "print T", "back")
    assert "6.599996" in opened["text"]
    assert "different output" in back["text"]


@pytest.mark.parametrize("version", [1, 2])
def test_fortrans_names_and_values_outlast_the_linkers_layout_and_the_library(relinked, version):
    steps = value, _, _, end = obeyed(relinked, stored("fortran", version), "print T", "back 9", "step 9", "continue")
    assert value["text"] == "T = 6.599996"
    assert end["output"] == finished("fortran").machine.output()
    assert told(steps, "does not compile") == [0, 0, 0, 0]


@pytest.mark.parametrize("name", ["library", "passed", "type2"])
def test_so_do_those_of_millers_programs_and_of_one_that_calls_a_routine_now_gone(relinked, name):
    job = first_release()[name]
    *steps, end = obeyed(
        relinked, json.dumps(job["state"]).encode(), *(f"variables {unit}" for unit in job["variables"]), "continue"
    )
    assert [step["text"].split("\n") for step in steps] == list(job["variables"].values())
    assert end["ending"] == "done"


@pytest.mark.parametrize(("condition", "kept"), [("code.scope.shared.generation > 1", True), ("True", False)])
def test_other_code_needs_a_generation_and_without_one_no_wrong_value_is_shown(tmp_path, condition, kept):
    release = LaterRelease(tmp_path)
    release.edit(
        "simulators/fortran/generate/linkage.py",
        r"^        self._argument_list = .*",
        rf"\g<0>\n        code.data.reserve(64 if {condition} else 0)",
    )
    steps = obeyed(release, stored("fortran"), "print T", "print T", "continue")
    assert ("6.599996" in steps[0]["text"], "T = " in steps[0]["text"]) == (kept, kept)
    assert told(steps, "does not compile sums.f to the code in the saved state") == [not kept, 0, 0]
    assert steps[-1]["ending"] == "done"
    assert obeyed(release, stored("fortran", 2), "print T")[0]["text"] == "T = 6.599996"


@pytest.mark.parametrize("words_a_line", [4, 16])
def test_an_lgp30s_operator_needs_neither_todays_bootstrap_tape_nor_its_library(tmp_path, words_a_line):
    release = LaterRelease(tmp_path)
    release.edit("simulators/lgp30/input_routine.py", r"^_WORDS_A_LINE = .*", f"_WORDS_A_LINE = {words_a_line}")
    release.edit("simulators/lgp30/bootstrap.asm", r"ORG  6300", "ORG  6320")
    release.rename_library_file()
    started = open_session(typing_tape(), options={"restarts": 3, "start": "1000"})
    started.run()
    for state in (stored("lamm"), stored("lgp30"), started.saved().encode()):
        count = json.loads(state)["content"]["present"]["moment"]["instructions"]
        _, _, replayed, end = obeyed(release, state, "where", "goto 1", f"goto {count}", "continue")
        assert (replayed["clock"][0], end["ending"]) == (count, "done")
    assert end["output"] == started.machine.output()


def test_states_open_after_the_machines_and_the_run_time_gain_keys(tmp_path):
    release = LaterRelease(tmp_path)
    for file in ("ibm650", "lgp30", "s360", "fortran/runtime"):
        release.edit(f"simulators/{file}/state.py", r"^VERSION = ", r"\g<0>1 + ")
    release.edit("simulators/ibm650/state.py", r'^    "punch": \{', r'\g<0>"jams": COUNT, ')
    release.edit("simulators/ibm650/devices.py", r'^class \w*Punch:\n(    """[\s\S]*?"""\n)?', r"\g<0>    jams = 0\n")
    release.edit("simulators/fortran/runtime/state.py", r"^    abandoned: bool.*", r"\g<0>\n    direct: int = 0")
    release.edit("simulators/fortran/runtime/units.py", r"^    tape_used: int.*", r"\g<0>\n    disks: int = 0")
    for name in ("ibm650", "lgp30", "fortran"):
        opened, end = obeyed(release, stored(name), "where", "continue")
        assert (opened["clock"], end["ending"]) == (EXPECTED[1, name]["saved"], "done")
