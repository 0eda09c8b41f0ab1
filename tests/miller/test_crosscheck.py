"""The verdicts on decks that Miller never saw."""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from programs.framework.catalog import exhibit
from programs.miller.truncation import Bounded
from simulators.media.source import Source
from tests.miller.decks import (
    cards,
    cyclic,
    defects,
    grouped,
    lattice,
    punched_over,
    round_robin,
    run,
    sample,
    source,
    subsets,
)

UNBALANCED = "unbalanced or mis-sorted deck"
PLANS = [
    *(("ballat", lattice(k)) for k in (2, 3, 4, 5, 8, 9)),
    ("type1", lattice(7)),
    ("type1", round_robin(12)),
    ("type2", grouped(lattice(5), 2)),
    ("type2", grouped(round_robin(10), 3)),
    ("type2", subsets(100, 99)),
    ("type2", cyclic(7, (0, 1, 3)) * 3),
    ("type3", subsets(7, 3)),
    ("type3", cyclic(21, (0, 1, 4, 14, 16))),
    ("type3", grouped(lattice(3), 1)),
]
SMALL = [("ballat", lattice(3)), ("type1", round_robin(6)), ("type2", grouped(lattice(3), 2)), ("type3", subsets(5, 3))]


def altered(name, lines, old, new, max_instructions=None):
    chosen = exhibit(name)
    text = chosen.file(f"{name}.f").text()
    assert old in text
    listing = {f"{name}.f": Source.of_text(f"{name}.f", text.replace(old, new))}
    return chosen.run(chosen.prepare(source(lines), listing=listing), max_instructions)


@pytest.mark.parametrize(("name", "plan"), PLANS)
def test_a_balanced_design_agrees_with_least_squares(name, plan):
    result = run(name, cards(name, plan, punch=int(name != "ballat")))
    assert result.ok
    assert all(abs(check.machine - check.modern) <= check.bound for check in result.checks)
    assert all(check.bound < 1e-6 * abs(check.modern) + 1e-7 for check in result.checks if check.source != "groups")


@pytest.mark.parametrize("seed", range(60))
def test_no_data_give_a_mismatch_however_extreme(seed):
    draw = random.Random(seed)
    name, plan = SMALL[seed % 4]
    lines = cards(
        name,
        plan,
        seed,
        blocks=draw.choice([0, 300, 1e7]),
        error=draw.choice([0, 1, 40]),
        mean=draw.choice([0, -500, 10**6, 10**10]),
        decimals=draw.choice([0, 2, 9]),
        punch=1,
    )
    result = run(name, lines, precision=draw.choice([14, 14, 10, 8]))
    assert result.ending == "done"
    assert defects(result) <= {flaw.name for flaw in exhibit(name).manifest.defects} - {UNBALANCED}


def test_a_large_mean_costs_digits_that_the_bound_allows_for():
    result = run("type3", cards("type3", subsets(6, 3), mean=10**8))
    assert result.ok
    assert "arithmetic" in {check.verdict for check in result.checks if check.quantity == "ss"}


@pytest.mark.parametrize(("name", "plan"), SMALL)
def test_a_negative_weight_is_blamed_for_the_adjusted_figures_alone(name, plan):
    results = (run(name, cards(name, plan, seed, blocks=0)) for seed in range(20))
    result = next(result for result in results if not result.ok)
    figures = result.details["problems"][0]["figures"]
    assert figures["blocks"]["ms"] < figures["error"]["ms"]
    assert defects(result) == {"negative weight"}
    assert result.exit_status == 1
    assert all(check.ok for check in result.checks if check.quantity in ("df", "ss", "ms", "unadjusted mean"))
    modern = {(check.source, check.quantity): check.modern for check in result.checks}
    assert modern["treatment 1", "adjusted mean"] == pytest.approx(modern["treatment 1", "unadjusted mean"])


def test_ballat_swaps_its_punched_columns():
    result = run("ballat", punched_over(sample("ballat"), 1, 15, "1"))
    assert defects(result) == {"swapped punch columns"}
    blamed = [check.quantity for check in result.checks if not check.ok]
    assert blamed == ["punched unadjusted mean", "punched adjusted mean"] * 9


@pytest.mark.parametrize("name", ["ballat", "type1", "type2", "type3"])
def test_a_dropped_deck_is_named_as_mis_sorted(name):
    lines = sample(name)
    result = run(name, lines[:3] + random.Random(1).sample(lines[3:], len(lines) - 3))
    assert defects(result) == {UNBALANCED}
    assert result.exit_status == 1


@pytest.mark.parametrize(
    ("name", "lines", "finding"),
    [
        ("type3", punched_over(sample("type3"), 4, 1, "4"), "treatment 4 is twice in block 1 (card 5)"),
        ("type3", punched_over(sample("type3"), 4, 1, "7"), "treatment 6 has 7 plots, not 8"),
        ("type3", punched_over(sample("type3"), 1, 19, "17")[:-4], "treatment 1 has 7 plots, not 8"),
        ("type1", punched_over(sample("type1"), 4, 2, "9"), "card 4 has treatment 9"),
        ("type1", cards("type1", lattice(4)[:3]), "share 1 of the blocks, but"),
        ("type2", cards("type2", [subsets(4, 2)[0][:3], subsets(4, 2)[0][3:]]), "group 1 holds 3 of treatment 1's"),
        ("ballat", punched_over(sample("ballat"), 4, 2, "2"), "block 2 has 4 plots, not 3"),
    ],
)
def test_the_reason_says_what_is_out_of_balance(name, lines, finding):
    result = run(name, lines)
    assert defects(result) == {UNBALANCED}
    assert finding in next(check.reason for check in result.checks if not check.ok)


def test_blocks_numbered_afresh_spoil_ballat_but_not_the_modern_analysis():
    lines = sample("ballat")
    result = run("ballat", lines[:3] + [f"{(int(card[:2]) - 1) % 3 + 1:2}{card[2:]}" for card in lines[3:]])
    assert defects(result) == {UNBALANCED}
    assert [check.modern for check in result.checks] == pytest.approx([c.modern for c in run("ballat", lines).checks])


def test_data_with_no_error_leave_f_undefined():
    result = run("type3", cards("type3", subsets(5, 3), error=0))
    assert defects(result) == {"vanishing divisor"}
    assert result.checks[-1].modern is None


def test_a_mean_too_long_for_its_field_is_punched_as_asterisks():
    result = run("type3", cards("type3", subsets(5, 3), mean=10**9, blocks=3e5, error=4e4, decimals=0, punch=1))
    assert defects(result) == {"punch overflow"}
    assert "*" * 17 in result.output["punch"][1]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("ballat", "EF=AMERR*(1.+", "EF=AMERR*(1.000001+"),
        ("ballat", "NERR=NTOT-NREP", "NERR=NTOT-NREP+1"),
        ("type1", "WRITE(IPCH,125)I,X(I),Y(I)", "WRITE(IPCH,125)I,Y(I),X(I)"),
        ("type1", "DO 61 I=1,NT", "DO 61 I=2,NT"),
        ("type1", "WRITE(IWRT,124)N1,N2", "WRITE(IWRT,124)N2,N1"),
        ("type2", "YY=(F/NR-CT)/(NT-1)", "YY=(F/NR-CT)/NT"),
        ("type2", "REAL * 8(A-H,O-Z)", "REAL * 4(A-H,O-Z)"),
        ("type3", "DO 60 I=1,NT", "DO 60 I=1,20"),
        ("type3", "WRITE(IWRT,115)XA", "CONTINUE"),
    ],
)
@pytest.mark.parametrize("data", ["sound", "no block effects", "mis-sorted"])
def test_a_corrupted_listing_gives_a_mismatch_that_no_defect_can_hide(name, old, new, data):
    lines = cards(name, dict(SMALL)[name], 3, blocks=0 if data == "no block effects" else 300, punch=1)
    if data == "mis-sorted":
        lines[3], lines[-1] = lines[-1], lines[3]
    assert "mismatch" in {check.verdict for check in altered(name, lines, old, new).checks}


def test_an_endless_loop_names_its_statement():
    result = altered("type3", sample("type3"), "    9 CALL EXIT", "    9 GO TO 9", 50_000)
    assert result.exit_status == 3
    assert "statement 0116 (GO TO 9)" in result.message.replace("9 GO", "GO")


def test_figures_still_to_come_have_no_machine_value():
    chosen = exhibit("type2")
    inputs = chosen.prepare(source(punched_over(sample("type2"), 1, 30, "1")))
    job = chosen.start(inputs)
    counts = []
    while True:
        checks = chosen.check(inputs, job.machine)
        assert all(check.ok or (check.machine is None and not check.printed) for check in checks)
        counts.append(sum(check.ok for check in checks))
        if job.machine.run(300).cause != "budget":
            break
    assert counts[0] == 0
    assert counts == sorted(counts)
    assert len(set(counts)) > 4
    assert job.source.statements


def test_the_running_bound_covers_hexadecimal_truncation():
    def cut(number):
        unit = Fraction(16) ** 20
        while number and unit > abs(number):
            unit /= 16
        return int(number / unit * 16**13) * unit / 16**13

    draw = random.Random(360)
    for _ in range(100):
        values = [Decimal(draw.randrange(1, 10**7)).scaleb(-draw.randrange(6)) for _ in range(3)]
        a, b, c = (Bounded.read(value, 14) for value in values)
        x, y, z = (cut(Fraction(value)) for value in values)
        bounded = (a * b - c) / (a + c)
        assert abs(cut(cut(cut(x * y) - z) / cut(x + z)) - Fraction(bounded.value)) <= bounded.error
        assert bounded.error < 1e-14 * (x * y + z) / (x + z)
