"""What the debugger costs on each machine: speed against a batch run, and going back after a long run."""

from __future__ import annotations

import json
import random
import statistics
import sys
import time
from collections.abc import Callable, Iterator

from anovarium.api.debug import open_session
from benchmarks.bench_hiaov import full_deck
from benchmarks.bench_ibm650 import ARITHMETIC
from benchmarks.measure import CHECKOUT, Row, process
from simulators.debug.interpreter import execute
from simulators.debug.session import Session
from simulators.media.source import Source
from simulators.probe import COMPILED

LONG_RUN = 100_000_000 if COMPILED else 200_000
SHORT_RUN = LONG_RUN // 10

LGP30_LOOP = ("b0100", "m0101", "a0102", "h0100", "u0000")
# Endless loops, each with an address that it never uses. The 360's keeps changing half of storage, so that its
# checkpoints have little to share.
LOOPS = {
    "ibm650": ([*(f"deposit {address} {word}" for address, word in ARITHMETIC.items()), "jump 0"], "1999"),
    "lgp30": (
        [
            *(f"deposit {address:04} {word}" for address, word in enumerate(LGP30_LOOP)),
            "deposit 0101 0x40000000", "deposit 0102 0x10000000", "jump 0000",
        ],
        "6363",
    ),
    # LA 3,4(3); N 3,mask; LA 4,1(4); ST 4,0(3,5); BC 15,loop; with the mask for 128K, and R5 set to 64K first.
    "s360": (
        ["deposit 200 58500304 41303004 54300300 41404001 50435000 47F00204", "deposit 300 0001FFFC 00010000",
         "jump 200"],
        "800",
    ),
}  # fmt: skip


def looping(machine: str, history: bool = True, marks: bool = False) -> Session:
    session = open_session(machine=machine, history=history, max_instructions=10 * LONG_RUN)
    program, unused = LOOPS[machine]
    for line in [*program, *[f"break {unused}", f"watch {unused}"] * marks]:
        if (reply := execute(session, line)).status:
            raise RuntimeError(reply.lines[0])
    return session


def seconds(target: Callable[[], object]) -> float:
    """Of this process's own time, which other load on the host disturbs least."""
    began = time.process_time()
    target()
    return time.process_time() - began


def run_seconds(session: Session, batch: bool = False) -> float:
    taken = seconds(lambda: session.job.run(SHORT_RUN) if batch else session.run(SHORT_RUN))
    if session.machine.instructions != SHORT_RUN:
        raise RuntimeError(f"the loop ended early: {session.machine.run(0).message}")
    return taken


def long_run(machine: str) -> dict[str, float]:
    """Milliseconds, each the worst of its kind."""
    session = looping(machine, marks=True)
    polls = [time.process_time()]
    gap = 0.0

    def poll() -> bool:
        nonlocal gap
        polls[:] = polls[-1], time.process_time()
        gap = max(gap, polls[1] - polls[0])
        return False

    session.poll = poll
    session.run(LONG_RUN)
    session.poll = lambda: False
    if session.machine.instructions != LONG_RUN:
        raise RuntimeError("the loop ended early")
    single = max(seconds(lambda: execute(session, "back")) for _ in range(200))
    distances = random.Random(1).sample(range(LONG_RUN // 50), 50)
    far = max(seconds(lambda: execute(session, f"back {distance}")) for distance in distances)  # noqa: B023
    return {"single": 1000 * single, "far": 1000 * far, "gap": 1000 * gap}


def deck_share() -> float:
    """The percentage of batch speed that is kept on a real job, whose every state holds thousands of cards."""
    deck = Source.of_text("deck.txt", full_deck(5000 if COMPILED else 20))
    shares = []
    for _ in range(3):
        batch, session = open_session("hiaov", deck).job, open_session("hiaov", deck)
        session.add_mark("break", range(1850, 1851))
        shares.append(100 * seconds(batch.run) / seconds(session.run))
        if session.machine.digest() != batch.machine.digest():
            raise RuntimeError("the debugged run differs from the batch run")
    return statistics.median(shares)


def measure() -> Iterator[Row]:
    yield Row(
        "Debugger, HI-AOV on a long deck: batch speed kept with history and marks", deck_share(), "%", at_least=50
    )
    for machine in LOOPS:
        trials = [
            (
                run_seconds(looping(machine), batch=True),
                run_seconds(looping(machine, marks=True)),
                run_seconds(looping(machine, history=False)),
            )
            for _ in range(9)
        ]
        # Each trial's three runs come close together, and so meet the same load.
        marked, bare = (statistics.median(100 * trial[0] / trial[at] for trial in trials) for at in (1, 2))
        name = f"Debugger, {machine}:"
        yield Row(f"{name} batch speed kept with history and marks", marked, "%", at_least=50)
        yield Row(f"{name} batch speed kept with --no-history", bare, "%", at_least=95)

        # The checkout goes last on the path, so that an installed, compiled package is the one measured.
        script = (
            f"import json, sys; sys.path.append({str(CHECKOUT)!r}); from benchmarks import bench_debugger as b; "
            f"assert b.COMPILED == {COMPILED}; print(json.dumps(b.long_run({machine!r})))"
        )
        done = process([sys.executable, "-P", "-c", script], 1)
        worst = json.loads(done.stdout)
        after = f"after {LONG_RUN:,} instructions"
        yield Row(f"{name} slowest of 200 `back`s {after}", worst["single"], "ms", at_most=50)
        yield Row(f"{name} slowest of 50 long `back`s after those", worst["far"], "ms", at_most=50)
        yield Row(f"{name} peak memory {after}", done.megabytes, "MB", at_most=300)
        yield Row(f"{name} longest time between polls at full speed", worst["gap"], "ms", at_most=100)
