"""Run the examples of the README and docs/, each page in an empty folder of its own.

A `console` block holds commands after `$ `, each followed by lines that its output must contain, with `...` for gaps.
A page's `python` blocks share one namespace. A block is first saved as a file if `<!-- file: NAME -->` stands before
it, or if its first line is a comment that says `file: NAME`.
"""

import os
import re
import subprocess
import sys

import pytest

from tests.support import CHECKOUT, command, environment

PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n+)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SAVED_AS = re.compile(r"[#C*;]\s+file: (\S+)")
EXAMPLES = [page for page in PAGES if re.search("^```(console|python)", page.read_text("utf-8"), re.MULTILINE)]


def squeezed(text):
    return " ".join(text.split())


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def links(page):
    return re.findall(r"\]\((?!https?:)([^)]+)\)", re.sub("`[^`]*`", "", prose(page)))


def anchors(page):
    """Give the names that GitHub makes of a page's headings."""
    headings = re.findall("^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def run_console(block):
    for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        line, *expected = example.splitlines()
        if "$IBM650_SOFTWARE" in line and not os.environ.get("IBM650_SOFTWARE"):
            pytest.skip("IBM650_SOFTWARE is not set")
        script = f'anovarium() {{ "{sys.executable}" -m anovarium "$@"; }}; exec 2>&1; {line}'
        done = subprocess.run(
            ["bash", "-c", script], env=environment(), stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, f"{line}\n{done.stdout}"
        for piece in (piece for wanted in expected for piece in wanted.split("...")):
            assert squeezed(piece) in squeezed(done.stdout), line


@pytest.mark.parametrize("page", EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for name, language, block in BLOCK.findall(page.read_text("utf-8")):
        if name or (name := (found := SAVED_AS.match(block)) and found[1]):
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(block, "utf-8")
        elif language == "console":
            run_console(block)
        elif language == "python":
            exec(compile(block, str(page), "exec"), namespace)


def test_the_readme_shows_the_very_lines_that_a_run_opens_with():
    shown = PAGES[0].read_text("utf-8").partition("$ anovarium run hiaov\n")[2].partition("...")[0].splitlines()
    assert len(shown) > 10
    assert command("run", "hiaov").stdout.splitlines()[: len(shown)] == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(CHECKOUT).as_posix())
def test_links_lead_to_a_file_and_to_one_of_its_headings(page):
    assert [link for link in links(page) if not leads_somewhere(page, link)] == []


def test_the_index_leads_to_every_page():
    index = CHECKOUT / "docs" / "README.md"
    linked = {index.parent / link.partition("#")[0] for link in links(index)}
    assert [page for page in PAGES[1:] if page != index and page not in linked] == []


def test_the_pages_that_the_source_names_are_there():
    folders = ("anovarium", "analysis", "benchmarks", "programs", "simulators")
    files = [file for folder in folders for file in (CHECKOUT / folder).rglob("*") if file.suffix in (".py", ".toml")]
    named = {link for file in files for link in re.findall(r"docs/[\w/-]+\.md(?:#[\w-]+)?", file.read_text("utf-8"))}
    assert named
    assert [link for link in named if not leads_somewhere(PAGES[0], link)] == []
