"""The four programs against Miller's report, and against the decks that IBM's compiler ran."""

import hashlib
import json

import pytest

import anovarium
from programs.framework.catalog import exhibit
from programs.miller.layouts import LAYOUTS
from simulators.media.page import plain
from simulators.media.source import Source
from tests.miller.decks import defects
from tests.support import command, shared


def test_all_109_figures_and_19_degrees_of_freedom_are_reproduced():
    figures = [figure for name in LAYOUTS for figure in anovarium.verify(name).figures]
    assert {figure.status for figure in figures} == {"reproduced"}
    assert sum(figure.label.endswith(", df") for figure in figures) == 19
    assert sum("D" in figure.published for figure in figures) == 109
    for figure in figures:
        assert figure.modern == pytest.approx(float(figure.published.replace("D ", "E").replace("D", "E")), rel=5e-8)


@pytest.mark.machine
@pytest.mark.parametrize("name", LAYOUTS)
def test_the_sample_prints_the_published_page_and_every_figure_is_exact(name):
    result = anovarium.run(name)
    page = "\n".join(map(plain, result.pages["printer"]))
    assert page.strip() == exhibit(name).file("published.txt").text().strip()
    assert result.ok
    assert {check.verdict for check in result.checks} == {"exact"}
    assert len(result.checks) == len(anovarium.verify(name).figures)


def test_verify_says_how_far_type_iii_can_be_trusted():
    said = " ".join(command("verify", "type3").stdout.split())
    assert "14 of Type III's 72 data values" in said
    assert "probable, not proven" in said
    assert "not an independent test" in said


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_files_are_those_that_the_manifest_describes(name):
    chosen = exhibit(name)
    for part in chosen.manifest.parts:
        assert hashlib.sha256(chosen.file(part.file).data).hexdigest() == part.sha256
    assert chosen.file(f"{name}.f").data == shared("exhibits", "miller", f"{name}.f").read_bytes()


@pytest.mark.parametrize("deck", ["ballat-cotton", "type1-cotton", "type2-cotton", "type3-corn", "type3-soybean"])
def test_a_field_trial_prints_what_it_did_under_ibms_compiler(deck):
    folder, name = shared("field-trials", "miller-decks"), deck.partition("-")[0]
    result = anovarium.run(name, folder / f"{deck}.data.txt")
    printed = (folder / f"{deck}.printer.txt").read_text().splitlines()
    assert [line.rstrip() for line in result.output["printer"]] == [line.rstrip() for line in printed]
    assert result.output["punch"] == json.loads((folder / f"{deck}.json").read_text()).get("punched", [])
    assert defects(result) == ({"swapped punch columns"} if name == "ballat" else set())


def test_the_precision_switch_changes_figures_only_within_their_bounds():
    changed = {}
    for digits in (14, 12, 8):
        results = [anovarium.run(name, precision=digits) for name in LAYOUTS]
        assert all(result.ok for result in results)
        changed[digits] = sum(check.verdict == "arithmetic" for result in results for check in result.checks)
    assert changed[14] == changed[12] == 0
    assert changed[8] >= 10


def test_the_smallest_storage_and_slower_registers_change_only_the_time():
    usual, modest = anovarium.run("ballat"), anovarium.run("ballat", storage=32, registers="core")
    assert modest.output == usual.output
    assert modest.machine.cycles > usual.machine.cycles


def test_a_scanned_statement_can_be_put_back():
    type1 = exhibit("type1")
    by_place = {each.place: each for each in type1.emendations()}
    assert len(by_place) == len(type1.emendations())
    heading = type1.unemended(by_place["listing, statement 0007"])
    assert "INC. BLK ARRANGED" in heading["type1.f"].text()
    assert type1.verify(heading).ok
    garbled = type1.verify(type1.unemended(by_place["listing, statement 0017"]))
    assert {figure.status for figure in garbled.figures} == {"failed"}
    assert type1.unemended(by_place["listing, statements 0105 to 0127"]) is None


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_reading_that_is_put_back_changes_the_listing(name):
    chosen = exhibit(name)
    listings = [listing for each in chosen.emendations() if (listing := chosen.unemended(each))]
    assert listings
    assert chosen.listing() not in listings


def test_a_wrong_formula_fails_verification():
    text = exhibit("type3").file("type3.f").text().replace("(NB-NT)*SMER", "(NB-NK)*SMER")
    verification = exhibit("type3").verify({"type3.f": Source.of_text("type3.f", text)})
    assert {figure.table for figure in verification.figures if figure.status == "failed"} == {"Treatment means"}
