"""Going back is exact, on every machine."""

import random

import pytest

from anovarium.api.debug import open_session
from simulators.debug import checkpoints, timeline
from simulators.debug.interpreter import execute
from simulators.debug.moments import Moment
from tests.debug.rig import JOBS, counting, obey, refusal

pytestmark = pytest.mark.machine

HORIZON = 30_000  # far enough to span every kind of stop, and near enough to be quick uncompiled


def telling_counts(session, seed):
    """Counts on either side of stops and of the end, where a mistake would show, and a few others."""
    session.step(HORIZON)
    last = session.machine.instructions
    chance = random.Random(seed)
    stops = [entry.instructions for entry in session.log[:3]]
    near = {count + offset for count in (0, *stops, last) for offset in (-1, 0, 1)}
    return sorted({count for count in near if 0 <= count <= last} | {chance.randrange(last) for _ in range(6)})


def test_n_forward_and_m_back_is_n_minus_m_forward(opened):
    wanderer, walker = opened(), opened(history=False)
    counts = telling_counts(wanderer, 1)
    digests = {}
    for count in counts:
        walker.step(count - walker.machine.instructions)
        digests[count] = walker.machine.digest(), walker.log
    for count in random.Random(2).sample(counts * 2, 2 * len(counts)):
        distance = count - wanderer.machine.instructions
        obey(wanderer, f"step {distance}" if distance >= 0 else f"back {-distance}")
        assert (wanderer.machine.digest(), wanderer.log) == digests[count], count


def test_a_debugged_run_equals_a_batch_run(opened):
    batch, session = opened().job, opened()
    outcome = batch.run(HORIZON * 2)
    session.max_instructions = HORIZON * 2
    session.step(11)
    here = session.machine.format_address(session.machine.next_address)
    obey(session, f"break {here} if instructions < 200", f"awatch {here}", "continue", "back 7", "output", "reverse")
    obey(session, "delete", "continue")
    assert (session.machine.digest(), session.log) == (batch.machine.digest(), outcome.log)
    assert session.ending == outcome.ending


def test_reverse_meets_the_places_that_continue_met(opened):
    session = opened()
    session.step(HORIZON // 10)
    session.back(3)
    session.add_mark("break", range(session.machine.next_address, session.machine.next_address + 1))
    session.add_mark("write", range(session.machine.address_limit), condition="instructions > 5 and instructions < 30")
    session.goto(0)
    met = []
    while len(met) < 12 and session.run(HORIZON // 10).hit:
        met.append((session.halt, session.machine.digest()))
    if session.halt.hit:
        met.pop()
    assert len(met) > 2
    assert [(session.reverse(), session.machine.digest()) for _ in met] == met[::-1]
    assert (session.reverse().reason, session.machine.instructions) == ("start", 0)


def test_each_line_of_output_leads_to_the_instruction_that_made_it(opened):
    session = opened()
    device = max(session.machine.lines_out(), key=lambda name: name != "punch")
    for number in (3, 1, 2):
        session.goto_output(device, number)
        assert session.machine.lines_out()[device] >= number
        session.back()
        assert session.machine.lines_out()[device] < number


def test_every_instruction_of_a_job_that_ends_in_a_stall():
    digests = []
    for count in range(25):
        fresh = JOBS["ibm650"]()
        fresh.step(count)
        digests.append(fresh.machine.digest())
    last = fresh.machine.instructions
    assert (fresh.stop.cause, fresh.ending) == ("reader", "done")
    assert len(set(digests[last:])) == 1 < len(digests[last:])
    for count in range(1, last + 1):
        fresh.back(count)
        assert fresh.machine.digest() == digests[last - count]
        fresh.step(count)
        assert fresh.machine.digest() == digests[last]


def test_actions_are_replayed_until_a_new_one_changes_the_past():
    session = counting()
    later = obey(session, "step 9", "deposit 101 5", "set display upper", "step 9", "digest")
    assert obey(session, "back 12", "step 12", "digest") == later
    obey(session, "back 9", "assert [101] == 5", "back", "assert [101] == 1")
    assert "dropped: 2" in obey(session, "deposit 200 1")
    obey(session, "step 10", "assert [100] == 6", "assert [101] == 1")
    obey(session, "goto 3", "forget", "step 20", "assert [200] == 0")


def test_a_refused_action_does_not_cost_the_future():
    session = counting()
    obey(session, "step 9", "deposit 101 5", "back 4")
    refusal(session, "deposit 101 five")
    obey(session, "step 4", "assert [101] == 5")


def test_keys_pressed_at_a_stall_are_replayed_at_the_stall():
    session = JOBS["ibm650"]()
    assert "Key: press program-start" in obey(session, "operator off", "continue")
    while session.run().reason == "stopped" and session.stop.key:
        session.do("press", session.stop.key)
    obey(session, "feed reader " + "0000000009 " * 8, "press end-of-file", "step 2")
    end = session.machine.digest()
    assert (len(session.machine.output()["punch"]), session.log) == (7, [])
    assert obey(session, "goto 0", f"step {session.machine.instructions}", "digest") == end


def test_a_fault_can_be_left_by_going_back_or_by_a_jump():
    session = counting()
    obey(session, "deposit 2 1200000000", "continue")
    assert session.ending == "fault"
    obey(session, "break 2", "reverse", "assert instructions == 2", "continue")
    assert session.halt.reason == "fault"
    obey(session, "jump 0", "step 2", "assert instructions == 5", "back 3")
    assert session.ending is None


@pytest.mark.parametrize(("bound", "value"), [("MAX_CHECKPOINTS", 12), ("MAX_BYTES", 230_000)])
def test_checkpoints_are_thinned_and_laid_again_where_they_are_needed(monkeypatch, bound, value):
    monkeypatch.setattr(checkpoints, bound, value)
    monkeypatch.setattr(timeline, "SPACING", 100)
    session = counting()
    for _ in range(100):
        session.run(seconds=0.5)
    kept = session.timeline.checkpoints
    assert 3 <= len(kept) <= 12 < session.machine.instructions / 400
    session.goto(3001)
    obey(session, "assert [100] == 1000")
    assert kept.latest(Moment(3001)).moment.instructions >= 2000


def test_an_interrupted_run_stays_and_an_interrupted_search_is_undone():
    session = counting()
    polls = iter(range(10**9))
    session.poll = lambda: next(polls) % 3 == 2
    assert session.run().reason == "interrupted"
    session.run()
    session.run()
    here = session.machine.digest()
    assert session.machine.instructions > 0
    obey(session, "break 1999")
    for line in ("reverse", "who 1999", "profile"):
        assert "Interrupted." in obey(session, line)
        assert (session.machine.digest(), session.searching) == (here, False)


def test_a_run_for_a_time_barely_overruns_it():
    session = open_session("hiaov")
    for goal in (0.01, 0.5, 3.0):
        session.run(seconds=goal - session.machine.seconds)
        assert goal - 1e-4 <= session.machine.seconds < goal + 0.31  # one card cycle


def test_without_history_there_is_no_going_back():
    session = counting(history=False)
    session.step(5000)
    assert len(session.timeline.checkpoints) == 1
    for line in ("back", "reverse", "who 100", "trace 3", "goto 7"):
        assert "--no-history" in refusal(session, line)
    assert "5,000" in execute(session, "profile").lines[-2]
