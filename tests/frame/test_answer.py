"""The short report of `run`, and the table that it shares with the exhibit's page."""

import pytest
from click.testing import CliRunner

import anovarium
from anovarium.cli.root import root
from anovarium.pages import page
from anovarium.report.anova_table import Cell, anova_tables
from anovarium.report.answer import answer_lines
from anovarium.report.run import tally
from programs.framework import catalog
from programs.framework.checks import Check, Expectation
from simulators.columns import text_width
from tests.pages.reading import Page

FIRST_SCREENS = {
    "hiaov": ["IBM 650", "B 2 exact 3029.00 exact 1514.50 exact", "total 31 exact 4815.50 exact"],
    "lamm": ["LGP-30", "level 1 8 exact 2630202 arithmetic (2630200) 328775 exact", "level 0 12 exact 79850 exact"],
    "ballat": ["Model 44", "replicates 3 exact 0.077388889 exact treatments", "F 4.3163811 exact"],
    "type1": ["Model 44", "F 17.696222 exact"],
    "type2": ["Model 44", "blocks 27 exact 4344.2111 exact 160.89671 exact", "total 89 exact 6409.9556 exact"],
    "type3": ["Model 44", "Source d.f. SS MS treatments"],
    "federer": ["numpy", "intrablock error 3 8.0000 2.6667"],
    "strip-split": ["numpy", "Blocks -2 2 1310.28 655.14 14.53 0.061", "Corrected Total -22 23 2577.33"],
}
CALVES = {
    "sire": list("AAAABBBB"),
    "dam": [1, 1, 2, 2, 1, 1, 2, 2],
    "gain": [2.1, 2.3, 2.8, 3.0, 3.1, 3.5, 3.0, 3.2],
    "age": [10, 12, 11, 13, 20, 22, 21, 27],
}


def squeezed(lines):
    return " ".join(" ".join(lines).split())


def printed(*arguments):
    return CliRunner(env={"COLUMNS": "80"}).invoke(root, ["run", *map(str, arguments)]).stdout.splitlines()


@pytest.fixture
def report(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    return lambda result: list(answer_lines(result, "the data"))


@pytest.mark.parametrize("name", catalog.manifests())
def test_a_sample_s_first_screen_has_its_table(name):
    lines = printed(name)
    screen = squeezed(lines[:24])
    assert [text for text in FIRST_SCREENS[name] if text not in screen] == []
    assert ("0 defect, 0 mismatch" in screen) == bool(catalog.manifest(name).machine)
    assert len(lines) <= 100


def test_the_parts_come_in_order_and_the_output_is_shortened():
    text = "\n".join(printed("hiaov"))
    parts = ["0 mismatch", "variable 10", "variable 9", "variable 8", "2 min 33 s", "55 lines are left out", "481550"]
    assert sorted(parts, key=text.index) == parts


@pytest.mark.parametrize("name", ["hiaov", "lamm"])
def test_each_response_has_a_table_in_the_user_s_names_and_units(name):
    gain, age = anova_tables(anovarium.run(name, CALVES, response=["gain", "age"], levels="sire,dam").checks)
    assert (gain.variable, age.variable) == ("gain", "age")
    assert [row.source for row in age.rows][:3] == ["sire", "dam", "residual"]
    assert [float(row.cells[1].machine) for row in age.rows[:3]] == [242, 10, 24]
    assert float(gain.rows[0].cells[1].machine) == 0.845


def test_each_problem_of_a_deck_has_a_table(tmp_path):
    deck = tmp_path / "deck.txt"
    deck.write_bytes(catalog.exhibit("hiaov").prepare().data.data * 2)
    titles = [line for line in printed("hiaov", deck) if line.startswith("Analysis of variance")]
    assert titles == [f"Analysis of variance, problem {at}, variable {name}" for at in (1, 2) for name in (10, 9, 8)]


def test_the_statistics_of_single_classes_are_no_lines_of_the_table():
    checks = anovarium.run("hiaov", console="0019511299-").checks
    assert any(check.source.startswith("within D") for check in checks)
    assert [row.source for row in anova_tables(checks)[0].rows] == [*"ABCDE", "total"]


def test_long_and_wide_labels_leave_the_columns_straight(report):
    levels = ["父" * 5, "a very long name " * 20 + "dam"]
    data = dict(zip([*levels, "gain", "age"], CALVES.values(), strict=True))
    lines = report(anovarium.run("hiaov", data, response="gain", levels=levels))
    rows = lines[lines.index("Analysis of variance, variable gain") + 2 :][:3]
    assert len(set(map(text_width, rows))) == 1
    assert text_width(rows[0]) <= 100


def test_every_wrong_figure_is_listed_with_its_reason(report):
    result = anovarium.run("hiaov")
    first, coefficient = result.checks[5], result.checks[-1]
    result.checks[5] = Expectation(*first[:3], 924.5, 0.01, defect="overflow: digits are cut").judge(24.5, "24.50")
    result.checks[-1] = Expectation(*coefficient[:3], 2.0).judge(None)
    result.checks += [
        Check("", f"card {at}", "card", 1, None, None, "mismatch", "it is stray") for at in range(100, 400)
    ]
    lines = report(result)
    assert "1 defect, 301 mismatch" in lines[3]
    assert "A 1 exact 24.50 defect (924.5) 924.50 exact" in squeezed(lines[:24])
    wrong = squeezed(lines).partition("Wrong figures")[2].partition("Time on")[0]
    assert "variable 8 Source Quantity Machine Modern Bound Verdict D coefficient D - 2 0 mismatch [2]" in wrong
    assert "[1] overflow: digits are cut" in wrong
    assert all(f"card {at} card" in wrong for at in range(100, 400))
    assert [table.ok for table in anova_tables(result.checks)] == [False, True, False]


def test_a_run_that_is_cut_short_says_so_first(report):
    lines = report(anovarium.run("lamm", max_instructions=1000))
    assert lines[3].startswith("The run did not finish.")
    assert "level 0 - mismatch (12) - mismatch (79850)" in squeezed(lines[:24])
    assert "each counted as a mismatch: 26." in squeezed(lines)


def test_a_run_with_no_checks_claims_none(report):
    text = squeezed(report(anovarium.run("hiaov", console="0019511288+")))
    assert "No figure was checked. This run gives no table" in text
    assert "0 mismatch" not in text


def test_while_a_job_runs_its_missing_figures_are_still_to_come():
    checks = [Expectation("y", "A", "df", 3).judge(3, "3"), Expectation("y", "A", "ss", 7.5).judge(None)]
    (running,), (ended,) = anova_tables(checks, running=True), anova_tables(checks)
    assert (running.rows[0].cells, running.ok) == ((Cell("3", "exact", ""), Cell("", None, ""), None), True)
    assert (ended.rows[0].cells[1], ended.ok) == (Cell("-", "mismatch", "7.5"), False)


@pytest.mark.parametrize(
    ("text", "shown"),
    [("0.32261000D 01", "3.2261000"), ("-0.12500000D-03", "-0.00012500000"), ("0.12345678D 12", "1.2345678e+11")],
)
def test_fortran_s_figures_keep_their_digits(text, shown):
    check = Expectation("", "error", "ss", float(shown)).judge(float(shown), text)
    assert anova_tables([check])[0].rows[0].cells[1].machine == shown


@pytest.mark.parametrize(("modern", "shown"), [(0.42, "0.42"), (1e-13, ""), (0.0, "")])
def test_an_exact_figure_with_too_few_digits_has_the_modern_value_beside_it(modern, shown):
    check = Expectation("y", "A", "ss", modern, unit=1).judge(0, "0")
    assert anova_tables([check])[0].rows[0].cells[1] == Cell("0", "exact", shown, weak=bool(shown))


def test_the_page_opens_with_the_same_table():
    shown = Page(page("lamm"))
    header, first = (squeezed(row) for row in shown.rows[:2])
    assert header == "Source d.f. SS MS"
    assert first == "plants level 2 3 exact 7560344 arithmetic modern 7560345.83 2520114 arithmetic modern 2520115.28"
    parts = [tally(anovarium.run("lamm").checks), "7560344", "Lamm wrote this program"]
    assert sorted(parts, key=shown.text.index) == parts


def test_the_page_of_an_exhibit_with_no_machine_opens_with_its_main_table():
    text = Page(page("strip-split")).text
    assert text.index("Blocks -2 2 1310.28") < text.index("This run")
