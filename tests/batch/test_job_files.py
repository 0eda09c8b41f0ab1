import json
import sys

import click
import pytest

import anovarium
from anovarium import InputError
from anovarium.api.run import exhibits
from anovarium.batch import keys, names
from anovarium.batch.runner import Batch
from anovarium.cli.commands.run import command as run_command
from tests.batch.rig import DECK, decks, job_file
from tests.support import command

TEXT = 'schema = 1\n\n[[job]]\nname = "Göttingen \u2013 1"\nexhibit = "hiaov"\nconsole = "0019511298+"\n'


def jobs_of(path):
    return Batch(path, path.parent / "out").jobs


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_job_file_is_read_however_it_was_saved(tmp_path, encoding, line_end):
    (tmp_path / "jobs.toml").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    (job,) = jobs_of(tmp_path / "jobs.toml")
    assert (job.name, job.keys["console"], job.fault) == ("Göttingen \u2013 1", "0019511298+", "")


def test_a_word_processors_quotes_are_understood(tmp_path):
    (job,) = jobs_of(job_file(tmp_path, "name = \u201ca\u201d; exhibit = \u201chiaov\u201d"))
    assert (job.name, job.subject, job.fault) == ("a", "hiaov", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "schema = 1"),
        ("schema = true", "schema = 1"),
        ("schema = '1'", "without quotes"),
        ("schema = 2\nnovelty = 1", "schema 2 is newer"),
        ("schema = 1", "no jobs"),
        ("schema = 1\n[job]\nname = 'a'", "double brackets"),
        ("schema = 1\n[[jobs]]\nname = 'a'", "unknown key 'jobs'; did you mean 'job'"),
        ("schema = 1\n[[job]]\nnmae = 'a'", "job 1: it has no 'name'.*'nmae'"),
        ("schema = 1\n[[job]]\nname = a", "line 3.*quotes"),
        ('schema = 1\n[[job]]\ndata = "decks\\a.txt"', "line 3.*write paths with /"),
        ("schema = 1\n[[job]]\nname = 'a'\n[[job]]\nname = 'A'", "job 2.*share a folder with job 1"),
        ("schema = 1\n[[job]]\nname = 'a?'\n[[job]]\nname = 'a*'", "share a folder"),
    ],
)
def test_a_fault_of_the_whole_file_is_refused(tmp_path, text, message):
    (tmp_path / "jobs.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        jobs_of(tmp_path / "jobs.toml")


@pytest.mark.parametrize("name", ["..", ".", "../x", "/x", "a/b", "a\\b", "", " ", "a\0", "x" * 300, "Summary.JSON", 7])
def test_a_name_cannot_lead_outside_or_take_a_summarys_place(tmp_path, name):
    with pytest.raises(InputError, match="cannot be used"):
        jobs_of(job_file(tmp_path, f"name = {json.dumps(name)}; exhibit = 'hiaov'"))


@pytest.mark.parametrize(
    ("job", "message"),
    [
        ("exhibit = 'hiaov'; consol = '1'", "unknown key 'consol'; did you mean 'console'?"),
        ("exhibit = 'lamm'; console = '1'", "'console' is an option of hiaov, and not of this job for lamm"),
        ("exhibit = 'hiaov'; options = { console = '1' }", "write each as a key of the job itself"),
        ("exhibt = 'hiaov'", "unknown key 'exhibt'; did you mean 'exhibit'?"),
        ("exhibit = 'hiav'", "did you mean 'hiaov'?"),
        ("machine = 'ibm650'; programme = 'a'", "did you mean 'program'?"),
        ("machine = 'ibm650'", "needs a 'program'"),
        ("exhibit = 'hiaov'; program = 'a'", "has its own machine and program"),
        ("exhibit = 'hiaov'; data = 5", "'data' takes a path"),
        ("exhibit = 'hiaov'; data = 'none/*.txt'", "no file matches 'none/*.txt'"),
        ("exhibit = 'hiaov'; max-instructions = 0", "whole number above 0"),
        ("exhibit = 'hiaov'; max-instructions = 1; max_instructions = 2", "given twice"),
        ("exhibit = 'hiaov'; punch = '../cards.txt'", "plain name"),
        ("machine = 'fortran'; program = '*.f'; data = '*.txt'", "only one of"),
    ],
)
def test_a_fault_of_one_job_is_named_and_kept_to_it(tmp_path, job, message):
    good, bad = jobs_of(job_file(tmp_path, "name = 'good'; exhibit = 'hiaov'", f"name = 'bad'; {job}"))
    assert (good.fault, bad.fault.startswith("jobs.toml, job 2: ")) == ("", True)
    assert message in bad.fault


def test_every_option_of_run_is_a_key():
    known = {*keys.OWN, *(option.name for each in exhibits() for option in keys.options_of({"exhibit": each.name}))}
    flags = [parameter.opts[0] for parameter in run_command.params if isinstance(parameter, click.Option)]
    assert set(keys.spelt_alike(dict.fromkeys(flags))) <= known


def test_a_pattern_gives_a_job_for_each_file_in_order(tmp_path):
    decks(tmp_path, 11)
    (tmp_path / "decks" / "folder.txt").mkdir()
    jobs = jobs_of(job_file(tmp_path, r"name = 'd'; exhibit = 'hiaov'; data = 'decks\*.txt'; expect = 'x/{stem}.out'"))
    assert [job.name for job in jobs] == [f"d/{number}" for number in range(11)]
    assert (jobs[10].keys["data"], jobs[10].keys["expect"]) == ("decks/10.txt", "x/10.out")


def test_brackets_in_a_real_name_are_no_pattern(tmp_path):
    (tmp_path / "deck[1].txt").write_text(DECK)
    (job,) = jobs_of(job_file(tmp_path, "name = 'd'; exhibit = 'hiaov'; data = 'deck[1].txt'"))
    assert (job.name, job.fault) == ("d", "")


def test_brackets_in_a_real_folders_name_are_no_pattern(tmp_path):
    for folder in ("trial [2024]", "trial 2", "trial 4"):
        (tmp_path / folder).mkdir()
        decks(tmp_path / folder, 1)

    def found(pattern):
        return [job.name for job in jobs_of(job_file(tmp_path, f"name = 'd'; exhibit = 'hiaov'; data = '{pattern}'"))]

    assert found("trial [2024]/decks/*.txt") == ["d/0"]
    assert found("trial [2024]/*/0.txt") == ["d/decks-0"]
    assert found("trial [24]/decks/0.txt") == ["d/trial 2-decks-0", "d/trial 4-decks-0"]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere file names are always Unicode")
@pytest.mark.parametrize("keys", ["name = 'Zoë'", "name = 'a'; data = 'Zoë.txt'", "name = 'a'; data = 'Zoë/*.txt'"])
def test_a_name_that_the_locale_cannot_hold_is_explained(tmp_path, keys):
    jobs = job_file(tmp_path, f"exhibit = 'hiaov'; {keys}")
    done = command("batch", jobs, "--out", tmp_path / "out", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert (done.returncode, "set PYTHONUTF8=1" in done.stdout + done.stderr) == (2, True)


def test_files_with_like_names_get_folders_of_their_own():
    paths = ["a.txt", "a.dck", "A.txt", "x/b.txt", "x-b.txt", "c.txt", "...", "con.txt", "é" * 100, "é" * 101]
    labels = names.labels(paths, paths)
    assert len(set(map(names.folded, labels))) == len(paths)
    assert not any(map(names.why_invalid, labels))
    assert (labels[1], labels[5], labels[7]) == ("a.dck", "c", "_con")


def test_a_number_too_long_to_read_is_refused_by_the_name_of_the_file(tmp_path):
    (tmp_path / "jobs.toml").write_text(f"schema = {'9' * 5000}\n")
    with pytest.raises(anovarium.InputError, match=r"jobs\.toml: not valid TOML"):
        anovarium.run_batch(tmp_path / "jobs.toml", tmp_path / "out")


@pytest.mark.parametrize("line", ["name = 0x" + "f" * 4000, "name" + ".a" * 100_000 + " = 1"], ids=["huge", "deep"])
def test_a_value_that_no_message_could_quote_is_refused_by_its_line(line, tmp_path):
    (tmp_path / "jobs.toml").write_text(f"schema = 1\n[[job]]\n{line}\n")
    with pytest.raises(anovarium.InputError, match=r"jobs\.toml, line 3: "):
        anovarium.run_batch(tmp_path / "jobs.toml", tmp_path / "out")
