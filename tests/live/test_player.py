"""The Python of a live page, run natively."""

import json
import random

import pytest

import anovarium
from anovarium.live import player
from anovarium.live.link import Link, Touch
from anovarium.live.player import Player
from anovarium.report.run import tally
from tests.damage import damaged
from tests.exhibits.specimens import specimen


class Screen(dict):
    """The latest of each view."""

    def __init__(self, exhibit):
        self.player = Player(str(exhibit), 0, 0)
        self.ask("open", "")

    def ask(self, *request):
        self.pop("refusal", None)
        self.update(json.loads(self.player.serve(json.dumps(request))))
        while self["rest"] is not None:
            self.update(json.loads(self.player.serve('["tick"]')))
        return self["frame"]["status"]


@pytest.mark.parametrize("name", [manifest.name for manifest in anovarium.exhibits() if manifest.machine])
def test_every_exhibit_ends_with_the_tally_of_its_run(name):
    screen = Screen(name)
    assert screen["results"]["tables"][0]["rows"][0][2][1]["verdict"] is None
    assert screen.ask("finish").endswith(tally(anovarium.run(name).checks))
    assert screen["results"]["tables"][0]["rows"][0][2][1]["verdict"] in ("exact", "arithmetic")


@pytest.mark.parametrize("kind", ["ibm650", "lgp30", "s360", "fortran"])
def test_a_curators_exhibit_with_no_check_runs_and_says_so(kind, tmp_path):
    specimen(kind, tmp_path).exhibit(tmp_path / "exhibit")
    screen = Screen(tmp_path / "exhibit")
    assert screen.ask("finish").startswith("Finished")
    assert "no cross-check" in screen["results"]["remarks"][0]


def test_a_link_holds_what_was_done_at_the_console():
    first, second = Screen("ballat"), Screen("ballat")
    first.ask("seek", 100)
    first.ask("turn", "precision")
    first.ask("finish")
    first.ask("link")
    second.ask("open", first["link"])
    assert second["frame"]["panel"]["switches"]["precision"] == "8"
    assert second["frame"]["digest"] == first["frame"]["digest"] != ""
    assert not second["frame"]["answered"]


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("at=soon", "damaged"),
        ("at=9&do=1+load+reader", "damaged"),
        ("at=9&do=1+press+panic", "no key 'panic'"),
        ("cards=", "no data"),
        ("cards=" + "1" * 100_001, "100,000 characters"),
        ("table=only", "ballat"),
        ("cards=nonsense", "your data"),
    ],
    ids=range(7),
)
def test_a_bad_link_is_refused_and_the_page_goes_on(link, words):
    screen = Screen("ballat")
    screen.ask("open", link)
    assert words in screen["refusal"]["text"]
    assert "35 exact" in screen.ask("finish")


def test_a_damaged_link_is_opened_or_refused():
    touches = (Touch(3, "set", "console", "7019519999"), Touch(40, "press", "program-stop"))
    table = Link(50, "sire,y\nA,1\nA,2\nB,4\nB,7\n", {"response": "y", "levels": "sire"}, touches)
    chance, screen, refused = random.Random(20), Screen("hiaov"), 0
    for _ in range(150):
        screen.ask("open", damaged(chance, table.fragment(), [*"&=+%-0", "%00", "%FF", "%0A", "do=", "cards="]))
        refused += "refusal" in screen
    assert 10 < refused < 140


def test_a_check_that_needs_an_absent_library_says_so(monkeypatch):
    def needing_a_library(*arguments):
        raise ModuleNotFoundError(name="python_calamine")

    monkeypatch.setattr(player, "checks_of", needing_a_library)
    screen = Screen("ballat")
    assert "figures checked" not in screen.ask("finish")
    assert "needs python_calamine" in screen["results"]["remarks"][0]


def test_a_card_is_shown_with_its_holes_and_a_comment_is_no_card():
    screen = Screen("hiaov")
    lines = screen["job"]["lines"]
    screen.ask("card", lines[:1])
    assert screen["card"] is None
    screen.ask("card", lines[:4])
    assert screen["card"]["holes"][:4] == [[2], [2], [2], [3]]
    assert screen["card"]["fields"]


def lit_text(screen):
    lines, places = screen["job"]["lines"], screen["why"]["places"]
    return ["".join(lines[place["line"] - 1][column - 1] for column in place["columns"]) for place in places]


def test_a_figure_lights_its_own_values_in_a_pasted_table():
    screen = Screen("hiaov")
    screen.ask("change", "pen,note,gain\na,x,12\na,x,15\nb,x,21\nb,x,29\n", {"response": "gain", "levels": "pen"})
    (table,) = screen["results"]["tables"]
    screen.ask("why", table["problem"], table["variable"], "", "mean")
    assert lit_text(screen) == ["12", "15", "21", "29"]
    screen.ask("seek", 10)
    screen.ask("why", table["problem"], table["variable"], "", "mean")
    assert "has not given" in screen["refusal"]["text"]


def test_the_lit_columns_of_a_card_are_those_of_its_line_as_it_is_written():
    screen = Screen("hiaov")
    screen.ask("finish")
    screen.ask("why", 1, "10", "B", "ss")
    assert lit_text(screen)[:3] == ["00004", "00003", "00004"]
