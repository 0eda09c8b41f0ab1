"""The exhibit against its document."""

import hashlib
import json

import pytest

from programs.lamm import crosscheck
from simulators.media.source import Source
from tests.lamm.designs import LAMM, failures, run
from tests.support import command

SAMPLE = LAMM.file("sample-tape.txt").text()


@pytest.fixture(scope="module")
def sample():
    return LAMM.run(LAMM.prepare())


@pytest.mark.machine
def test_the_sample_types_the_published_figures(sample):
    printed = [check.printed for check in sample.checks]
    assert printed[:3] == ["3185.000", "3500.000", "2840.000"]
    assert printed[12:17] == ["3175.000", "2178.334", "2951.667", "3743.334", "3012.084"]
    assert printed[17:] == ["3", "7560344", "2520114", "8", "2630202", "328775", "12", "79850", "6654"]
    assert [check.printed for check in sample.checks if check.verdict != "exact"] == [
        *("2178.334", "3743.334", "3012.084", "7560344", "2520114", "2630202")
    ]
    assert sample.ok
    assert (sample.machine.instructions, sample.machine.cycles) == (58_876, 6_402_561)


def test_the_titles_are_red_and_the_figures_black(sample):
    spans = [span for line in sample.pages["typewriter"] for span in line]
    red = " ".join(" ".join(span.text for span in spans if span.red).split())
    assert red.startswith("HIERARCHIAL ANALYSIS OF VARIANCE y = 1000 times %' Means: Level 0 Means: Level 1")
    assert red.endswith("ANALYSIS OF VARIANCE Level d.f. S O S Mean Square")
    assert any("7560344" in span.text and not span.red for span in spans)


def test_loading_and_computing_are_timed_apart(sample):
    loading, computing = sample.details["loading"], sample.details["computing"]
    assert loading["cycles"] + computing["cycles"] == sample.machine.cycles
    assert loading["seconds"] > computing["seconds"] > 60
    assert run([[1, 2], [3, 5]]).details["loading"] == loading
    assert sample.notes[-1].startswith("Loading time: 22 min")
    assert "our reconstruction" in sample.notes[0]


def test_all_26_published_figures_are_reproduced_or_known_misprints():
    figures = LAMM.verify().figures
    others = {figure.published: (figure.status, figure.computed) for figure in figures if figure.status != "reproduced"}
    corrections = {"3165.000": "3185.000", "3025.000": "3825.000", "6": "8", "387775": "328775"}
    assert others == {published: ("misprint", computed) for published, computed in corrections.items()}
    assert (len(figures), {flaw.name for flaw in LAMM.manifest.misprints}) == (26, set(corrections))


@pytest.mark.parametrize("place", ["Lo+0432", "Lo+0434", "Lo+0457"])
def test_an_emended_word_is_needed(place):
    (emendation,) = (each for each in LAMM.emendations() if each.place == place)
    assert "mismatch" in failures(LAMM.run(LAMM.prepare(listing=LAMM.unemended(emendation)))).values()


def test_a_listing_that_cannot_be_read_fails_every_figure():
    figures = LAMM.figures(LAMM.listing() | {"listing.txt": Source("listing.txt", b"0000 nonsense")})
    assert [figure.status for figure in figures] == ["failed"] * 26


def test_the_manifest_describes_the_files_and_names_the_defects():
    for part in LAMM.manifest.parts:
        assert hashlib.sha256(LAMM.file(part.file).data).hexdigest() == part.sha256, part.file
        assert part.standing == "reconstructed" or not part.file.startswith("library/")
    reasons = crosscheck.OVERFLOW, crosscheck.NEGATIVE, crosscheck.TOO_FEW, crosscheck.OVERWRITTEN
    assert {reason.split(":")[0] for reason in reasons} <= {flaw.name for flaw in LAMM.manifest.defects}


def test_the_command_takes_both_options_and_a_tape_from_a_word_processor(tmp_path):
    path = tmp_path / "donn\u00e9es 1.txt"
    path.write_bytes(SAMPLE.replace("'", "\u2019").replace("\n", "\r\n").encode("utf-16"))
    done = command("run", "lamm", path, "--transfer-control", "--alternate-output", "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, len(report["checks"])) == (0, 26 + 12)
    # 1000 log 3280 is 3515.9, and 1000 log 3090 is 3489.96.
    assert [check["machine"] for check in report["checks"][:2]] == [3502, 338]
