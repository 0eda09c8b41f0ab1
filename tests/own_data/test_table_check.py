"""A run on a table is checked against the table, says where its bounds are too wide, and misses no card."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import anovarium
from programs.framework.catalog import exhibit
from programs.framework.checks import Expectation
from programs.hiaov import punch as hiaov_punch
from programs.lamm import punch as lamm_punch
from programs.miller import punch as miller_punch
from tests.own_data.support import FLAGS, NESTED, table
from tests.support import command

CASES = Path(__file__).with_name("cases")
BLOCKS = {"response": "y", "treatment": "t", "block": "b"}
PAIRS = {"t": list("ABACBC" * 2), "b": list("112233445566"), "y": [5, 7, 6, 11, 9, 13, 12, 15, 11, 17, 2, 7]}
LITTERS = {
    "sire": list("AAAABBBBCCC"),
    "dam": list("11221122111"),
    "gain": [21, 24, 20, 26, 29, 31, 27, 34, 22, 26, 25],
}


def shift_coded_values(monkeypatch, module, name):
    """Spoil the punching, so that each value goes to another's place."""
    sound = getattr(module, name)

    def spoilt(*arguments):
        coding = sound(*arguments)
        return replace(coding, values=np.roll(coding.values, 1))

    monkeypatch.setattr(module, name, spoilt)


@pytest.mark.parametrize(
    ("name", "module", "coder", "data", "roles", "source", "right"),
    [
        ("hiaov", hiaov_punch, "_coded", LITTERS, NESTED, "sire", 122.742424),
        ("lamm", lamm_punch, "code", LITTERS, NESTED, "sire", 122.742424),
        ("type3", miller_punch, "_coded", PAIRS, BLOCKS, "treatments", 35.166667),
    ],
)
def test_a_fault_in_punching_is_a_mismatch(monkeypatch, name, module, coder, data, roles, source, right):
    assert anovarium.run(name, data, **roles).ok
    shift_coded_values(monkeypatch, module, coder)
    result = anovarium.run(name, data, **roles)
    (check,) = (check for check in result.checks if (check.source, check.quantity) == (source, "ss"))
    assert (check.verdict, result.exit_status) == ("mismatch", 1)
    assert check.modern == pytest.approx(right) and "punching" in check.reason


def test_compare_fails_when_its_columns_disagree(monkeypatch):
    shift_coded_values(monkeypatch, hiaov_punch, "_coded")
    compared = anovarium.compare(LITTERS, **NESTED)
    assert compared.exit_status == 1 and not compared.to_json()["ok"]
    assert [run.result.ok for run in compared[0].runs[:2]] == [False, True]


@pytest.mark.parametrize(
    ("name", "data", "options"),
    [
        ("hiaov", table(), NESTED | {"console": "0019511299-"}),
        ("hiaov", table(), NESTED | {"round": 0}),
        ("lamm", table(), NESTED | {"alternate_output": True}),
        ("lamm", table("sire,dam,gain", [*zip(*LITTERS.values(), strict=True)]), NESTED | {"transfer_control": True}),
        ("type3", table("t,b,y", [*zip(*PAIRS.values(), strict=True)]), BLOCKS | {"round": -1}),
    ],
)
def test_the_table_vouches_for_every_figure(name, data, options):
    chosen = exhibit(name)
    inputs = chosen.prepare(data, options)
    checks = chosen.run(inputs).checks
    assert checks and "mismatch" not in {check.verdict for check in checks}
    for check in checks:
        assert inputs.punched_inputs[0].of_table(check).value == pytest.approx(check.modern, abs=1e-9), check


def test_a_missing_card_of_an_unused_stage_is_a_mismatch_once_the_job_has_ended():
    script = ("--script", CASES / "lost-card.script")
    assert "0 defect, 2 mismatch" in command("debug", "hiaov", CASES / "litters.csv", *FLAGS, *script).stdout


@pytest.mark.parametrize(("data", "options"), [((), {}), ((CASES / "litters.csv",), NESTED)])
def test_the_debugger_counts_the_figures_that_run_counts(data, options):
    figures = len(anovarium.run("hiaov", *data, **options).checks)
    session = anovarium.open_session("hiaov", *data, options=options)
    assert anovarium.execute(session, "check").lines[-1] == f"Figures not yet given: {figures}."


@pytest.mark.parametrize(
    ("modern", "bound", "weak"),
    [(100, 1, False), (100, 1.01, True), (-100, 1.01, True), (0, 5, False), (1e-20, 5, False)],
)
def test_a_check_is_weak_where_its_bound_passes_a_hundredth_of_a_value_that_is_not_zero(modern, bound, weak):
    assert Expectation("", "A", "ss", modern, 0.01, bound).judge(modern).weak is weak


def test_a_bound_wider_than_its_figure_is_counted_and_explained():
    document = json.loads(command("run", "type1", CASES / "type1-offset.txt", "--json").stdout)
    (f,) = (check for check in document["checks"] if check["quantity"] == "f")
    assert (f["weak"], f["verdict"], document["ok"]) == (True, "arithmetic", True)
    assert "subtract a constant" in document["notes"][0]
    weak = sum(check["weak"] for check in document["checks"])
    assert f"0 mismatch. Of these, {weak} weak." in command("run", "type1", CASES / "type1-offset.txt").stdout


def test_small_whole_scores_give_lamm_weak_checks():
    weak = {
        (check.source, check.quantity) for check in anovarium.run("lamm", CASES / "scores.txt").checks if check.weak
    }
    assert weak >= {("level 0", "ss"), ("level 0", "ms"), ("level 2", "ss")}


def test_a_figure_with_no_finite_bound_is_shown_with_none():
    cards = (CASES / "type1-offset.txt").read_text().replace(" 100000", "1000000")
    result = anovarium.run("type1", anovarium.Source.of_text("far.txt", cards))
    (f,) = (check for check in result.checks if check.quantity == "f")
    assert (f.bound, f.weak) == (None, True) and f.modern == pytest.approx(17.696222)
