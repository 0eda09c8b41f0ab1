"""The pages of particular runs."""

import csv
import json
import random

import pytest

from anovarium import Source
from anovarium.pages import exhibit_page, page
from anovarium.pages.profile import time_spent
from programs.framework import catalog
from tests.pages.reading import Page
from tests.support import command

ODD_LABELS = ["<script>alert(1)</script>", '"><img src=x>', r"$\frac{a$ & b", "小麦", "{{ 7 * 7 }}", "]]>--><!--"]
TRAILER = "0" * 80


def sample_of(name):
    return catalog.exhibit(name).prepare().data


def test_hiaov_s_numbers_stand_side_by_side():
    shown = Page(page("hiaov"))
    assert shown.row("total mean") == ["17.13", "17.13", "17.125", "reproduced exact"]
    assert shown.row("B ss") == ["3029.00", "3029.00", "3029.00", "reproduced exact"]
    assert shown.row("dump card 1")[-1] == "reproduced"


def test_lamm_s_misprints_and_red_ribbon_are_shown():
    shown = Page(page("lamm"))
    assert shown.row("Means: level 0 cell 1 mean") == ["3165.000", "3185.000", "3185.000", "misprint exact"]
    assert "<td>31<mark>6</mark>5.000<td>31<mark>8</mark>5.000" in shown.html
    assert '<span class="red">HIERARCHIAL ANALYSIS OF VARIANCE' in shown.html


def test_a_figure_that_is_reproduced_but_unsound_is_marked_and_put_first():
    shown = Page(page("strip-split"))
    assert "150 reproduced (8 of them unsound)" in shown.text
    assert next(row[-1].split() for row in shown.rows if "0.920673" in row) == ["reproduced", "unsound"]
    unsound = shown.html.partition("Reproduced, but unsound")[2].partition("<h3>")[0]
    assert "0.920673" in unsound
    assert "grand mean" not in unsound


def test_with_no_machine_the_table_is_shown_as_it_was_read():
    header, *rows = csv.reader(sample_of("federer").lines())
    assert "treat block rep yield 7 1 1 4 8 1 1 10" in Page(page("federer")).text
    columns = {name: list(cells) * 3 for name, *cells in zip(header, *rows, strict=True)}
    columns["treat"] = [ODD_LABELS[0] if label == "7" else label for label in columns["treat"]]
    columns["yield"][1] = ""
    roles = {"replicate": "rep", "block": "block", "treatment": "treat", "checks": [ODD_LABELS[0], "8", "9", "10"]}
    shown = Page(page("federer", columns, response="yield", **roles))
    assert f"{ODD_LABELS[0]} 1 1 4 8 1 1 missing" in shown.text
    assert "14 lines are left out" in shown.text
    assert "script" not in {tag for tag, _ in shown.tags}


def test_a_changed_listing_is_named_and_its_figures_fail():
    lamm = catalog.exhibit("lamm")
    emendation = next(each for each in lamm.emendations() if each.place == "Lo+0432")
    inputs = lamm.prepare(listing=lamm.unemended(emendation))
    shown = Page(exhibit_page(lamm, inputs, lamm.run(inputs)))
    assert "listing differs from the one described here, in listing.txt" in shown.text
    assert shown.row("Analysis of variance: level 2 ms")[-1] == "failed mismatch"


def test_other_settings_have_no_published_figures():
    shown = Page(page("lamm", transfer_control=True))
    assert "Nothing was published for this run" in shown.text
    assert "--transfer-control" in shown.within("code")
    assert "1000 log y" in shown.within("text")


def test_labels_and_headings_stay_text(tmp_path):
    chance = random.Random(1)
    level, response = "<i>sire</i> $x^$", "</title><b>gain"
    with (tmp_path / "<u>.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [(label, chance.randint(10, 99)) for label in ODD_LABELS for _ in range(3)]
        csv.writer(file).writerows([(level, response), *rows])
    shown = Page(page("hiaov", tmp_path / "<u>.csv", response=[response], levels=[level]))
    assert not {"script", "img", "i", "b", "u"} & {tag for tag, _ in shown.tags}
    assert {*ODD_LABELS, response} <= set(shown.within("text"))
    assert f"Means of {level}" in shown.within("h3")
    assert "<u>.csv" in shown.text


def test_the_same_run_gives_the_same_bytes_anywhere(tmp_path):
    """The data's folder, the hash seed, the clock and the user's matplotlib settings all differ."""
    for folder in ("here", "there"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "deck.txt").write_bytes(sample_of("hiaov").data + b"# mine\n")
    (tmp_path / "there" / "matplotlibrc").write_text("font.size: 30\ntext.usetex: True\nsvg.fonttype: path\n")
    done = command(
        "run", "hiaov", tmp_path / "there" / "deck.txt", "--html", "run.html", "--json",
        cwd=tmp_path / "there", PYTHONHASHSEED="7", SOURCE_DATE_EPOCH="86400",
    )  # fmt: skip
    assert json.loads(done.stdout)["ok"]
    written = (tmp_path / "there" / "run.html").read_text("utf-8")
    assert written == page("hiaov", tmp_path / "here" / "deck.txt")
    assert "Stop card 0333 (deck.txt, card 20" in written
    assert tmp_path.name not in written


def test_a_page_does_not_overwrite_the_data(tmp_path):
    (tmp_path / "tape.txt").write_bytes(sample_of("lamm").data)
    done = command("run", "lamm", "tape.txt", "--html", "tape.txt", cwd=tmp_path)
    assert done.returncode == 2
    assert (tmp_path / "tape.txt").read_bytes() == sample_of("lamm").data


def test_a_long_deck_gives_a_short_page_that_keeps_the_analysis():
    chance = random.Random(2)
    cards = [
        f"{card // 8 + 1:04}{card // 2 % 4 + 1:04}00010001{card % 2 + 1:04}1000000000{chance.randrange(9999):05}"
        for card in range(2000)
    ]
    deck = Source.of_text("long.txt", "\n".join([*(card.ljust(80, "0") for card in cards), TRAILER]))
    shown = Page(page("hiaov", deck, console="0019511299-"))
    assert len(shown.html.encode()) < 400_000
    assert "2,001 cards" in shown.text
    assert "Card 2001: the trailer" in shown.text
    assert shown.row("A df")[:2] == ["249", "249"]
    assert "150 of the 250" in shown.text


def test_a_defect_is_put_first_with_its_reason():
    cards = [
        f"000100010001{group:04}{card:04}1000000000{value:05}"
        for group, card, value in ((1, 1, 3), (1, 2, 9), (2, 1, 4))
    ]
    deck = Source.of_text("lone.txt", "\n".join([*(card.ljust(80, "0") for card in cards), TRAILER]))
    shown = Page(page("hiaov", deck, console="0019511299-"))
    assert "Some figures are wrong" in shown.text
    assert shown.row("variable 10: within D 1.1.1.2 ms")[-1].startswith("defect")
    assert any(reason.startswith("stale mean square") for reason in shown.within("li"))


def test_a_run_that_was_cut_short_says_so():
    shown = Page(page("lamm", max_instructions=500))
    assert "The run did not finish. Stopped at" in shown.text
    assert "The machine gave no output" in shown.text


def test_data_with_no_variation_still_get_a_page():
    shown = Page(page("hiaov", {"pen": [1, 1, 2, 2], "y": [5, 5, 5, 5]}, response="y", levels="pen"))
    assert "These data give no confidence intervals" in shown.text


@pytest.mark.parametrize("name", [name for name, manifest in catalog.manifests().items() if manifest.machine])
def test_the_profile_accounts_for_the_machine_s_time(name):
    exhibit = catalog.exhibit(name)
    inputs = exhibit.prepare()
    result = exhibit.run(inputs)
    seconds = sum(time_spent(exhibit, inputs, result).places.values())
    assert seconds.sum() == pytest.approx(result.machine.seconds, rel=0.01)
    assert (seconds[1] > 0) == (exhibit.manifest.machine != "s360")
