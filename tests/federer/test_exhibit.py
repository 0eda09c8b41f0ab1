import csv
import hashlib
import json

import pytest
from pytest import approx

import anovarium
from programs.framework.catalog import exhibit
from simulators.media.source import Source
from tests.support import command, shared

pytestmark = pytest.mark.filterwarnings("error")

FEDERER = exhibit("federer")
SAMPLE = FEDERER.prepare().data
ROLES = {"response": "yield", "treatment": "treat", "replicate": "rep", "block": "block", "checks": "7,8,9,10"}


def changed(rule):
    """The sample with each yield replaced by `rule(kind, treatment, yield)`."""
    header, *rows = (line.split(",") for line in SAMPLE.lines())
    rows = [[*row[:4], str(rule(row[3], int(row[2]), int(row[4])))] for row in rows]
    return Source("data.csv", "\n".join(map(",".join, [header, *rows])).encode())


def figures(result):
    return {(each["table"], each["label"]): each for each in result.details["responses"][0]["figures"]}


def test_all_884_figures_are_accounted_for():
    summary = anovarium.verify("federer").to_json()
    assert [summary[key] for key in ("figures", "reproduced", "misprints", "failed")] == [884, 878, 6, 0]


def test_the_parts_have_their_checksums():
    for part in FEDERER.manifest.parts:
        assert hashlib.sha256(FEDERER.file(part.file).data).hexdigest() == part.sha256


def test_statuses_and_sound_values_are_those_of_the_reference():
    lines = shared("exhibits", "federer", "published.tsv").read_text().splitlines()
    for row, figure in zip(csv.DictReader(lines, delimiter="\t"), anovarium.verify("federer").figures, strict=True):
        assert figure[:3] == (row["table"], row["label"], row["printed"])
        assert figure.status == row["status"]
        if row["correct"] and row["status"] == "reproduced":
            assert figure.modern == approx(float(row["correct"]), abs=0.51 * 10 ** -len(row["correct"].split(".")[1]))
            assert figure.note
        assert ("unsound" in figure.note) == any(word in (row["note"] or "") for word in ("method", "approx", "sound"))


def test_a_change_of_one_plot_fails_verification(monkeypatch):
    own, other = FEDERER.file, Source("data.csv", SAMPLE.data.replace(b"7,check,4", b"7,check,5"))
    monkeypatch.setattr(FEDERER, "file", lambda name: other if name == "data.csv" else own(name))
    assert FEDERER.verify().to_json()["failed"] > 550


def test_only_the_unsound_sum_of_squares_moves_when_every_new_entry_gains_alike():
    raised = figures(anovarium.run("federer", changed(lambda kind, _, y: y + 5 * (kind == "new")), **ROLES))
    found = raised["A1", "new SS (nss)"]
    assert found["sound"] == approx(97.746032)
    assert found["value"] == approx(found["sound"] + 2 / 15 * (10 + 6 * 5) ** 2)


def test_the_sample_shows_the_published_analysis_and_the_sound_values():
    done = command("run", "federer", "--full")
    text = " ".join(done.stdout.split())
    assert done.returncode == 0
    assert "new eliminating replicate and block 5 111.0794 22.2159 97.7460 19.5492" in text
    assert "recovered new effect (nrbc): treat 1 7.9301526 8.7953545" in text
    assert "variance new 11.01774134 28.54601508 20.87830356 1.37 0.1715" in text
    assert "Unsound sum of squares: that of the new entries is 111.0794 and should be 97.7460" in text
    assert "up to 0.87 from" in text
    assert text.count("Type III block(rep)") == 2  # A4 repeats A2


def test_a_table_is_run_by_its_roles_and_in_its_own_labels():
    text = SAMPLE.data.decode().replace("rep,block,treat", "Site,Strip,Line").replace(",10,check", ",Best one,check")
    roles = ["--response", "yield", "--treatment", "line", "--replicate", "site", "--block", "strip"]
    done = command("run", "federer", "-", *roles, "--checks", "7,8,9,best one", "--json", stdin=text)
    document = json.loads(done.stdout)
    found = {(each["table"], each["label"]): each["value"] for each in document["details"]["responses"][0]["figures"]}
    assert (document["ok"], document["machine"]) == (True, None)
    assert found["A1", "recovered check effect (cbna): Line Best one"] == approx(3.7199975)
    assert found["A5", "BLUP Site 3 Strip 2: estimate"] == approx(4.0333931)


def test_section_7s_trial_is_run_with_its_trends():
    table = shared("field-trials", "federer_rowcol.csv")
    roles = {"response": "yield", "treatment": "treat", "row": "row", "column": "col", "checks": "121,122"}
    result = anovarium.run("federer", table, **roles, trend="4")
    assert figures(result)["A5", "variance new: estimate"]["value"] == approx(2594.304, rel=1e-3)
    assert figures(result)["A5", "LS mean trtn 999: estimate"]["value"] == approx(887.723, rel=1e-5)
    assert "Tables 2 and A1 and section 3 are left out" in result.notes[0]


def test_a_lost_plot_leaves_out_the_gauss_program_and_keeps_sas():
    source = Source("data.csv", SAMPLE.data.replace(b"7,check,4", b"7,check,"))
    tables = {table for table, _ in figures(anovarium.run("federer", source, **ROLES))}
    assert {"A2", "A5"} <= tables and "A1" not in tables


def test_a_negative_variance_stops_the_recovery_and_says_so():
    alike = {1: 9, 2: 1, 3: 10, 4: 10, 5: 12, 6: 18}  # just the effects of their blocks
    result = anovarium.run("federer", changed(lambda _, treat, y: alike.get(treat, y)), **ROLES)
    assert figures(result)["section 3", "ANOVA variance: new"]["value"] == approx(-2.6667)
    assert any("No information is recovered" in note for note in result.notes)


def test_constant_yields_are_explained():
    result = anovarium.run("federer", changed(lambda *_: 3), **ROLES)
    assert any("leaves out A5, A6, A7: the response does not vary" in note for note in result.notes)


def test_too_many_entries_are_refused_with_the_limit():
    rows = [f"{at % 2},{at},{at % 7}" for at in range(501)]
    source = Source("large.csv", "\n".join(["block,entry,y", *rows]).encode())
    with pytest.raises(anovarium.InputError, match=r"501 entries.* at most 500"):
        anovarium.run("federer", source, response="y", treatment="entry", block="block", checks="0")
