"""`why` on the exhibits, with their own decks and with tables."""

import json
import random

import pytest

import anovarium
from anovarium.api.debug import checks
from anovarium.api.why import explain
from simulators.debug import origins
from simulators.media.source import Source
from tests.debug.rig import obey, refusal
from tests.support import command


def finished(*job, **options):
    session = anovarium.open_session(*job, options=options)
    session.run()
    return session


def lines(account):
    return [entry["line"] for entry in account["inputs"]]


@pytest.fixture(scope="module")
def lamm():
    return finished("lamm")


@pytest.fixture(scope="module")
def nested():
    """Shuffled rows of unequal cells, of which one has a mean of zero."""
    draw = random.Random(18)
    rows = [(plot, leaf, draw.randint(-400, 900)) for plot in "abc" for leaf in "xy" for _ in range(draw.randint(2, 3))]
    rows += [("c", "z", 5), ("c", "z", -5)]
    draw.shuffle(rows)
    text = "plot,leaf,y,z\n" + "".join(f"{plot},{leaf},{y},{draw.randint(1, 99)}\n" for plot, leaf, y in rows)
    return Source.of_text("t.csv", text), dict(enumerate(rows, 2))


def test_lamms_2630202_is_2630200_but_for_a_cut_quotient(lamm):
    account = explain(lamm, check="level 1 ss")
    assert (account["figure"]["line"], account["value"], account["exact"]) == (37, 2630202, 2630200)
    assert [(loss["cause"], round(loss["cost"])) for loss in account["losses"]] == [("truncation", 2)]
    assert len(account["steps"]) <= 6
    assert explain(lamm, 37, 16)["inputs"] == account["inputs"]


def test_every_figure_of_lamms_is_its_modern_value_when_redone_exactly(lamm):
    for check in checks(lamm)[::2]:
        assert explain(lamm, check=check)["exact"] == pytest.approx(check.modern, rel=1e-10), check


def test_a_mean_has_its_own_values_and_count_and_not_its_neighbours(lamm):
    assert [(entry["line"], entry["text"]) for entry in explain(lamm, 14, 18)["inputs"]] == [(2, "2"), (6, "3520 3480")]


def test_a_mean_from_a_table_has_exactly_the_rows_of_its_cell(nested):
    table, rows = nested
    session = finished("lamm", table, response="y", levels="plot,leaf")
    means = [check for check in checks(session) if check.quantity == "mean" and "leaf" in check.source]
    assert len(means) == 7
    for check in means:
        account = explain(session, check=check)
        plot, leaf = (part.split()[-1] for part in check.source.split(","))
        assert lines(account) == [line for line, row in rows.items() if row[:2] == (plot, leaf)], check
        assert {(entry["file"], *entry["columns"]) for entry in account["inputs"]} == {("t.csv", 3)}


def test_two_variables_that_share_a_word_of_hiaovs_cards_stay_apart(nested):
    table, rows = nested
    session = finished("hiaov", table, response="y,z", levels="plot,leaf")
    for name, column in (("y", 3), ("z", 4)):
        account = explain(session, check=f"{name} plot ss")
        assert {(entry["line"], *entry["columns"]) for entry in account["inputs"]} == {(line, column) for line in rows}
    assert not explain(session, check="y plot df")["inputs"]


def test_hiaovs_figures_are_their_modern_values_when_redone_exactly():
    session = finished("hiaov")
    for check in checks(session)[::7]:
        account = explain(session, check=check)
        point = 100 if check.quantity in ("mean", "ss", "ms") else 1
        assert account["exact"] / point == pytest.approx(check.modern, abs=1e-6), check


def test_a_treatments_mean_has_the_rows_that_change_it():
    blocks = ["ab", "ac", "bc", "ab", "ac", "bc"]
    rows = [
        (block, treatment, 10 + 7 * block % 5 + ord(treatment) % 4 * block)
        for block, pair in enumerate(blocks)
        for treatment in pair
    ]

    def job(rows):
        table = Source.of_text("b.csv", "block,kind,y\n" + "".join("{},{},{}\n".format(*row) for row in rows))
        return finished("type3", table, response="y", treatment="kind", block="block")

    def mean(session):
        return next(check for check in checks(session) if check.source == "kind b" and "unadjusted" in check.quantity)

    session = job(rows)
    changed = [job([*rows[:at], (*row[:2], row[2] + 1), *rows[at + 1 :]]) for at, row in enumerate(rows)]
    witnessed = [at + 2 for at, other in enumerate(changed) if mean(other).printed != mean(session).printed]
    assert lines(explain(session, check=mean(session))) == witnessed == [3, 6, 9, 12]


def test_a_step_can_be_gone_to_and_asking_moves_nothing(lamm):
    before = lamm.machine.digest()
    step = explain(lamm, 14, 18)["steps"][0]
    assert "3520 3480" in obey(lamm, "why typewriter 14 18")
    assert lamm.machine.digest() == before
    session = anovarium.open_session("lamm")
    obey(session, f"goto {step['instruction'] - 1}")
    assert session.machine.format_address(session.machine.next_address) == step["address"]
    assert "3520 3480" in obey(session, "step 2", "why 6252")


def test_bad_places_are_refused_with_the_line(lamm):
    with pytest.raises(anovarium.InputError, match="no figure in column 3:\nHIERARCHIAL"):
        explain(lamm, 2, 3)
    assert refusal(lamm, "why typewriter 99 1") == "there is no line 99: the typewriter has made 38 lines"
    assert "level 1 df" in refusal(lamm, "why check level 1 f")


def test_a_run_past_the_limit_is_refused_and_left_where_it_was(monkeypatch):
    session = finished("type1")
    monkeypatch.setattr(origins, "MAX_VALUES", 10)
    assert "at most 50,000,000 instructions and 10 values" in refusal(session, "why check error ss")


def test_the_command_gives_json():
    done = command("why", "type1", "--source", "total", "--quantity", "ss", "--json")
    account = json.loads(done.stdout)
    assert lines(account) == [1, *range(4, 34)]
    assert {"text", "value", "instruction"} <= account["steps"][0].keys()
    assert command("why", "type1", "--line", "3").returncode == 2
