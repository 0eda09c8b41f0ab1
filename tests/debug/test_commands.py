import pytest

from anovarium.api.debug import checks, emendations, open_session
from programs.framework.checks import is_pending
from simulators.debug import inquiries
from simulators.debug.interpreter import COMMANDS, complete, usage
from tests.debug.rig import JOBS, counting, obey, refusal
from tests.support import CHECKOUT

pytestmark = pytest.mark.machine


def test_a_breakpoint_stops_only_when_its_condition_holds():
    session = counting()
    assert "Breakpoint 1 at 0002 if lower == 7." in obey(session, "break 2 if lower == 7  # the seventh", "continue")
    obey(session, "assert instructions == 20 and [100] == 6")


def test_step_and_back_pass_marks_and_until_does_not():
    session = counting()
    obey(session, "break 1", "step 10", "assert instructions == 10", "back 8", "assert instructions == 2")
    obey(session, "until 0", "assert instructions == 3", "until 2", "assert pc == 1")


@pytest.mark.parametrize(
    ("watch", "counts"),
    [("watch 100", [3, 6]), ("rwatch 100", [1, 4]), ("awatch 100", [1, 3]), ("rwatch 99-101", [1, 2])],
)
def test_watchpoints_tell_reads_from_writes(watch, counts):
    session = counting()
    obey(session, watch)
    for count in counts:
        obey(session, "continue", f"assert instructions == {count}")


def test_marks_are_deleted_by_number_or_address():
    session = counting()
    assert (
        obey(session, "break 1", "break 2", "watch 100", "delete 1", "delete 0100", "marks") == "Breakpoint 2 at 0002"
    )
    assert "no mark" in refusal(session, "delete 7")


def test_who_names_the_last_writer():
    session = counting()
    said = obey(session, "step 5000", "who 100")
    assert "by 0002 (STL 0100 0000) at instruction 4,998" in said
    assert "0000001665 became 0000001666" in said
    assert "by you at instruction 0" in obey(session, "who 101")
    assert "has not been written" in obey(session, "who 102")
    obey(session, "assert instructions == 5000")


def test_a_trace_made_by_replay_equals_one_made_on_the_way(opened):
    session = opened()
    live = obey(session, "trace on", "step 15").split("\n")[:15]
    assert obey(session, "trace off", "trace 15").split("\n") == live
    assert [int(line.split()[0]) for line in live] == list(range(1, 16))


def test_a_profile_accounts_for_every_instruction_and_cycle(opened):
    session = opened()
    began = session.machine.cycles
    session.step(3000)
    session.back(2)
    costs = inquiries.profile(session.timeline).values()
    assert sum(cost.executed for cost in costs) == session.machine.instructions
    assert sum(cost.cycles for cost in costs) == session.machine.cycles - began
    assert min(min(cost) for cost in costs) >= 0


def test_coverage_parts_what_was_executed_from_what_was_not():
    assert obey(counting(), "step 2", "coverage 0-200").split("\n")[1:] == [
        "Executed: 0000-0001",
        "Not executed, and not zero: 0002 0101",
    ]


def test_output_is_unpunched_on_the_way_back():
    session = JOBS["ibm650"]()
    assert obey(session, "output 2", "page 1").startswith("punch    2  0000000002 0000000007")
    assert len(obey(session, "back", "page").split("\n")) == 1


def test_the_cross_check_fills_in_as_cards_appear():
    session = open_session("hiaov")
    assert all(map(is_pending, checks(session)))
    assert "4 figures checked: 4 exact" in obey(session, "goto card 62", "check")
    assert emendations(session)[1810].scanned == "1869021850"
    assert "emended" in obey(session, "examine 1810")
    assert 1810 not in emendations(open_session("hiaov", scanned="1810"))


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("stepp", "did you mean `step`"), ("step -1", "whole number"), ("step 1 2", "too many"),
        ("deposit 1", "missing"),
        ("examine 2000", "no address 2000"), ("deposit 5 12345678901", "not a word"),
        ("break 5 if", "must follow"),
        ("press panic", "no key"), ("set control sideways", "no position"),
        ("load reader absent.dck", "cannot be read"),
        ("goto printer 1", "no output device"), ("statement", "FORTRAN"), ("check", "only an exhibit"),
        ("watch 9-5", "ends before"), ("save /", "cannot be written"), ("x " + "1" * 20_000, "longer than"),
    ],
)  # fmt: skip
def test_a_bad_command_is_explained_and_changes_nothing(line, said):
    assert said in refusal(counting(), line)


def test_a_kiosk_has_no_command_that_touches_a_file(tmp_path):
    session = open_session("hiaov", kiosk=True)
    for line in ("save", "restore", "load reader", "attach reader"):
        assert "unknown command" in refusal(session, f"{line} {tmp_path / 'file'}")
        assert complete(session, line) == []
    assert "FILE" not in obey(session, "help")


def test_completion_offers_commands_and_their_first_arguments():
    session = counting()
    assert complete(session, "dep") == ["deposit"]
    assert complete(session, "press program-st") == ["press program-start", "press program-stop"]


def test_the_manual_lists_every_command_and_no_name_is_used_twice():
    manual = (CHECKOUT / "docs" / "debugging" / "debugger.md").read_text("utf-8").replace("\\|", "|")
    assert [command.name for command in COMMANDS if f"`{usage(command)}`" not in manual] == []
    names = [name for command in COMMANDS for name in (command.name, *command.aliases)]
    assert len(names) == len(set(names))
