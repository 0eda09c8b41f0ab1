"""What the cross-check catches: one digit of one stored word is changed under each exhibit, many times over."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence

from benchmarks.measure import Row
from programs.framework import catalog
from programs.framework.checks import Check
from programs.framework.exhibit import MachineExhibit
from programs.framework.result import Result
from simulators.errors import InputError
from simulators.job import Job
from simulators.machine import State
from simulators.probe import Probe

TRIALS = 300  # for each exhibit; half are on words that are executed
RUNAWAY = 3  # times the instructions that the sample needs
UNCHANGED, STOPPED, CAUGHT = "with the same output", "stopped or ran away", "finished, and caught"
INSIDE, UNCHECKED, OUTSIDE = (
    "passed inside its bound",
    "passed, with only unchecked output changed",
    "passed outside its bound",
)


def measure() -> Iterator[Row]:
    counts: Counter[str] = Counter()
    for name, manifest in catalog.manifests().items():
        if manifest.machine and isinstance(exhibit := catalog.exhibit(name), MachineExhibit):
            counts.update(outcomes(exhibit, TRIALS, random.Random(name)))
    yield Row("Words corrupted under the samples", counts.total(), "runs")
    for outcome in (UNCHANGED, STOPPED, CAUGHT, INSIDE, UNCHECKED):
        yield Row(f"Of those, {outcome}", counts[outcome], "runs")
    yield Row(f"Of those, {OUTSIDE}", counts[OUTSIDE], "runs", at_most=0)


def outcomes(exhibit: MachineExhibit, trials: int, draw: random.Random) -> Iterator[str]:
    """Run the sample with one word corrupted at a time, and say how each run ended."""
    inputs = exhibit.prepare()
    sound = exhibit.run(inputs)
    assert sound.machine
    job = exhibit.start(inputs)
    moments = _moments(job, sound.machine.instructions)
    for trial in range(trials):
        state, executed = draw.choice(moments)
        job.machine.restore(state)
        _corrupt(job, executed, trial % 2 == 0, draw)
        result = exhibit.finish(inputs, job, job.run(RUNAWAY * sound.machine.instructions))
        yield _outcome(result, sound)


def _moments(job: Job, instructions: int) -> list[tuple[State, list[int]]]:
    """Give the machine's state at each tenth of a run, with the words that are executed in the next tenth."""
    machine, moments = job.machine, []
    for tenth in range(1, 11):
        state, probe = machine.state(), Probe(machine.address_limit, profile=True)
        job.run(instructions * tenth // 10, probe)
        words = {address - address % machine.word_length for address, times in enumerate(probe.executed) if times}
        moments.append((state, sorted(word for word in words if any(word in part for part in machine.storage))))
    return moments


def _corrupt(job: Job, executed: Sequence[int], in_code: bool, draw: random.Random) -> None:
    """Change one digit of an executed word, or of any word that is not zero."""
    machine = job.machine
    addresses = executed if in_code else [address for part in machine.storage for address in part]
    for _ in range(100_000):  # before a program has loaded there may be no such word
        word = machine.examine(address := draw.choice(addresses))
        at = draw.randrange(len(word))
        if word[at].isalnum() and word.strip("0+- ") and (digit := draw.choice("0123456789")) != word[at]:
            try:
                return machine.deposit(address, word[:at] + digit + word[at + 1 :])
            except InputError:
                continue


def _outcome(result: Result, sound: Result) -> str:
    """Judge by the sound run's modern values and bounds, so that a fault in the verdicts would show."""
    if result.ending != "done":
        return STOPPED
    if result.output == sound.output:
        return UNCHANGED
    if not result.ok:
        return CAUGHT
    figures = {_name(check): check.machine for check in result.checks}
    changed = [
        (figures.get(_name(check)), check) for check in sound.checks if figures.get(_name(check)) != check.machine
    ]
    for figure, check in changed:
        if figure is None or abs(figure - (check.modern or 0.0)) > (check.bound or 0.0) * (1 + 1e-9):
            return OUTSIDE
    return INSIDE if changed else UNCHECKED


def _name(check: Check) -> tuple[int, str, str, str]:
    return check.problem, check.variable, check.source, check.quantity
