"""Tables through HI-AOV and Lamm's program."""

import math
import random
from itertools import product

import numpy as np
import pytest

from anovarium import InputError, Source, run
from programs.framework.catalog import exhibit
from tests.own_data.support import CALVES, NESTED, assert_agrees_with_analyze, by_label, table
from tests.support import shared

both = pytest.mark.parametrize("name", ["hiaov", "lamm"])


def one_way(*groups):
    return table("g,y", [(at, value) for at, group in enumerate(groups) for value in group])


def coding(name, data, **options):
    """How the one response would be coded. No machine is run."""
    inputs = exhibit(name).prepare(data, {"response": "y", "levels": "g"} | options)
    return inputs.punched_inputs[0].key[0]


@both
def test_an_untidy_table_is_reported_in_its_own_terms_and_its_medium_runs_alone(name):
    result = run(name, table(), **NESTED)
    assert_agrees_with_analyze(result, table(), **NESTED)
    assert any("no value" in note and note.endswith(": 1.") for note in result.notes)
    again = run(name, *result.media)
    assert (again.output, again.machine) == (result.output, result.machine)


@both
def test_arrays_give_what_their_file_gives(name):
    sire, dam, gain = zip(*CALVES, strict=True)
    arrays = {"Sire": sire, "Dam": np.array(dam), "gain": np.array([float(x.replace("NA", "nan")) for x in gain])}
    expected = exhibit(name).prepare(table("Sire,Dam,gain"), NESTED).medium.data
    assert run(name, arrays, response="gain", levels=["sire", "dam"]).media[0].data == expected


@both
def test_a_real_trial(name):
    roles = {"response": "weight", "levels": "line,sire"}
    path = shared("field-trials", "lamb_weights.csv")
    assert_agrees_with_analyze(run(name, path, **roles), path, **roles)


@both
def test_a_constant_is_taken_off_long_values_and_put_back(name):
    data = one_way(["1000000000.4", "1000000000.3", "1000000000.5"], ["1000000000.9", "1000000000.6"])
    result = run(name, data, response="y", levels="g")
    assert_agrees_with_analyze(result, data, response="y", levels="g")
    assert result.details["responses"][0]["origin"] == 10**9
    assert by_label(result)["y", "total", "mean"].printed.startswith("1000000000.5400")


@both
def test_levels_without_freedom_leave_the_others_their_names(name):
    rows = [("farm", *path, at * at % 11) for at, path in enumerate(product("ab", "cd", "ef", "gh"))]
    data, roles = table("site,a,b,total,plot,y", rows), {"response": "y", "levels": "site,a,b,total,plot"}
    assert_agrees_with_analyze(run(name, data, **roles), data, **roles)


def test_hiaov_takes_ten_responses_of_any_signs_with_gaps():
    draw = random.Random(3)
    names = [f"y{at}" for at in range(10)]
    rows = [
        (at // 3, *("" if draw.random() < 0.1 else round(draw.gauss(0, 9), place % 3) for place in range(10)))
        for at in range(9)
    ]
    data = table(",".join(["g", *names]), rows)
    assert_agrees_with_analyze(run("hiaov", data, response=names, levels="g"), data, response=names, levels="g")


def test_hiaov_names_coefficients_and_classes_by_their_labels():
    checks = by_label(run("hiaov", table(), console="0019511299-", **NESTED))
    assert checks["gain", "within sire Bull 2, dam b", "mean"].machine == -1.15
    assert {quantity for _, source, quantity in checks if source == "sire"} == {
        "df", "ss", "ms", "coefficient df", "coefficient sire", "coefficient dam",
    }  # fmt: skip


def test_hiaov_is_kept_from_its_squared_total_overflow():
    key = coding("hiaov", one_way([99_999, 99_990] * 900, [99_001, 99_500] * 900))
    assert (key["origin"], key["changed"]) == (90_000, 0)


def test_a_wrong_figure_of_an_unused_stage_is_not_hidden():
    hiaov = exhibit("hiaov")
    inputs = hiaov.prepare(table(), NESTED)
    unused = by_label(hiaov.run(hiaov.prepare(inputs.medium)))["10", "D", "ss"]
    wrong = unused._replace(machine=7.0, verdict="mismatch")
    assert inputs.reported([unused, wrong]) == [wrong]


def test_lamms_own_data_give_his_own_tape_and_figures():
    values = exhibit("lamm").prepare().data.text().replace("\n", "").split("0+306363'")[1].split("'")[:24]
    rows = [(at // 6, at // 2 % 3, int(value) / 1000) for at, value in enumerate(values)]
    checks = by_label(run("lamm", table("plant,leaf,ca", rows), response="ca", levels="plant,leaf"))
    assert [checks["ca", source, "ss"].printed for source in ("plant", "leaf")] == ["7.560344", "2.630202"]
    assert checks["ca", "plant 0, leaf 0", "mean"].machine == 3.185


def test_lamm_has_a_tape_for_each_response():
    data = table("g,x,Größe's", [(at // 3, at * at, "" if at == 1 else 7 - at % 4) for at in range(9)])
    roles = {"response": ["x", "Größe's"], "levels": "g"}
    result = run("lamm", data, **roles)
    assert_agrees_with_analyze(result, data, **roles)
    alone = [run("lamm", medium) for medium in result.media]
    assert result.output["typewriter"] == alone[0].output["typewriter"] + alone[1].output["typewriter"]
    assert result.machine.cycles == alone[0].machine.cycles + alone[1].machine.cycles
    with pytest.raises(InputError, match="only one --response"):
        exhibit("lamm").start(exhibit("lamm").prepare(data, roles))


def test_lamm_is_given_an_order_in_which_it_overwrites_nothing():
    data = table(rows=[("a", 1, 5), ("b", 1, 9), *(("c", at // 3, at * at) for at in range(6))])
    result = run("lamm", data, **NESTED)
    assert_agrees_with_analyze(result, data, **NESTED)
    assert by_label(result)["gain", "sire b", "mean"].machine == 9


def test_with_transfer_control_lamm_reports_logarithms_of_the_users_units():
    groups = [0.021, 0.034, 0.055], [0.89, 1.44, 2.33]
    checks = by_label(run("lamm", one_way(*groups), response="y", levels="g", transfer_control=True))
    logs = np.log10(groups)
    assert checks["log10 y", "g 0", "mean"].machine == pytest.approx(logs[0].mean(), abs=0.001)
    assert checks["log10 y", "g", "ss"].machine == pytest.approx(6 * logs.mean(axis=1).var(), rel=0.002)


LONG = one_way([math.pi, math.e, 1.5], [9.25, 7, 8.125])


@both
def test_digits_are_dropped_only_when_asked_and_then_it_is_said(name):
    with pytest.raises(InputError, match=r"column 'y'.*limit is \d digits.*give --round (\d)") as refusal:
        coding(name, LONG)
    decimals = int(str(refusal.value).split("--round ")[1].split()[0])
    assert coding(name, LONG, round=decimals) == coding(name, LONG, round_to_fit=True)
    with pytest.raises(InputError, match="do not fit"):
        coding(name, LONG, round=decimals + 1)
    result = run(name, LONG, response="y", levels="g", round=2)
    assert any("rounded to the nearest 0.01, which changed 3 of its 6 values" in note for note in result.notes)
    assert by_label(result)["y", "total", "mean"].modern == pytest.approx((3.14 + 2.72 + 1.5 + 9.25 + 7 + 8.12) / 6)


def test_values_in_round_millions_need_no_rounding():
    assert coding("hiaov", one_way([12_345e6, -3e6], [99_999e6])) == {
        "name": "y", "values": 3, "origin": 0, "power": -6, "rounded_to": None, "changed": 0, "variable": "10",
    }  # fmt: skip


def deep(levels):
    """Each level splits one class of the level outside it."""
    names = [f"l{level}" for level in range(levels)]
    rows = [(*(int(at > level) for level in range(levels)), at) for at in range(levels + 1)]
    return table(",".join([*names, "y"]), rows * 2), {"levels": names}


@pytest.mark.parametrize(
    ("name", "data", "options", "message"),
    [
        ("hiaov", *deep(5), "limit is 5 stages.*--levels names 5"),
        ("hiaov", one_way(*[[1]] * 10_000), {}, "10,000 classes are past HI-AOV's limit of 9,999"),
        ("hiaov", one_way([99_999] * 4000, [-99_998] * 4000), {}, "total would pass its limit of 316,227,766"),
        (
            "hiaov",
            table("g,y," + ",".join("abcdefhijk"), [range(12)]),
            {"response": list("yabcdefhijk")},
            "10 variables",
        ),
        ("hiaov", LONG, {"restart": LONG}, "--restart .* cannot be given with a table"),
        ("hiaov", LONG, {"round": -(10**9)}, "--round must be from"),
        ("hiaov", LONG, {"levels": None}, "hiaov needs --levels"),
        ("hiaov", None, {}, "--response is for a table; give its file"),
        ("lamm", *deep(14), "limit of Lamm's program is 14 lines"),
        ("lamm", one_way([1] * 830, [2] * 831), {}, "need 1,665 words .* limit of Lamm's program is 1,664"),
        ("lamm", one_way([1, 2], [30_001, 30_003]), {}, "sum of squares for g would be .* limit is 536,870,911"),
        ("lamm", one_way([1, 2], [0, 3]), {"transfer_control": True}, "line 4, column 'y': 0 has no logarithm"),
        (
            "lamm",
            table("a,g,y", [(0, 0, 1), (1, 0, 2), (2, 0, 3), (2, 0, 4)]),
            {"levels": "a,g"},
            "two values for each",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_does_not_fit_is_refused_with_the_limit(name, data, options, message):
    with pytest.raises(InputError, match=message):
        run(name, data, **{"response": "y", "levels": "g"} | options)


@pytest.mark.parametrize(("data", "options"), [deep(13), (one_way([1] * 830, [2] * 830), {})], ids=["deep", "full"])
def test_a_tape_at_lamms_limits_is_accepted_by_his_reader(data, options):
    lamm = exhibit("lamm")
    assert lamm.start(lamm.prepare(data, {"response": "y", "levels": "g"} | options)).machine.instructions < 100


@both
@pytest.mark.parametrize("file", ["t.csv", "standard input"])
def test_a_table_without_roles_is_told_which_it_needs(name, file):
    with pytest.raises(InputError, match=f"looks like a table, so {name} needs .* --response, --levels"):
        run(name, Source(file, table().data))


def test_a_deck_with_a_tables_name_is_still_a_deck():
    hiaov = exhibit("hiaov")
    deck = Source("deck.tsv", hiaov.prepare().data.data.replace(b" ", b"\t"))
    assert hiaov.prepare(deck).medium == deck
