"""Data tapes for the tests. A design is nested lists, with the observations innermost."""

from functools import cache

from programs.framework.catalog import exhibit
from programs.lamm.operator import LOADED
from simulators.media.source import Source

LAMM = exhibit("lamm")


def tape_of(design, first="5000", heading="Test"):
    groups, layer = [], [design]
    while isinstance(layer[0], list):
        groups.insert(0, [len(cell) for cell in layer])
        layer = [item for cell in layer for item in cell]
    openings = [f"0+29{first}", *["0+296363"] * len(groups), "0+306363"]
    lines = [
        "'".join([opening, *(f"{number:08}" if number < 0 else str(number) for number in group), "-0000000'"])
        for opening, group in zip(openings, [*groups, [1], layer], strict=True)
    ]
    return f"{heading}'x'\n" + "\n".join(lines) + "'\n"


def random_design(draw, lines, value, least=1):
    if lines == 1:
        return [value() for _ in range(draw.randint(least, 3))]
    return [random_design(draw, lines - 1, value, least) for _ in range(draw.randint(1, 3 if lines < 4 else 2))]


def task_of(design, **options):
    return LAMM.prepare(Source.of_text("data.txt", design if isinstance(design, str) else tape_of(design)), options)


@cache
def loaded_state(alternate_output):
    """The machine at the stop that ends loading, which is the same for all data."""
    job = LAMM.start(LAMM.prepare(None, {"alternate_output": alternate_output}))
    while (response := job.operator(job.machine.run(10**6))).note != LOADED:
        assert not response.ending, response.note
        for action in response.actions:
            job.machine.act(action)
    return job.machine.state()


def run(design, **options):
    """As a whole run, but without loading the program again."""
    inputs = task_of(design, **options)
    job = LAMM.start(inputs)
    job.machine.restore(loaded_state(inputs.settings["alternate_output"]) | {"tape": job.machine.state()["tape"]})
    return LAMM.finish(inputs, job, job.run())


def failures(result):
    """The name of the defect, or `mismatch`, for each figure that fails."""
    return {
        f"{check.source} {check.quantity}": check.reason.partition(":")[0] if check.verdict == "defect" else "mismatch"
        for check in result.checks
        if not check.ok
    }
