"""Damaged data decks. Each must be refused, or else run with every figure accounted for.

python -m tests.miller.fuzzing 2000     tries that many
"""

import random
import sys

import anovarium
from tests.miller.decks import cards, cyclic, grouped, lattice, punched_over, round_robin, source
from tests.s360.fuzzing import outcome_of, report

PLANS = {
    "ballat": lattice(2),
    "type1": round_robin(4),
    "type2": grouped(round_robin(4) * 2, 2),
    "type3": cyclic(7, (0, 1, 3)),
}
PIECES = [*"0123456789" * 3, *"  .-+&ED(),/FIXTPé\t", "     ", "99999", "1E20", "1E-20", "-0"]


def try_deck(seed):
    chance = random.Random(seed)
    name = chance.choice(sorted(PLANS))
    lines = cards(name, PLANS[name], seed, punch=chance.randrange(2), unit=chance.choice([5, 5, 3]))
    lines *= chance.choice([1, 1, 1, 2])
    for _ in range(chance.choice([1, 1, 2, 3])):
        at, kind = chance.randrange(chance.choice([3, len(lines), len(lines)])), chance.random()
        if kind < 0.7:
            column = chance.randint(1, min(30, len(lines[at]) + 1))
            lines = punched_over(lines, at + 1, column, chance.choice(PIECES))
        elif kind < 0.85:
            lines.insert(chance.randrange(len(lines)), lines.pop(at))
        else:
            lines[at : at + 1] = chance.choice([[], [""], ["/*"], [lines[at]] * 2, [chance.choice(lines)]])
    deck = source(lines)

    def run():
        result = anovarium.run(name, deck, precision=chance.choice([14, 14, 14, 8]))
        assert [check for check in result.checks if check.verdict == "mismatch"] == [], (seed, name, lines)
        return result

    return outcome_of(deck, run)


if __name__ == "__main__":
    report((try_deck,), int(sys.argv[1]))
