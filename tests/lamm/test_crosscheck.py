"""Random designs, the four defects, and whether the check can fail."""

import random
from fractions import Fraction

import pytest

from programs.lamm.data import STORAGE
from programs.lamm.listing import at
from programs.lamm.output import read_figures
from tests.lamm.designs import LAMM, failures, loaded_state, random_design, run, tape_of, task_of

UNBALANCED = [[[12, -7, 30], [41, 44]], [[-250, -310], [95, 180, 77], [5, 8]], [[700, 655, 690, 702]]]


def figure(result, source, quantity):
    (check,) = (check for check in result.checks if (check.source, check.quantity) == (source, quantity))
    return check


def leaves(design):
    return [value for cell in design for value in leaves(cell)] if isinstance(design, list) else [design]


def squared_totals(cells):
    return sum(Fraction(sum(leaves(cell)) ** 2, len(leaves(cell))) for cell in cells)


@pytest.mark.parametrize("lines", range(2, 7))
@pytest.mark.parametrize("logarithms", [False, True])
@pytest.mark.parametrize("alternate_output", [False, True])
def test_random_designs_give_no_mismatch_and_keep_time_with_the_typewriter(lines, logarithms, alternate_output):
    draw = random.Random(f"{lines} {logarithms} {alternate_output}")
    for least in (1, 1, 2, 2):
        size = draw.choice((5, 1000, 9_999_999 if logarithms else 30_000))
        design = random_design(draw, lines, lambda size=size: draw.randint(1 if logarithms else -size, size), least)
        result = run(design, transfer_control=logarithms, alternate_output=alternate_output)
        assert (result.ending, result.details["early_prints"]) == ("done", 0)
        assert "mismatch" not in failures(result).values(), design
        # Only the patch prints a code and does not wait for it.
        assert result.details["lost_signals"] <= alternate_output * result.details["cells"][0]


def test_a_full_drum_is_analysed():
    draw = random.Random(1959)
    design = [[[draw.randint(-900, 900) for _ in range(draw.randint(2, 5))] for _ in range(9)] for _ in range(38)]
    spare = len(STORAGE) - len(leaves(design)) - (38 * 9 + 38 + 2)
    design[0][0] += [draw.randint(-900, 900) for _ in range(spare)]
    result = run(tape_of(design, "3400"), alternate_output=True)
    assert (spare > 0, result.ok, len(result.checks)) == (True, True, 2 * 38 * 9 + 38 + 1 + 9)


def test_fourteen_lines_work():
    design = [[1, 4, 2], [9, 7]]
    for level in range(12):
        sibling = [10 * level, 50]
        for _ in range(level + 1):
            sibling = [sibling]
        design = [design, sibling]
    result = run(design)
    assert (result.ok, figure(result, "level 13", "df").machine) == (True, 1)
    assert any("allows 11 lines" in note for note in result.notes)


def test_the_modern_figures_are_those_of_exact_fractions():
    result, cells = run(UNBALANCED), [cell for row in UNBALANCED for cell in row]
    sums = [squared_totals(layer) for layer in (leaves(UNBALANCED), cells, UNBALANCED, [UNBALANCED])]
    for level in range(3):
        assert figure(result, f"level {level}", "ss").modern == pytest.approx(float(sums[level] - sums[level + 1]))
    assert figure(result, "level 0 cell 3", "mean").printed == "-280.000"
    assert result.ok


def test_logarithms_are_cut_to_thousandths_and_are_never_low_at_a_power_of_ten():
    result = run([[1000, 1000], [999, 999], [1, 1], [9_999_999, 9_999_999]], transfer_control=True)
    assert [(check.machine, check.modern) for check in result.checks[:3]] == [(3000, 3000), (2999, 2999), (0, 0)]
    assert result.checks[3].modern == 6999
    assert result.ok


@pytest.mark.parametrize(
    ("design", "name", "figures"),
    [
        ([[0, 2], [24_000, 24_002]], "sum-of-squares overflow", ["level 1 ss", "level 1 ms"]),
        ([[-17_000, 17_000]] * 2, "sum-of-squares overflow", ["level 0 ss", "level 0 ms"]),
        ([[-30_000, 30_000], [1, 2]], "sum-of-squares overflow", ["level 0 ss", "level 0 ms"]),
        ([[1000, 1001, 1001]] * 3, "negative sum of squares", ["level 1 ss", "level 1 ms"]),
        ([[10, 20], [70]], "level 0 divide check", ["level 0 ms"]),
        ([[10], [70]], "level 0 divide check", ["level 0 ms"]),
    ],
)
def test_a_defect_is_named_at_the_figures_that_it_spoils_and_no_others(design, name, figures):
    result = run(design)
    assert failures(result) == dict.fromkeys(figures, name)
    assert result.exit_status == 1


def test_the_defects_are_kept():
    assert figure(run([[1000, 1001, 1001]] * 3), "level 1", "ss").machine == 2**29 - 1
    assert figure(run([[0, 2], [24_000, 24_002]]), "level 1", "ss").machine == 24_000**2 - 2**29


def test_totals_overwrite_data_only_where_the_first_cells_are_too_small():
    small, large = [[500]], [[10, 20], [30, 45]]
    assert run([large, small]).ok
    spoilt = failures(run([small, large]))
    assert set(spoilt.values()) == {"overwritten data"}
    assert {"level 0 cell 2 mean", "level 2 ss"} <= set(spoilt)
    assert not {"level 0 cell 1 mean", "level 0 cell 3 mean", "level 0 df"} & set(spoilt)


def tampered(design, old, new):
    """The failures when one stretch of the typed page is changed."""
    inputs = task_of(design)
    page = "\n".join(run(design).output["typewriter"])
    assert old in page

    class Typed:
        def output(self):
            return {"typewriter": new.join(page.rsplit(old, 1)).split("\n")}

    return {f"{check.source} {check.quantity}": check.verdict for check in LAMM.check(inputs, Typed()) if not check.ok}


@pytest.mark.parametrize(
    ("old", "new", "spoilt"),
    [
        ("42.500", "42.501", "level 0 cell 2 mean"),
        ("280.000-", "280.000 ", "level 0 cell 3 mean"),
        ("6.500", "6.5oo", "level 0 cell 5 mean"),
        ("6.500", "6" * 400, "level 0 cell 5 mean"),
        ("686.750 \t", "686.750 \t1.000 \t", "level 1 cell 4 mean"),
        ("  10\t", "  11\t", "level 0 df"),
    ],
    ids=lambda text: text[:20],
)
def test_a_figure_that_is_wrong_unreadable_or_extra_is_a_mismatch(old, new, spoilt):
    assert tampered(UNBALANCED, old, new)[spoilt] == "mismatch"


def test_a_defect_does_not_excuse_a_figure_that_it_would_not_give():
    assert tampered([[1000, 1001, 1001]] * 3, "536870911", "536870900")["level 1 ss"] == "mismatch"


def test_a_heading_is_not_taken_for_figures():
    assert run(tape_of(UNBALANCED, heading="\nMeans: Level 0\n1.000 \t\n")).ok
    assert list(read_figures(["Means: Level 0", "1.000 \t"], 1, False)) == []


def test_a_corrupted_word_that_changes_a_figure_is_caught():
    inputs, clean = task_of(UNBALANCED), [check.machine for check in run(UNBALANCED).checks]
    caught = 0
    for address in range(at("0116"), at("0458"), 3):
        job, drum = LAMM.start(inputs), list(loaded_state(False)["drum"])
        drum[address] ^= 4
        job.machine.restore(loaded_state(False) | {"tape": job.machine.state()["tape"], "drum": drum})
        result = LAMM.finish(inputs, job, job.run(80_000))
        if [check.machine for check in result.checks] != clean:
            assert "mismatch" in failures(result).values(), job.machine.format_address(address)
            caught += 1
    assert caught > 40
