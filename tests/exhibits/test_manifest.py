"""What a manifest can add, how a bad one is reported, and that a folder never reaches outside itself."""

import random
import re
from contextlib import suppress

import pytest

import anovarium
from anovarium import InputError
from anovarium.report.run import tally
from programs.framework.emendations import read_emendations
from programs.framework.folders.definition import read_definition
from programs.framework.folders.rules import read_rule
from simulators.media.folder import Folder
from simulators.media.source import Source
from simulators.media.toml_entries import Entry
from tests.archive.rig import replace
from tests.damage import damaged
from tests.exhibits.specimens import DOUBLE, SQUARES, specimen
from tests.support import CHECKOUT


def add(folder, text):
    with (folder / "manifest.toml").open("a") as file:
        file.write(text)


def test_the_stored_exhibit_verifies_and_is_checked(factorial):
    statuses = [figure.status for figure in anovarium.verify(factorial).figures]
    assert statuses == ["reproduced"] * 4 + ["misprint"]
    result = anovarium.run(factorial)
    assert result.ok and len(result.checks) == 12
    assert {check.quantity for check in result.checks if "curator's tolerance" in check.reason} == {"ss", "ms"}
    assert [trial.outcome for trial in anovarium.audit(factorial).trials] == ["needed", "needed"]


def test_without_the_tolerance_single_precision_is_a_mismatch(factorial):
    replace(factorial / "manifest.toml", "\ntolerance =", "\n# tolerance =")
    assert anovarium.run(factorial).exit_status == 1


def test_a_wrong_program_fails_the_check(factorial):
    replace(factorial / "scan.f", "SA - CF", "SB - CF")
    assert {check.source for check in anovarium.run(factorial).checks if not check.ok} == {"A"}


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('\nline = "{source}', '\nline = "NEVER {source}', "no line of the output fits"),
        (', ERR = "residual"', ', ERR = "nothing"', "nothing"),
    ],
)
def test_a_figure_that_cannot_be_judged_is_a_mismatch(factorial, old, new, reason):
    replace(factorial / "manifest.toml", old, new)
    assert any(reason in check.reason and not check.ok for check in anovarium.run(factorial).checks)


def test_other_data_have_no_check(factorial, tmp_path):
    other = tmp_path / "other.txt"
    other.write_text((factorial / "cards.txt").read_text().replace("21.4", "22.4"))
    result = anovarium.run(factorial, other)
    assert not result.checks and any("these are other data" in note for note in result.notes)


@pytest.mark.parametrize(
    ("rule", "line", "figures"),
    [
        (
            'line = "{source} {df} {ss}"',
            "WITHIN BLOCKS 12 0.1648D 04",
            [("WITHIN BLOCKS", "df", "12"), ("WITHIN BLOCKS", "ss", "1648")],
        ),
        ('line = "{source} {df} {ss}"', "A 1 2.5 2.5", []),
        ('line = "{source} * {ss} ..."', "A B SS= 2.50- **", [("A B", "ss", "-2.50")]),
        ('source = "A"\ncolumns = { ss = "3-7" }\ndecimals = { ss = 2 }', "9901250", [("A", "ss", "12.50")]),
        ('after = "TABLE*"\nline = "{source} {df}"', "A 1\nTABLE 2\nB 3", [("B", "df", "3")]),
        ('before = "MEANS"\nline = "{source} {df}"', "A 1\nMEANS\nB 3", [("A", "df", "1")]),
        ('source = ["", "B"]\nline = "{df}"', "1\n2\n3", [("B", "df", "2")]),
    ],
)
def test_rules(rule, line, figures):
    found = read_rule(Entry.of_file(Source.of_text("rule", rule))).read(line.split("\n"))
    assert [figure[:3] for figure in found] == figures


def test_the_manifest_holds_a_procedure(tmp_path):
    double = specimen("ibm650", tmp_path)
    (tmp_path / "halts.asm").write_text(DOUBLE.replace("       RAL", "       HLT  0000\n       RAL"))
    made = anovarium.new_exhibit(tmp_path / "x", machine="ibm650", program=tmp_path / "halts.asm", data=double.data)
    assert anovarium.run(made.path).output["punch"] == []
    add(made.path, '[[stops]]\ncause = "programmed"\ndo = ["press program-start"]\nnote = "Went on."\n')
    result = anovarium.run(made.path)
    assert result.output == double.run().output and [entry.note for entry in result.log].count("Went on.") == 2


@pytest.mark.machine
def test_hiaov_needs_only_stop_rules_for_its_published_cards(tmp_path):
    home = CHECKOUT / "programs" / "hiaov"
    files = {"program": home / "deck.txt", "data": home / "sample-data.txt"}
    made = anovarium.new_exhibit(tmp_path / "x", machine="ibm650", **files)
    (made.path / "vi.txt").write_bytes((home / "published-table-vi.txt").read_bytes())
    add(made.path, '[[parts]]\nfile = "vi.txt"\nrole = "published"\nexcerpt = true\n')
    add(made.path, '[[stops]]\nwhere = { program = "0180001206" }\n')
    add(made.path, 'do = ["set console 0019511299+", "press program-start"]\n')
    add(made.path, '[[stops]]\nwhere = { program = "*1288" }\ndo = ["press program-start"]\n')
    assert anovarium.run(made.path).output == anovarium.run("hiaov").output
    assert [figure.status for figure in anovarium.verify(made.path).figures] == ["reproduced"] * 30


def test_a_fortran_exhibit_takes_a_procedure(tmp_path):
    squares = specimen("fortran", tmp_path)
    squares.program.write_text("      PAUSE 7\n" + SQUARES)
    made = squares.exhibit(tmp_path / "x")
    add(made.path, '[[stops]]\nwhere = { message = "*PAUSE*" }\nnote = "No tape."\nending = "bad-input"\n')
    assert anovarium.run(made.path).message == "No tape."


def test_the_manifest_names_a_panel(tmp_path):
    double = specimen("ibm650", tmp_path)
    made = double.exhibit(tmp_path / "x", double.output("raw", panel="hiaov").encode(), panel="hiaov")
    assert made.job == {"panel": "hiaov"} and made.reproduced


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("schema = 1", "schema = 2", "schema: 2 is newer than this release reads"),
        ("schema = 1", "", "must begin with the line `schema = 1`"),
        ("\ntitle =", "\ntitel =", "titel: unknown key 'titel'; did you mean 'title'"),
        ("\ntitle =", '\ndriver = "miller"\ntitle =', "driver: an exhibit in a folder is only data"),
        ('machine = "fortran"', 'machine = "pdp8"', "machine: unknown machine 'pdp8'"),
        ('name = "factorial"', 'name = "../up"', "name: give up to 60 letters"),
        ('role = "sample"', 'role = "samples"', "parts.role: unknown role 'samples'"),
        ('file = "cards.txt"', 'file = "absent.txt"', "parts.file: .*absent.txt: there is no such file"),
        ("\n[job]\n", "\n[job]\nstorage = 7\n", "job.storage: --storage must be one of"),
        ('\nprinted = "9.291"', '\nprinted = "9.999"', "misprints.printed: '9.999' is not in any published file"),
        ('\nline = "{source} {df}', '\nline = "{source} {dof}', "figures.line: unknown figure 'dof'"),
        ("{ ss = 0.02", "{ ss = -1", "check.tolerance.ss: must be a number"),
        ('\nformula = "yield', '\nformula = "yeild', "check.table: .*yeild"),
        ('file = "cards.txt"', 'file = "../outside.txt"', "parts.file: .* is not a path within the folder"),
        ('file = "cards.txt"', 'file = "/etc/hostname"', "parts.file: .* is not a path within the folder"),
        ("\n[job]\n", '\n[job]\ntape1 = "../outside.txt"\n', "job.tape1: .* is not a path within the folder"),
        ("\n[job]\n", '\n[job]\nlibrary = ".."\n', "job.library: '..' leads out"),
        ('\ntable = "yields.csv"', '\ntable = "../outside.txt"', "check.table: .* is not a path within the folder"),
    ],
)
def test_a_bad_manifest_is_reported_by_file_and_key(factorial, old, new, message):
    (factorial.parent / "outside.txt").write_text("secret\n")
    replace(factorial / "manifest.toml", old, new)
    with pytest.raises(InputError, match=rf"manifest.toml, line \d+: .*{message}"):
        anovarium.run(factorial)


@pytest.mark.parametrize("name", ["cards.txt", "manifest.toml", "emendations.tsv"])
def test_no_link_leads_out(factorial, name):
    (factorial / name).symlink_to((factorial / name).rename(factorial.parent / name))
    with pytest.raises(InputError, match="link that leads out"):
        anovarium.verify(factorial)


def test_no_link_to_a_folder_leads_out(factorial):
    (factorial / "lib").symlink_to(factorial.parent)
    replace(factorial / "manifest.toml", "\n[job]\n", '\n[job]\nlibrary = "lib"\n')
    with pytest.raises(InputError, match="leads out"):
        anovarium.run(factorial)


@pytest.mark.parametrize("table", ['[[story.cards]]\ntitle = "a"\nlike', '[[figures]]\nline = "{source} {df}"\nafter'])
def test_a_very_long_pattern_is_refused(factorial, table):
    add(factorial, f'{table} = "{"[" * 20_000}"\n')
    with pytest.raises(InputError, match="a pattern may have at most"):
        anovarium.run(factorial)


def test_two_figures_that_were_swapped_are_both_misprints(factorial):
    replace(factorial / "page.txt", "33.020    16.510", "16.510    33.020")
    for printed, correct in (("16.510", "33.020"), ("33.020", "16.510")):
        add(factorial, f'[[misprints]]\nname = "{printed}"\nprinted = "{printed}"\ncorrect = "{correct}"\n')
    (figure,) = (each for each in anovarium.verify(factorial).figures if each.label == "line 4")
    assert (figure.status, figure.note) == ("misprint", "16.510; 33.020")


def test_emendations_that_were_saved_with_commas_are_told_to_use_tabs(factorial):
    (factorial / "emendations.tsv").write_text('place,scanned,reading,kind,evidence\n"scan.f, line 13",3,2,misread,\n')
    with pytest.raises(InputError, match=r"line 1: .*between tabs"):
        anovarium.audit(factorial)


def test_a_damaged_page_verifies_only_if_its_words_are_whole(factorial):
    chance, path = random.Random(20), factorial / "page.txt"
    page, result, reproduced = path.read_text(), anovarium.run(factorial), 0
    for _ in range(200):
        path.write_text(damaged(chance, page, [*" 0.-\n\f"]), "utf-8")
        with suppress(InputError):
            (published,) = read_definition(Folder.at(str(factorial))).published
            if all(figure.status != "failed" for figure in published.figures(result)):
                assert published.source.text().split() == page.split()
                reproduced += 1
    assert 0 < reproduced < 100


def test_damaged_emendations_are_read_or_refused_by_line(factorial):
    chance, table = random.Random(20), (factorial / "emendations.tsv").read_text()
    listing, read = {"scan.f": (factorial / "scan.f").read_text()}, 0
    for _ in range(1000):
        source = Source.of_text("e.tsv", damaged(chance, table, [*'\t\t"|0-', "address", "\t\t\t"]))
        try:
            read += all(row.undone(listing) for row in read_emendations(source, None))
        except InputError as error:
            assert str(error).startswith("e.tsv, line ")
    assert 100 < read < 900


def test_any_damage_to_a_manifest_is_an_input_error(factorial):
    path, chance = factorial / "manifest.toml", random.Random(17)
    lines = [line for line in path.read_text().splitlines() if line and not line.startswith("#")]
    values = [
        '""',
        '"."',
        '"\\u0000"',
        '"a/"',
        '"{"',
        '"scan.f"',
        "0",
        "-1",
        "1e999",
        "nan",
        "true",
        "[]",
        "[1]",
        "{}",
        "[{}]",
        "1979-05-27",
    ]
    keys = [re.split("[ =]", line)[0] for line in lines if "=" in line] + [
        "main",
        "unit",
        "library",
        "stops",
        "decimals",
        "sheet",
        "story",
    ]
    refused = 0
    for _ in range(300):
        slipped = lines.copy()
        at, line = chance.randrange(len(lines)), f"{chance.choice(keys)} = {chance.choice(values)}"
        same_key = f"{lines[at].partition(' =')[0]} = {chance.choice(values)}"
        slipped[at : at + 1] = chance.choice([[], [same_key], [same_key], [lines[at], line]])
        path.write_text("\n".join(slipped))
        try:
            anovarium.run(factorial)
        except InputError:
            refused += 1
    assert 150 < refused < 300


def test_a_fault_in_the_story_names_its_key_once(factorial):
    add(factorial, '\n[story]\nquestoin = "Why?"\n')
    with pytest.raises(InputError, match=r"manifest\.toml, line \d+: story: questoin: is no key here"):
        anovarium.run(factorial)


def test_one_figure_is_counted_in_the_singular(factorial):
    assert tally(anovarium.run(factorial).checks[:1]).startswith("1 figure checked: ")
