import hashlib
import json
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

import anovarium
from anovarium.cli.root import root
from tests.support import command, environment


def test_the_main_job_in_full_shows_cards_then_checks_then_time():
    done = command("run", "hiaov", "--full")
    places = [done.stdout.index(text) for text in ("0000481550", "Modern", "0 mismatch", "44,693 instructions")]
    assert (done.returncode, places) == (0, sorted(places))


def test_json_is_one_object_with_the_promised_fields():
    document = json.loads(command("run", "hiaov", "--json").stdout)
    assert (document["schema"], document["ok"], document["exhibit"]) == (1, True, "hiaov")
    assert {"name": "ibm650", "instructions": 44693, "cycles": 1597918}.items() <= document["machine"].items()
    assert {len(card) for card in document["output"]["punch"]} == {80}
    fields = {"variable", "source", "quantity", "machine", "modern", "bound", "verdict", "reason"}
    assert fields <= document["checks"][0].keys()


def test_verify_counts_the_figures():
    (summary,) = json.loads(command("verify", "hiaov", "--json").stdout)["exhibits"]
    assert summary["figures"] == summary["reproduced"] >= 48


def test_a_limit_exits_3():
    done = command("run", "hiaov", "--max-instructions", 1000)
    assert done.returncode == 3
    assert "limit of 1,000 instructions" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(("run", "hiaov", "absent.txt"), "absent.txt: cannot be read"), (("run", "hiav"), "choose from hiaov")],
)
def test_bad_input_exits_2_with_json_too(arguments, message):
    done = command(*arguments, "--json")
    assert done.returncode == 2
    assert message in done.stderr
    assert message in json.loads(done.stdout)["error"]


@pytest.mark.parametrize("name", root.list_commands(None))
def test_every_command_has_help_with_an_example(name):
    shown = CliRunner().invoke(root, [name, "--help"]).output
    assert f"anovarium {name}" in shown.partition("Example")[2]


def test_the_shell_completes_exhibits():
    done = command(_ANOVARIUM_COMPLETE="bash_complete", COMP_WORDS="anovarium run hi", COMP_CWORD="2")
    assert done.stdout.split() == ["plain,hiaov"]


@pytest.mark.parametrize("manifest", anovarium.exhibits(), ids=lambda manifest: manifest.name)
def test_show_gives_true_checksums(manifest):
    shown = CliRunner().invoke(root, ["show", manifest.name], catch_exceptions=False).output
    assert manifest.parts
    for part in manifest.parts:
        assert hashlib.sha256((manifest.folder / part.file).read_bytes()).hexdigest() in shown, part.file


def test_every_public_name_can_be_imported():
    assert all(getattr(anovarium, name) is not None for name in anovarium.__all__)


def python_in(folder, *arguments):
    """Python as users start it, with their own folder first on the import path."""
    env = environment(PYTHONSAFEPATH="")
    return subprocess.run([sys.executable, *arguments], cwd=folder, env=env, capture_output=True, text=True)


def test_a_users_own_analysis_py_is_passed_over_or_named(tmp_path):
    (tmp_path / "analysis.py").write_text("import anovarium\nprint(anovarium.run('hiaov').ok)\n")
    (tmp_path / "programs").mkdir()
    assert python_in(tmp_path, "-m", "anovarium", "verify", "hiaov").returncode == 0
    assert python_in(tmp_path, "analysis.py").stdout == "True\n"
    assert "analysis.py is in its way" in python_in(tmp_path, "-c", "from anovarium import run").stderr


def test_a_run_imports_no_heavy_library(tmp_path):
    imported = python_in(tmp_path, "-X", "importtime", "-m", "anovarium", "run", "hiaov").stderr
    packages = {line.rpartition("|")[2].strip().partition(".")[0] for line in imported.splitlines()}
    assert "numpy" in packages
    assert not packages & {"scipy", "textual", "rich", "matplotlib", "jinja2", "python_calamine"}


@pytest.mark.parametrize("group", ["", "analyze", "archive", "exhibit"])
def test_a_list_of_commands_cuts_no_description_short(group):
    shown = command(*group.split(), "--help", COLUMNS="60").stdout
    assert re.findall(r".*[a-z,]\.\.\.$", shown, re.MULTILINE) == []


def test_the_commands_are_grouped_by_what_people_come_to_do():
    shown = CliRunner().invoke(root, ["--help"]).output
    assert sorted(re.findall(r"^  ([a-z0-9]+)  +[A-Z]", shown, re.MULTILINE)) == root.list_commands(None)
    assert re.search(r"Analyse and check your own data:\n  analyze .*\n  check ", shown)
