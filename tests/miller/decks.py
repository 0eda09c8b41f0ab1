"""Balanced designs, random values for them, and their decks. A plan is a list of groups of blocks of treatments."""

import random
from itertools import combinations

import anovarium
from programs.framework.catalog import exhibit
from programs.miller.layouts import LAYOUTS, Control, punch_problem
from simulators.media.source import Source

# For each order that is a prime power: the prime, and x to the degree as a sum of lower powers.
EXTENSIONS = {4: (2, (1, 1)), 8: (2, (1, 1, 0)), 9: (3, (2, 0))}


def line_of(order, slope, x, intercept):
    """slope * x + intercept in the field of that order."""
    prime, reduction = EXTENSIONS.get(order, (order, (0,)))
    slopes, power, result = ([n // prime**at % prime for at in range(len(reduction))] for n in (slope, x, intercept))
    for coefficient in slopes:
        result = [sum_ + coefficient * part for sum_, part in zip(result, power, strict=True)]
        power = [low + power[-1] * part for low, part in zip([0, *power], reduction, strict=False)]
    return sum(digit % prime * prime**at for at, digit in enumerate(result))


def lattice(k):
    sloping = [[[x * k + line_of(k, m, x, c) + 1 for x in range(k)] for c in range(k)] for m in range(k)]
    return [*sloping, [[x * k + y + 1 for y in range(k)] for x in range(k)]]


def round_robin(t):
    """All pairs of an even number of treatments, in complete replicates."""
    n = t - 1
    return [[[t, day + 1], *([(day + i) % n + 1, (day - i) % n + 1] for i in range(1, t // 2))] for day in range(n)]


def subsets(t, k):
    return [[list(block) for block in combinations(range(1, t + 1), k)]]


def cyclic(t, base):
    return [[[(member + shift) % t + 1 for member in base] for shift in range(t)]]


def grouped(plan, groups):
    size = len(plan) // groups
    return [[block for each in plan[at : at + size] for block in each] for at in range(0, len(plan), size)]


def cards(name, plan, seed=0, *, blocks=300.0, error=40.0, mean=2000, decimals=1, **control):
    """`blocks` and `error` are standard deviations, in units of the last digit."""
    draw = random.Random(seed)
    t = max(treatment for group in plan for block in group for treatment in block)
    effects = [round(draw.gauss(mean, 100)) for _ in range(t)]
    plots, number = [], 0
    for group in plan:
        found = []
        for block in group:
            number += 1
            level = round(draw.gauss(0, blocks))
            found += [(each, number, effects[each - 1] + level + round(draw.gauss(0, error))) for each in block]
        plots += [plot[1:] for plot in sorted(found)] if name == "ballat" else [plot[::2] for plot in found]
    sizes = Control(t, len(plan[0][0]), len(plots) // t, len(plan[0]), len(plan), **control)
    return punch_problem(LAYOUTS[name], sizes, plots, decimals)


def source(lines, name="deck.txt"):
    return Source.of_text(name, "\n".join(lines) + "\n")


def sample(name):
    return exhibit(name).prepare().data.lines()


def run(name, lines, **options):
    return anovarium.run(name, source(lines), **options)


def punched_over(lines, card, column, text):
    """The deck with `text` from a column of a card on, both counted from 1."""
    line = lines[card - 1].ljust(column + len(text))
    return [*lines[: card - 1], line[: column - 1] + text + line[column - 1 + len(text) :], *lines[card:]]


def defects(result):
    """The names of the defects found, in a result that must have no mismatch."""
    assert [check for check in result.checks if check.verdict == "mismatch"] == []
    return {check.reason.partition(":")[0] for check in result.checks if check.verdict == "defect"}
