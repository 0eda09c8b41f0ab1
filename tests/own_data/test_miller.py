"""Tables through Miller's programs."""

import json
import random
from decimal import Decimal
from itertools import combinations

import pytest

from anovarium import InputError, run
from programs.framework.catalog import exhibit
from tests.own_data.support import by_label, table
from tests.support import shared

ROLES = {"response": "y", "treatment": "variety", "block": "block", "replicate": "rep"}
# The lines of the affine plane of order 3, in their four parallel classes.
LATTICE = [
    (rep, block, 3 * x + y)
    for rep, (a, b) in enumerate([(1, 0), (0, 1), (1, 1), (1, 2)])
    for block in range(3)
    for x in range(3)
    for y in range(3)
    if (a * x + b * y) % 3 == block
]
PAIRED = [(rep // 2, f"{rep}.{block}", variety) for rep, block, variety in LATTICE]


def trial(plots=LATTICE, value=lambda number: number):
    """Shuffled, with text for labels, and with blocks that differ enough for Miller's weights to be sound."""
    draw = random.Random(4)
    effects = {plot[:2]: draw.randint(-900, 900) for plot in plots}
    rows = [
        (f"R{rep}", block, f"V{2 * variety}", value(Decimal(effects[rep, block] + draw.randint(0, 99)) / 100), at % 7)
        for at, (rep, block, variety) in enumerate(plots)
    ]
    draw.shuffle(rows)
    return table("rep,block,variety,y,z", rows), rows


@pytest.mark.parametrize(
    ("name", "plots"), [("ballat", LATTICE), ("type1", LATTICE), ("type2", PAIRED), ("type3", LATTICE)]
)
def test_an_untidy_table_is_reported_by_its_labels_and_its_deck_runs_alone(name, plots):
    data, rows = trial(plots)
    result = run(name, data, **ROLES)
    assert result.ok
    checks = by_label(result)
    for variety in ("V0", "V2", "V16"):
        mean = sum(row[3] for row in rows if row[2] == variety) / 4
        assert checks["y", f"variety {variety}", "unadjusted mean"].machine == float(mean)
    assert run(name, *result.media).output == result.output


@pytest.mark.parametrize("case", ["ballat-cotton", "type1-cotton", "type2-cotton", "type3-corn", "type3-soybean"])
def test_a_real_trial_prints_what_its_deck_printed_under_ibms_compiler(case):
    folder = shared("field-trials", "miller-decks")
    name = json.loads((folder / f"{case}.json").read_text())["program"]
    roles = ROLES | {"treatment": "treatment", "replicate": {"type2": "group", "type3": None}.get(name, "rep")}
    result = run(name, folder / f"{case}.csv", **roles)

    def figures(lines):
        return [line.rstrip() for line in lines if "D 0" in line or "D-0" in line]

    assert result.ok
    assert figures(result.output["printer"]) == figures((folder / f"{case}.printer.txt").read_text().splitlines())


def test_each_response_is_a_problem_of_one_deck():
    data, rows = trial()
    result = run("ballat", data, **ROLES | {"response": "y,z"})
    assert len(result.media) == 1
    mean = by_label(result)["z", "experiment", "mean"]
    assert (mean.problem, mean.machine) == (2, pytest.approx(sum(row[4] for row in rows) / 36))


def test_digits_that_all_values_share_cost_nothing():
    near, far = (by_label(run("ballat", trial(value=lambda y, at=at: y + at)[0], **ROLES)) for at in (0, 10**9))
    assert far["y", "error", "ss"].printed == near["y", "error", "ss"].printed
    label = "y", "variety V4", "adjusted mean"
    assert far[label].machine - 10**9 == pytest.approx(near[label].machine, abs=1e-5)
    assert ("y", "experiment", "cv") in near.keys() - far.keys()


def test_long_values_are_punched_whole_and_what_the_machine_drops_is_said():
    data, rows = trial(value=lambda number: float(number) / 7)
    result = run("type1", data, **ROLES)
    assert result.ok
    assert str(rows[0][3]).strip("-0").replace(".", "").lstrip("0") in result.media[0].text()
    assert any("holds only 15 or 16" in note for note in result.notes)


SWAPPED = [(0, 1, 0), *LATTICE[1:3], (0, 0, 3), *LATTICE[4:]]
PAIRS = [(0, at, variety) for at, pair in enumerate(combinations(range(4), 2)) for variety in pair]


@pytest.mark.parametrize(
    ("name", "data", "options", "message"),
    [
        ("type3", trial(LATTICE[1:]), {}, "one size, but .* 3 for rep R0, block 1 and 2 for rep R0, block 0"),
        ("type3", trial(LATTICE[3:]), {}, "equally replicated, but .* 4 for variety V6 and 3 for variety V0"),
        ("type3", trial(), {"replicate": None}, "block 0 has variety V0 more than once.*--replicate"),
        ("type1", trial(LATTICE[:27]), {}, "meet equally often, but .* blocks is 1 for variety V0 with V2 and 0"),
        ("ballat", trial(SWAPPED), {}, "meet equally often"),
        ("type1", trial(PAIRED), {}, "hold each 2 times; type2 is for such groups"),
        ("type2", trial([(at // 2 % 2, *plot[1:]) for at, plot in enumerate(PAIRS)]), {}, "each group must hold every"),
        ("ballat", trial([*LATTICE, *((rep + 4, *rest) for rep, *rest in LATTICE)]), {}, "not 9 in 8; type1 is for"),
        ("ballat", trial([(0, 0, at) for at in range(82)]), {}, "limit is 81 treatments, and there are 82"),
        ("type3", trial([(0, 0, at) for at in range(101)]), {}, "limit is 100 treatments"),
        ("type3", trial([(0, 0, 0), (0, 1, 0)]), {}, "number of treatments is 1"),
        ("type3", trial(value=lambda y: y if y > 0 else ""), {}, r"line \d+, column 'y': the value is missing"),
        ("type3", trial(value=lambda y: y.scaleb(30)), {}, r"past the limit of 1e\+25"),
        ("type3", trial(value=lambda y: y.scaleb(-30)), {}, "32 decimals, and the limit is 25"),
        ("type1", trial(), {"replicate": None}, "type1 needs --replicate"),
        ("type1", trial(), dict.fromkeys(ROLES), "looks like a table.*--response, --treatment, --block, --replicate"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_design_that_the_program_is_not_for_is_refused(name, data, options, message):
    with pytest.raises(InputError, match=message):
        exhibit(name).prepare(data[0], ROLES | options)
