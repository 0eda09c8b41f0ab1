"""The question and answer of a page, its picture of the data, its notation and its downloads."""

import pytest

from anovarium import Source
from anovarium.pages import page
from anovarium.pages.notation import beside, marked
from anovarium.report.story import renamed, told
from programs.framework import catalog
from programs.framework.story import Story, read_story
from tests.pages.reading import Page

GAINS = {"sire": list("AAABBB"), "gain": [2.2, 2.6, 2.4, 2.9, 3.1, 2.7], "owner": ["Ann"] * 6}


@pytest.fixture(scope="module")
def lamm():
    return Page(page("lamm"))


def test_the_answer_s_figures_are_the_run_s(lamm):
    assert "mean squares are 2,520,114 for plants, 328,775 for leaves and only 6,654" in lamm.text
    assert "69% of the variance down to the plants, 30% to the leaves and 1%" in lamm.text


def test_lamm_s_program_is_left_out(lamm):
    assert list(lamm.downloads) == ["sample-tape.txt", "lamm-typewriter.txt"]
    assert lamm.downloads["sample-tape.txt"] == catalog.exhibit("lamm").prepare().data.data
    assert "The program on its cards" not in lamm.text


def test_one_changed_value_loses_the_sample_s_story():
    tape = catalog.exhibit("lamm").prepare().data.text().replace("3280", "3281")
    shown = Page(page("lamm", Source.of_text("mine.txt", tape)))
    opening = shown.text.partition("The program")[0]
    assert "What makes y vary?" in opening
    assert "Run here on mine.txt" in opening
    assert not any(word in opening for word in ("turnip", "plants", "calcium"))


def test_a_table_gets_its_own_answer_and_a_deck_that_runs_again(tmp_path):
    lines = [",".join(map(str, row)) for row in (GAINS, *zip(*GAINS.values(), strict=True))]
    (tmp_path / "gains.csv").write_text("\n".join(lines))
    shown = Page(page("hiaov", tmp_path / "gains.csv", response="gain", levels="sire"))
    assert "too large to put down to chance: sire (p = 0.038)." in shown.text  # F = 0.375 / 0.04 on 1 and 4 d.f.
    assert "Each of the 6 values is a tile" in shown.text
    assert not any(word.encode() in data for data in shown.downloads.values() for word in ("Ann", tmp_path.name))
    hiaov = catalog.exhibit("hiaov")
    again = hiaov.run(hiaov.prepare(Source("deck.txt", shown.downloads["gains-deck.txt"])))
    assert again.output["punch"] == shown.downloads["hiaov-punch.txt"].decode().splitlines()


def test_a_downloaded_table_holds_no_formula():
    sample = catalog.exhibit("strip-split").prepare().data.lines()
    table = Source.of_text("mine.csv", "\n".join([sample[0].replace(",y", ",=y"), *sample[1:]]))
    roles = catalog.exhibit("strip-split").sample_roles._asdict() | {"response": "=y"}
    shown = Page(page("strip-split", table, **{role: column for role, column in roles.items() if column}))
    assert shown.downloads["strip-split-data.csv"].splitlines()[0].endswith(b",'=y")


def test_a_run_that_goes_wrong_is_not_given_the_sample_s_answer():
    shown = Page(page("lamm", max_instructions=500))
    assert "From plant to plant." not in shown.text
    assert "leaves (p < 0.0001), plants (p = 0.0097)" in shown.text


def test_a_figure_that_the_run_lacks_is_named():
    ballat = catalog.exhibit("ballat")
    result = ballat.run(ballat.prepare())
    assert told(Story(answer="F is {experiment: f}."), result, []).answer == "F is 4.32."
    telling = told(Story(answer="F is {trial: f}."), result, [])
    assert not telling.answer
    assert "no figure {trial: f}" in telling.remark


def test_a_card_s_fields_are_read_off_it():
    assert "Card 4: one plot Block 1 Replicate and treatment, not read 11 Value, in hundredths 220" in " ".join(
        " ".join(text for _, text in Page(page("ballat")).texts).split()
    )


def test_only_whole_words_are_renamed_and_the_longest_first():
    assert (
        renamed("rep, block(rep), repeat", {"rep": "replicates", "block(rep)": "blocks"})
        == "replicates, blocks, repeat"
    )


@pytest.mark.parametrize(
    ("table", "fault"),
    [
        ({"questoin": "Why?"}, "story.questoin: is no key"),
        ({"answer": 3}, "story.answer: must be text"),
        ({"names": {"y": 1}}, "story.names.y: must be text"),
        ({"cards": [{}]}, r"story.cards\[1\].title: is missing"),
        ({"cards": [{"title": "a", "deck": "tape"}]}, "deck: must be data or punch"),
        ({"cards": [{"title": "a", "fields": [[70, 81, "b"]]}]}, "a last one up to 80"),
    ],
)
def test_a_bad_story_is_refused_by_its_key(table, fault):
    with pytest.raises(ValueError, match=fault):
        read_story(table)


@pytest.mark.parametrize(
    ("modern", "figure", "written"),
    [
        (5.9609, "5.9609000", "5.9609000"),
        (5.579331353e-05, "0.00005579", "0.00005579331353"),
        (0.00012, "1.2e-4", "1.2e-4"),
        (31.0, "31", "31"),
        (1200.0, "1200", "1200"),
        (-3e-15, "0.00", "0.00"),
        (4e-9, "0", "0.000000004"),
        (2.5, "********", "2.5"),
        (None, "1.0", "-"),
    ],
)
def test_a_modern_value_is_written_as_its_neighbour_is(modern, figure, written):
    assert beside(modern, figure) == written


def test_a_lost_digit_is_marked_and_text_stays_text():
    assert marked("12345", "1245") == "12<mark>3</mark>45"
    assert marked("1<b>", "1<22") == "1&lt;<mark>b&gt;</mark>"
