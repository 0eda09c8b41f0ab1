import json
import math
from pathlib import Path

import numpy as np
import pytest

import anovarium
from anovarium import InputError, Source
from tests.printed.trials import SOURCES, SPLIT, aligned, checked, csv_of, delimited, rows_of, split_plot, worked, wrong
from tests.support import command

YIELDS = split_plot()
TABLE = worked(YIELDS)
MODELS = Path(__file__).parents[3] / "shared" / "field-trials" / "models"


def reference(name):
    if not MODELS.is_dir():
        pytest.skip("the public field trials are absent")
    expected = json.loads((MODELS / f"{name}.json").read_text())
    return expected, {"formula": expected["formula"], "factors": expected["factors"]}


def altered(name, place, value):
    table = {key: list(figures) for key, figures in TABLE.items()}
    table[name][place] = value
    return table


def terms(result):
    return [" + ".join(line["terms"]) for line in result.to_json()["matched"]]


def test_a_right_table_is_exact_in_every_figure():
    result = checked(delimited(rows_of(TABLE)))
    assert [check.verdict for check in result.checks] == ["exact"] * 23
    assert (terms(result), result.types, result.unmatched) == (list(SOURCES), ["I", "II", "III"], [])


@pytest.mark.parametrize("form", [".0f", ".2f", ".4f"])
def test_two_units_in_the_last_digit_of_any_figure_make_just_that_figure_a_mismatch(form):
    for name, figures in TABLE.items():
        for place, quantity in enumerate(("df", "ss", "ms", "f")):
            if figures[place] is not None:
                step = 2 * 10 ** -int(form[1]) if place else 1
                result = checked(delimited(rows_of(altered(name, place, figures[place] + step), form)))
                assert list(wrong(result)) == [(SOURCES[name], quantity)]


@pytest.mark.parametrize(
    "names",
    [
        "Replications|Between varieties|Main-plot error|Nitrogen levels|Var. x Nit.|Sub-plot error|Totals",
        "Reps (R)|Cultivars (A)|R x A|Nitrogen (B)|A\u00d7B|Residual|Corrected total",
        "block|variety|block:variety|nitrogen|nitrogen*variety|Residuals|TOTAL",
        "Among blocks|Variety|Error 1|N|VN|Error 2|Grand total",
        "Replicates|Varieties|Error I|Treatments|V x T|Error II|Total",
        "Blocks|Varieties (C)|Error a|Nitrogen (D)|CD|Error b|Total",
        "Blocks|Varieties|Residual|Nitrogen|Interaction|Residual|Total",
        "BLOCKS|VARIETIES|BLOCKS X VARIETIES|NITROGEN|VxN|REMAINDER|TOTAL",
    ],
)
def test_sources_are_matched_as_papers_name_them_and_in_any_order(names):
    rows = rows_of(TABLE, sources=dict(zip(SOURCES, names.split("|"), strict=True)))
    for order in (slice(None), slice(None, None, -1)):
        result = checked(aligned(rows[order]))
        assert (terms(result), wrong(result)) == (list(SOURCES)[order], {})


def test_a_line_that_names_no_term_is_reported_and_an_option_matches_it():
    rows = rows_of(TABLE, sources=SOURCES | {"nitrogen": "Manure", "variety:nitrogen": "V x M"})
    rows.insert(4, ["Nitrogen, linear", "1", "99.00", "99.00", "1.00"])
    result = checked(delimited(rows, ";"))
    assert result.unmatched == ["Manure", "Nitrogen, linear", "V x M"]
    assert '--source "Manure=nitrogen"' in " ".join(str(result).split())
    assert "3 lines are unmatched" in str(result)
    result = checked(delimited(rows, ";"), sources={"manure": "nitrogen"})
    assert (result.unmatched, len(result.checks), wrong(result)) == (["Nitrogen, linear"], 23, {})


def test_lines_that_add_up_others():
    def added(source, *names):
        return [source, *(f"{sum(TABLE[name][at] for name in names):.{2 * at}f}" for at in (0, 1)), "", ""]

    rows = rows_of(TABLE)
    rows.insert(3, added("Whole-plot total", "block", "variety", "block:variety"))
    rows.insert(7, added("Total", "nitrogen", "variety:nitrogen", "residual"))
    rows.append(added("Treatments", "variety", "nitrogen", "variety:nitrogen"))
    rows.append(["Correction factor", "1", f"{YIELDS.sum() ** 2 / 36:.2f}", "", ""])
    rows.append(["Total", "36", f"{(YIELDS**2).sum():.2f}", "", ""])
    result = checked(delimited(rows))
    assert (len(result.checks), wrong(result)) == (33, {})


def test_two_errors_for_a_formula_that_has_one_show_that_it_lacks_a_term():
    result = checked(delimited(rows_of(TABLE)), formula="y ~ block + variety*nitrogen")
    assert (result.ok, result.unmatched) == (False, ["Error (a)"])
    assert "the formula lacks a term" in result.judgement.notes[1]


def test_nested_lines():
    ss = {name: figures[1] for name, figures in TABLE.items()}
    inner, within = ss["variety"] + ss["block:variety"], ss["nitrogen"] + ss["variety:nitrogen"] + ss["residual"]
    text = f"""Source;df;MS;F
        Between blocks;3;{ss["block"] / 3:.2f};{ss["block"] / 3 / (inner / 8):.2f}
        Between varieties within blocks;8;{inner / 8:.2f};{inner / 8 / (within / 24):.2f}
        Within varieties;24;{within / 24:.2f}"""
    result = checked(text, formula="y ~ (1|block/variety)")
    assert (terms(result), wrong(result)) == (["block", "block:variety", "residual"], {})


def test_tables_worked_by_hand_or_cut_short_pass_as_arithmetic():
    reasons = set()
    for seed in range(12):
        yields = split_plot(seed)
        cut = {
            name: [df, *(v and math.floor(v * 10) / 10 for v in rest)] for name, (df, *rest) in worked(yields).items()
        }
        for table in (worked(yields, lambda value: round(value, 1)), cut):
            result = checked(delimited(rows_of(table, ".1f")), yields)
            assert wrong(result) == {}, seed
            assert all(abs(check.machine - check.modern) <= check.bound + 1e-9 for check in result.checks)
            reasons |= {check.reason[:14] for check in result.checks if check.verdict == "arithmetic"}
    assert reasons == {"worked by hand", "worked from ro", "cut short and "}


def test_a_misprint_is_shown_by_the_totals_and_what_follows_from_it_is_told_apart():
    right = TABLE["variety"][1]
    table = altered("variety", 1, right + 90)
    (reason,) = wrong(checked(delimited(rows_of(table)))).values()
    assert reason.startswith("a misprint that the table itself contradicts: the total less the other lines gives")
    assert float(reason.split()[-1]) == pytest.approx(right, abs=0.03)
    table["variety"][2] += 45
    assert wrong(checked(delimited(rows_of(table))))["Varieties", "ms"].startswith("follows from the SS of Varieties")


def test_an_f_against_another_error_line_is_named():
    result = checked(delimited(rows_of(altered("variety", 3, TABLE["variety"][2] / TABLE["residual"][2]))))
    assert wrong(result) == {
        ("Varieties", "f"): "an F against another error line: it is against Error (b) [residual], and not against "
        "Error (a) [block:variety] as the formula has it"
    }


def test_a_pooled_error_is_named():
    pooled = TABLE["residual"][1] + TABLE["block:variety"][1]
    reasons = wrong(checked(f"Source,df,SS\nError,24,{pooled:.2f}\n"))
    assert "it is block:variety + residual" in reasons["Error", "ss"]


@pytest.mark.parametrize("kept", [(0, 1, 2, 3, 4), (0, 1, 3), (0, 4)])
@pytest.mark.parametrize("slip", [lambda value: value + 27, lambda value: value / 10])
def test_one_miscopied_observation_is_found(kept, slip):
    copied = YIELDS.copy()
    copied[2, 1, 0] = slip(copied[2, 1, 0])
    rows = [[row[at] for at in kept] for row in (("Source", "df", "SS", "MS", "F"), *rows_of(worked(copied), ".3f"))]
    result = checked(delimited(rows[1:], header=rows[0]))
    (suspect,) = result.suspects
    assert suspect[1:] == ("variety V2, block B3, nitrogen N1", YIELDS[2, 1, 0], pytest.approx(copied[2, 1, 0]))
    assert not result.ok
    assert all("miscopied" in reason for reason in wrong(result).values())


def test_two_miscopied_observations_are_not_blamed_on_one():
    copied = YIELDS.copy()
    copied[0, 0, 0] += 9
    copied[3, 2, 1] -= 18
    result = checked(delimited(rows_of(worked(copied))))
    assert (result.ok, result.suspects) == (False, [])


def test_a_table_with_its_missing_plot_filled_in_by_yates_formula():
    yields = YIELDS[:, :, 0].copy()
    yields[1, 2] = 0
    yields[1, 2] = (4 * yields[1].sum() + 3 * yields[:, 2].sum() - yields.sum()) / 6
    centred = yields - yields.mean()
    varieties, blocks = 4 * (centred.mean(axis=0) ** 2).sum(), 3 * (centred.mean(axis=1) ** 2).sum()
    error = (centred**2).sum() - blocks - varieties
    text = f"Source,df,SS\nBlocks,3,{blocks:.2f}\nVarieties,2,{varieties:.2f}\nError,5,{error:.2f}"
    yields[1, 2] = np.nan
    result = checked(text, yields[:, :, None], "y ~ block + variety")
    assert (wrong(result), "filled in by least squares" in " ".join(str(result).split())) == ({}, True)


@pytest.mark.parametrize(("key", "name"), [("type1", "I"), ("type2", "II"), ("type3", "III")])
def test_the_type_of_sums_of_squares_is_told_even_past_a_misprint(key, name):
    expected, options = reference("empty_cell_turnip")
    figures = [
        (row["term"], each, f"{row[each]:.4f}") for row in expected[key] for each in ("ss", "f") if row.get(each)
    ]
    result = anovarium.check(MODELS / "empty_cell_turnip.csv", figures, **options)
    assert (result.types, wrong(result)) == ([name], {})
    figures[0] = (*figures[0][:2], "1.2345")
    result = anovarium.check(MODELS / "empty_cell_turnip.csv", figures, **options)
    assert (result.types, list(wrong(result))) == ([name], [("block", "ss")])


def test_sequential_sums_in_another_order_and_adjusted_lines():
    first, options = reference("covariate_apples")
    table = MODELS / "covariate_apples.csv"
    figures = [(row["term"], "ss", f"{row['ss']:.2f}") for row in first["type1"]]
    for order in (figures, figures[::-1]):
        result = anovarium.check(table, order, **options | {"formula": "yield ~ prev + trt + block"})
        assert (wrong(result), result.judgement.notes[0].endswith(", prev.")) == ({}, True)
    figures.append(("Treatments (adjusted)", "ss", f"{first['type2'][1]['ss']:.2f}"))
    result = anovarium.check(table, figures, **options)
    assert (len(result.checks), wrong(result)) == (5, {})


def test_the_strata_of_r_are_exact():
    name = "split_plot_oats"
    expected, options = reference(name)
    figures = [
        (
            row["stratum"].replace("units", "Error") if row["term"] == "residual" else row["term"],
            each,
            f"{row[each]:.6g}",
        )
        for row in expected["strata"]
        for each in ("df", "ss", "ms", "f", "p")
        if row.get(each)
    ]
    result = anovarium.check(MODELS / f"{name}.csv", figures, **options)
    assert [check.verdict for check in result.checks] == ["exact"] * len(figures)


def test_figures_may_be_given_directly_with_a_tolerance():
    ss = TABLE["nitrogen"][1]
    figures = [
        ("nitrogen", "ss", f"{ss + 0.5:.4E}", 1.0),
        ("nitrogen", "ms", f"{ss / 2 + 5:.4E}", 1.0),
        ("N", "p", "<.01"),
    ]
    checks = checked(figures[:2]).checks + checked(figures[2:]).checks
    assert [(check.verdict, check.bound) for check in checks] == [("arithmetic", 1), ("mismatch", 1), ("exact", 0)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"formula": None}, "check needs --formula"),
        ({"formula": "y ~ block + + "}, r"\^"),
        ({"formula": "y ~ blok"}, "no column 'blok'"),
        ({"formula": "y ~ block*variety*nitrogen"}, "no residual degrees of freedom"),
        ({"formula": "y ~ variety + (1|block:variety:nitrogen)"}, "no residual degrees of freedom"),
        ({"sources": {"Rows": "block"}}, "no such line; its lines are: Blocks"),
        ({"sources": {"Blocks": "row"}}, "no term 'row'; choose from block"),
    ],
)
def test_bad_input_names_its_cause(options, message):
    with pytest.raises(InputError, match=message):
        checked(delimited(rows_of(TABLE)), **options)


def test_a_table_of_which_no_line_is_matched_is_refused():
    with pytest.raises(InputError, match=r"no printed line \(Ovens\) can be matched"):
        checked("Source,df\nOvens,3\n")


def test_the_command_gives_checks_as_run_does_and_status_1_for_a_mismatch(tmp_path):
    (data := tmp_path / "trial.csv").write_text(csv_of(YIELDS) + "Rothamsted\n")
    (printed := tmp_path / "printed.txt").write_text(aligned(rows_of(altered("total", 0, 53))))
    arguments = ("check", data, "--formula", SPLIT, "--published", printed)
    done = command(*arguments, "--json", "--source", "Error (a)=variety:block")
    document = json.loads(done.stdout)
    assert (done.returncode, document["ok"], len(document["checks"])) == (1, False, 23)
    assert document["checks"][0].keys() == {*anovarium.Check._fields, "weak"}
    assert "line 38 passed over" in document["notes"][0]
    assert document == anovarium.check(data, Source.read(printed), formula=SPLIT).to_json()
    done = command(*arguments, "--csv", printed)
    assert (done.returncode, "would overwrite" in done.stderr) == (2, True)
    done = command(*arguments[:-1], "-", stdin=aligned(rows_of(TABLE)))
    assert (done.returncode, "23 figures checked: 23 exact" in done.stdout) == (0, True)
