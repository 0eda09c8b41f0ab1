"""What a correction explains, and what it does not. An edited bag stands for an old one, or for a forged one."""

import json

import pytest

from anovarium import corrections
from anovarium.archive import contents, create_archive, verify, verify_archive
from anovarium.corrections import Correction
from tests.archive.rig import edit, named, replace, reseal

PUNCH, RESULT, VERSIONS = "data/output/punch.txt", "data/result.json", "data/versions.json"
LOG, CHECKS = "data/operator-log.csv", "data/cross-check.csv"


@pytest.fixture
def after(bag, monkeypatch):
    """Verify the bag in a release that has one more correction."""
    monkeypatch.setattr(verify, "versions", lambda: {"anovarium": "9.0"})
    known = corrections.corrections()

    def verified(kind, scope="hiaov", *, path=bag, sealed=True, **narrowing):
        entry = Correction(len(known) + 1, [scope], kind, "Why.", **narrowing)
        monkeypatch.setattr(corrections, "corrections", lambda: (*known, entry))
        if sealed:
            reseal(path)
        return verify_archive(path)

    return verified


def forge_mean(bag):
    """Change one figure alike in every file that has it."""
    for name in (PUNCH, RESULT):
        replace(bag / name, "0000230000", "0000240000")
    replace(bag / RESULT, '"machine": 23.0', '"machine": 24.0')
    replace(bag / CHECKS, "mean,23.0", "mean,24.0")


def relabel(bag):
    replace(bag / RESULT, '"quantity": "mean"', '"quantity": "average"')
    replace(bag / CHECKS, ",mean,", ",average,")


EDITS = {
    "time": lambda bag: replace(bag / RESULT, '"cycles": ', '"cycles": 1'),
    "code": lambda bag: replace(bag / RESULT, '"instructions": ', '"instructions": 1'),
    "checks": relabel,
    "output": forge_mean,
}


@pytest.mark.parametrize(
    ("edited", "explained_by"),
    [("time", "time code output"), ("code", "code output"), ("checks", "checks output"), ("output", "output")],
)
def test_a_difference_needs_a_correction_of_its_kind_and_scope(bag, after, edited, explained_by):
    EDITS[edited](bag)
    assert [kind for kind in EDITS if after(kind).ok] == explained_by.split()
    assert [scope for scope in ("ibm650", "lamm", "fortran", "s360") if after("output", scope).ok] == ["ibm650"]


def test_a_revision_gives_the_old_value_the_new_one_and_the_reason(bag, after):
    forge_mean(bag)
    found = after("output")
    place, number = "problem 1, 10 total mean: the machine's value", corrections.last_number()
    assert (CHECKS, place, 24.0, 23.0, "Why.", (number,)) in found.revised
    assert {revision.file for revision in found.revised} == {RESULT, CHECKS, PUNCH}


def test_a_forged_figure_does_not_hide_behind_a_difference_that_is_explained(bag, after):
    EDITS["time"](bag)
    forge_mean(bag)
    found = after("code")
    assert (named(found).keys(), found.revised) == ({RESULT, CHECKS, PUNCH}, [])


def test_a_forged_figure_does_not_hide_behind_a_new_label(bag, after):
    replace(bag / RESULT, '"machine": 23.0', '"machine": 24.0')
    replace(bag / CHECKS, "mean,23.0", "mean,24.0")
    relabel(bag)
    assert named(after("checks")).keys() == {RESULT, CHECKS}


def test_only_and_when_narrow_a_correction(bag, after):
    forge_mean(bag)
    assert after("output", only=["^punch: line 1$", "total mean"]).ok
    assert named(after("output", only=["^punch: line 2$", "total mean"])).keys() == {RESULT, PUNCH}
    assert after("output", when={"old.output.punch": "240000", "new.log.cause": "^programmed$"}).ok
    assert not after("output", when={"old.output.punch": "240000", "new.log.cause": "overflow"}).ok
    assert not after("output", when={"old.absent": ""}).ok


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (PUNCH, "0000230000", "0000240000"),
        (RESULT, "0000230000", "0000240000"),
        (RESULT, '"machine": 23.0', '"machine": 24.0'),
        (RESULT, '"ok": true', '"ok": false'),
        (RESULT, '"name": "ibm650"', '"name": "lgp30"'),
        (CHECKS, "mean,23.0", "mean,24.0"),
        (LOG, ",programmed", "1,programmed"),
    ],
)
def test_no_correction_explains_a_bag_that_contradicts_itself(bag, after, name, old, new):
    replace(bag / name, old, new)
    assert named(after("output")) == {name: "differs"}


def test_no_correction_explains_a_checksum(bag, after):
    forge_mean(bag)
    found = after("output", sealed=False)
    assert (named(found), found.revised) == (dict.fromkeys((RESULT, CHECKS, PUNCH), "changed"), [])


def test_no_correction_explains_output_that_has_become_wrong(bag, after):
    replace(bag / "data" / "listing" / "deck.txt", "2790000977", "2790000978")
    found = after("output")
    assert "mismatch" in {check.verdict for check in found.result.checks}
    assert named(found)[PUNCH] == "differs"


def test_a_correction_that_the_bag_already_had_explains_nothing(bag, after):
    EDITS["time"](bag)
    edit(bag / VERSIONS, lambda document: document.update(corrections=document["corrections"] + 1))
    assert named(after("time")) == {RESULT: "differs"}
    edit(bag / VERSIONS, lambda document: document.update(corrections="none"))
    assert named(after("time")).keys() == {RESULT, VERSIONS}


def test_every_changed_line_of_an_analysis_by_numpy_must_be_explained(tmp_path, after):
    bag = create_archive("strip-split", out=tmp_path / "numpy").path
    for name in ("data/output/analysis.txt", RESULT):
        replace(bag / name, "1310.28 ", "1310.38 ")
    (place,) = {revision.place for revision in after("output", "strip-split", path=bag).revised}
    for name in ("data/output/analysis.txt", RESULT):
        replace(bag / name, "858.01 ", "859.01 ")
    assert not after("output", "strip-split", path=bag, only=[f"^{place}$"]).ok


def test_keys_columns_options_and_idle_devices_that_a_release_adds_need_no_correction(bag, after, monkeypatch):
    results = contents.results

    def with_more(exhibit, result):
        result.output["tape"] = []
        files = results(exhibit, result)
        document = json.loads(files[RESULT])
        for record in (document, document["machine"], document["details"], *document["checks"], *document["log"]):
            record["added"] = 1.5
        wider = {name: files[name].replace(b"\n", b",added\n") for name in (LOG, CHECKS)}
        return files | wider | {RESULT: json.dumps(document).encode()}

    monkeypatch.setattr(contents, "results", with_more)
    edit(bag / "data" / "settings.json", lambda document: document["options"].pop("console"))
    found = after("time", "lamm")
    assert (found.ok, found.revised) == (True, [])
