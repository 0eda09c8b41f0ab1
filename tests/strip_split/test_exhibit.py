import csv
import json

import pytest

import anovarium
from programs.framework.analytic import Computed, judged
from programs.framework.catalog import exhibit
from simulators.media.source import Source
from tests.support import command, shared

SAMPLE = exhibit("strip-split").prepare().data


def test_all_150_figures_are_reproduced():
    summary = anovarium.verify("strip-split").to_json()
    assert (summary["figures"], summary["reproduced"]) == (150, 150)


def test_the_modern_values_are_the_double_precision_and_textbook_ones():
    lines = shared("exhibits", "strip-split", "published.tsv").read_text().splitlines()
    figures = anovarium.verify("strip-split").figures
    for row, figure in zip(csv.DictReader(lines, delimiter="\t"), figures, strict=True):
        assert (figure.table, figure.label, figure.published) == (row["table"], row["label"], row["printed"])
        if row["correct"] and row["label"] != "std_err[9]":
            assert figure.modern == pytest.approx(float(row["correct"]), abs=6e-7)


def test_just_the_four_small_errors_are_called_unsound():
    figures = anovarium.verify("strip-split").figures
    unsound = {each.label: each.modern for each in figures if "unsound" in each.note and "df" not in each.label}
    sound = {"std_err[3]": 2.050576, "std_err[4]": 2.386187, "std_err[5]": 2.559161, "std_err[9]": 1.473846}
    assert unsound == pytest.approx(sound, abs=1e-6)


def test_a_change_of_one_last_digit_in_the_data_fails_verification(monkeypatch):
    chosen = exhibit("strip-split")
    own, changed = chosen.file, Source("data.csv", SAMPLE.data.replace(b"38.9", b"38.8"))
    monkeypatch.setattr(chosen, "file", lambda name: changed if name == "data.csv" else own(name))
    assert chosen.verify().to_json()["failed"] > 50


@pytest.mark.parametrize(
    ("found", "status"),
    [(Computed(1.245), "reproduced"), (Computed(1.52), "misprint"), (Computed(1.2551), "failed"), (None, "failed")],
)
def test_a_figure_is_judged_to_its_printed_digits(found, status):
    assert judged({"table": "1", "label": "x", "printed": "1.25", "correct": "1.52"}, found).status == status


def test_the_sample_shows_the_published_analysis_and_the_sound_values():
    done = command("run", "strip-split", "--full")
    text = " ".join(done.stdout.split())
    assert done.returncode == 0
    assert "Split-Plot Error -9 4 15.90 3.97 1.56 0.338" in text
    assert "1,1,2 30.766667 * *" in text.replace(" 1,2,2 28.8667 ", " ")
    assert "is 0.9206731 and should be 2.559161" in text
    assert "3.2583 on 8 d.f. F for the split factor is then 50.27, not 41.22" in text


def test_a_table_is_run_by_its_roles():
    header, *lines = SAMPLE.lines()
    rows = [f"north,{line}" for line in lines] + [f"south,{line}5" for line in lines[:16]]
    text = "\n".join([f"farm,{header}", *rows]).replace("block,strip_a", "rep,tillage")
    roles = "--response y --block rep --strip-a tillage --strip-b strip_b --split split --location farm"
    document = json.loads(command("run", "strip-split", "-", *roles.split(), "--json", stdin=text).stdout)
    assert (document["ok"], document["machine"]) == (True, None)
    assert "Analysis of variance at location south" in document["output"]["analysis"]
    assert [line["df"] for line in document["details"]["responses"][0]["anova"][:5]] == [1, 3, 1, 1, 3]


def test_some_roles_are_not_enough():
    with pytest.raises(anovarium.InputError, match="strip-split needs --block, --strip-a"):
        anovarium.run("strip-split", SAMPLE, response="y")
