"""Coverage, and emendations put back."""

import json

import pytest
from click.testing import CliRunner

from anovarium.api.audit import audit, audit_exhibit
from anovarium.cli.root import root
from anovarium.report.audit import audit_lines
from programs.framework import catalog
from tests.support import command


def trials(found):
    return {trial.emendation.place: trial for trial in found.trials}


def test_hiaov():
    found = audit("hiaov")
    (deck,) = found.coverage
    assert (deck.total, deck.executed) == (871, 737)  # as counted on two independent emulators
    runaway = trials(found)["Table II, location 1810"]
    assert (runaway.outcome, runaway.use) == ("needed", "executed")
    assert [figure.table for figure in runaway.failed] == ["Table VI"] * 23  # seven of its 30 cards come first
    assert runaway.message.startswith("It runs away")
    assert "validity error" in trials(found)["Table II, location 1786"].message
    assert trials(found)["Table II, card 3, words 3 to 7"].outcome == "untried"
    assert found.ok


def test_lamm():
    found = audit("lamm")
    parts = {part.part: part for part in found.coverage}
    assert {"Lo+0353-0357", "Lo+0649", "Lo+0658"} <= set(parts["listing.txt"].unreached)  # the borrow, and two blanks
    assert parts["library/log.asm"].executed == parts["library/log.asm"].read == 0
    assert parts["library/digits.asm"].read > 0
    assert [figure.label for figure in trials(found)["Lo+0432"].failed] == ["level 2 ms", "level 1 ms"]
    assert trials(found)["Lo+0016"][1:] == ("unconfirmed", [], "read", "")
    report = " ".join(" ".join(audit_lines(found, every_figure=True)).split())
    assert "Lo+0016: scanned ,18201306; read ,18201206 No published figure fails" in report
    assert "level 2 ms: published 2520114; got" in report
    assert "our reconstruction" in report


def test_a_fortran_listing_is_counted_in_statements():
    found = audit("ballat")
    (main,) = found.coverage
    assert main.unit == "statements"
    assert main.total - main.executed == len(main.unreached)
    assert "0115 WRITE(IPCH,125)I,BT(I),TT(I)" in main.unreached  # the sample does not ask for punched cards
    assert "0124 END" not in main.unreached
    assert "Never reached in MAIN" in "\n".join(audit_lines(found))


def test_miller_s_emendations_are_put_back_in_the_listing_the_sample_and_the_page():
    found = trials(audit("type1"))
    assert [place for place, trial in found.items() if trial.outcome == "untried"] == [
        "listing, stray marks",
        "listing, statement numbers",
        "listing, statements 0105 to 0127",
    ]
    assert found["listing, statement 0017"].message.startswith("It is refused: type1.f, line 17")
    assert found["listing, ANOVA row FORMATs"].outcome == found["printed page, layout"].outcome == "unconfirmed"
    assert [figure.label for figure in found["listing, statement 0007"].failed] == ["line 1"]
    found = trials(audit("ballat"))
    assert [figure.published for figure in found["printed page, adjusted mean 1"].failed] == ["0.12035178D 01"]
    assert found["sample, data cards 14, 15"].outcome == "needed"


def test_an_exhibit_that_fails_as_it_stands_is_not_ok():
    class Unmended(type(catalog.exhibit("lamm"))):
        def listing(self):
            lamm = catalog.exhibit("lamm")
            return lamm.unemended(next(each for each in lamm.emendations() if each.place == "Lo+0432"))

        def emendations(self):
            return []

    found = audit_exhibit(Unmended(catalog.manifest("lamm")))
    assert not found.ok
    assert "fails 2 published figures" in "\n".join(audit_lines(found))


@pytest.mark.parametrize("name", [name for name, manifest in catalog.manifests().items() if not manifest.machine])
def test_an_exhibit_with_no_listing_says_so(name):
    found = audit(name)
    assert (found.ok, found.coverage) == (True, [])
    assert "has no listing" in "\n".join(audit_lines(found))


def test_the_command_s_json():
    done = command("audit", "hiaov", "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["schema"], document["figures"]) == (0, 1, 48)
    assert document["coverage"][0]["unit"] == "words"
    assert document["trials"][0]["emendation"]["scanned"] == "20921-1952"
    assert document["trials"][0]["failed"][0]["label"] == "dump card 1"


@pytest.mark.parametrize("name", catalog.manifests())
def test_show_gives_the_whole_provenance(name):
    exhibit = catalog.exhibit(name)
    manifest = exhibit.manifest
    shown = "".join(CliRunner().invoke(root, ["show", name], catch_exceptions=False).output.split())
    credits = [manifest.author, manifest.date, manifest.institution, manifest.citation]
    assert [bool(credit) for credit in credits] == [True, True, name != "federer", True]  # his scan has no title page
    assert {part.standing for part in manifest.parts} <= {"read", "emended", "inferred", "reconstructed"}
    facts = [*credits, manifest.notice, *(f"{part.file} ({part.role}, {part.standing})" for part in manifest.parts)]
    facts += [flaw.text for flaw in (*manifest.defects, *manifest.misprints)]
    facts += [text for each in exhibit.emendations() for text in (each.place, each.scanned, each.evidence)]
    for fact in facts:
        assert "".join(fact.split()) in shown
