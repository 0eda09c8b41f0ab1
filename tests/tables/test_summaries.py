import random
from statistics import mean, median, stdev

import pytest

from analysis.errors import DataError
from analysis.tables.roles import Roles
from tests.tables.support import read, rows_of

GAINS = {"Ajax": [2.24, 2.65, 2.9, 3.3], "Bruno": [1.25, 1.9, 2.1, 2.35], "Cato": [3.17, 2.02, 2.81, 2.6]}
ALL = [gain for gains in GAINS.values() for gain in gains]
LEVELS = pytest.mark.parametrize("roles", [Roles(("y",), ("sire",)), Roles(("y",), ("sire", "dam"))], ids=["1", "2"])


def table(after="", before="", foot=""):
    def filled(pattern, sire, gains):
        figures = {"sum": sum(gains), "mean": mean(gains), "sd": stdev(gains), "median": median(gains)}
        return pattern.format(
            sire, **{name: f"{value:.4g}" for name, value in figures.items()}, n=len(gains), max=max(gains)
        )

    text = "sire,dam,y\n"
    for sire, gains in GAINS.items():
        rows = "".join(f"{sire},{at // 2 + 1},{gain}\n" for at, gain in enumerate(gains))
        text += filled(before, sire, gains) + rows + filled(after, sire, gains)
    return text + filled(foot, "", ALL)


KEPT = {
    **{
        label: table(label + ",,{sum}\n")
        for label in ("{} Total", "Total {}", "{} Ergebnis", "Sous-total", "Итого", "{}集計", "Total for {}", "Σ")
    },
    **{word: table("{}," + word + ",{mean}\n") for word in ("Average", "Mittelwert", "Média", "avg.", "Ø")},
    **{
        f"one is {marked}": table("{},Total,{sum}\n").replace("Total", marked, 1)
        for marked in ("**Total**", "<b>Total</b>&nbsp;", "Total*", "Totl", "[Total]", "T O T A L")
    },
    "one word for all": table("Total,x,{sum}\n", foot="Total,x,{sum}\n"),
    "above": table(before="{},Total,{sum}\n"),
    "unknown word": table("{} Jumla,x,{sum}\n", foot="Jumla kuu,x,{sum}\n"),
    "unknown inner word": table("{},Jumla,{sum}\n"),
    "no word": table("{},,{sum}\n"),
    "no labels": table(",Total,{sum}\n"),
    "blocks of statistics": table("{0},Mean,{mean}\n{0},SD,{sd}\n{0},n,{n}\n\n"),
    "closing": table(foot="\nMean,all,{mean}\nStd. Dev.,all,{sd}\nMedian,all,{median}\nMax,all,{max}\nN,all,{n}\n"),
    "closing, from the analysis": table(foot="Grand mean,,{mean}\nLSD (5%),,0.71\nCV %,,18.3\n"),
    "closing, unknown word": table(foot="Wastani,,{mean}\n"),
    "means of classes": table(foot="".join(f"Mean,{sire},{mean(gains):.3f}\n" for sire, gains in GAINS.items())),
    "stale, with no dam": table("{} Total,,99\n"),
}


@LEVELS
@pytest.mark.parametrize("content", KEPT.values(), ids=KEPT)
def test_summaries_are_passed_over_and_named(content, roles):
    found = read(content, roles)
    assert rows_of(found) == rows_of(read(table(), roles))
    assert len(found.remarks) == 1 and "passed over" in found.remarks[0]


@pytest.mark.parametrize("sire", GAINS)
def test_a_misspelt_subtotal_is_known_by_its_company(sire):
    roles = Roles(("y",), ("sire", "dam"))
    sums, means = (table(f"{{}},{word}\n") for word in ("Total,{sum}", "Mean,{mean}"))
    assert rows_of(read(sums.replace(f"{sire},Total", f"{sire},Totl"), roles)) == rows_of(read(table(), roles))
    found = read(means.replace(f"{sire},Mean", f"{sire},Maen"), roles)
    assert len(found) == 13 and "may hold summaries" in found.remarks[0]


def test_a_lone_label_that_is_no_sum_is_data_among_subtotals():
    found = read(table("{},Total,{sum}\n").replace("Ajax,2,3.3", "Ajax,spare,3.3"), Roles(("y",), ("sire", "dam")))
    assert len(found) == 12 and len(found.remarks) == 1


@LEVELS
def test_a_subtotal_that_is_out_of_date_is_refused(roles):
    content = table("{},Total,{sum}\n").replace("7.6", "7.9")
    with pytest.raises(DataError, match=r"line 11: 'Bruno, Total' reads as a total.*--as-is"):
        read(content, roles)
    assert len(read(content, roles, as_is=True)) == 15


def test_sums_that_nothing_sets_apart_are_kept_with_a_remark():
    found = read(table("{},2,{sum}\n"), Roles(("y",), ("sire", "dam")))
    assert len(found) == 15 and "lines 6, 11, 16: taken as data" in found.remarks[0]


@pytest.mark.parametrize("name", ["Total Farm", "Mean", "N", "Max", "SD", "Average", "+", "-", "None", "Total N"])
@pytest.mark.parametrize("by_block", [False, True])
def test_a_real_label_is_usable(name, by_block):
    draw = random.Random(name)
    for _ in range(15):
        plots = [(variety, block) for variety in ("Farm", "+P", name) for block in (1, 2, 3)]
        plots.sort(key=lambda plot: plot[1] if by_block else 0)
        content = "site,plot,y\n" + "".join(f"{v},{b},{draw.gauss(0, 2):.1f}\n" for v, b in plots)
        assert len(read(content)) == len(read(content, Roles(("y",), ("site",)))) == 9


def test_a_real_total_farm_has_its_own_subtotal():
    content = table("{} Total,,{sum}\n").replace("Bruno", "Total Farm")
    assert read(content, Roles(("y",), ("sire",))).factors["sire"].labels == ("Ajax", "Cato", "Total Farm")


@pytest.mark.parametrize("values", [(1, 2, 3), (9, 11, 10), (1.5, 2.5, 4)])
def test_made_up_figures_are_not_taken_for_sums(values):
    rows = (
        f"s{site},{plot},{value * site}\n" for site in range(1, 5) for plot, value in zip("abc", values, strict=True)
    )
    found = read("site,plot,y\n" + "".join(rows))
    assert (len(found), found.remarks) == (12, ())


def test_a_dash_is_a_treatment_beside_a_plus_and_is_otherwise_remarked_on():
    assert read("site,plot,y\n+,1,-2\n-,1,-3\n").remarks == ()
    assert "if it marks a missing label" in read("site,plot,y\na,1,-2\n-,1,-3\n").remarks[0]


@pytest.mark.parametrize("label", ["n/a", "N.A.", "#BEZUG!", "#¡REF!", "#NAME?", "#NV", "Err:502", "#####"])
def test_a_failed_label_is_refused(label):
    with pytest.raises(DataError, match=r"line 3, column 'plot'.*missing label"):
        read(f"site,plot,y\na,#1,2\na,{label},3\n")
