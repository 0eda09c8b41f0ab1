"""The pages of curators' folders, whose manifests may say next to nothing."""

from pathlib import Path

import pytest
from click.testing import CliRunner

import anovarium
from anovarium.cli.root import root
from anovarium.pages import page
from anovarium.pages.content import PageContent
from anovarium.pages.render import gallery_pages
from programs.framework import catalog
from tests.pages.reading import Page

FIXTURES = Path(__file__).parents[1] / "fixtures"
SQUARE = """\
      READ (5,1) NUMBER
    1 FORMAT (I3)
      M = NUMBER*NUMBER
      WRITE (6,2) M
    2 FORMAT (8H SQUARE=,I6)
      STOP
      END
"""
STORY = """
[story]
question = 'What is <b>twelve</b> "squared"?'
answer = "A gross."
cards = [{ title = "the number", fields = [[1, 3, "<i>N</i>"]] }]
"""


def new(folder, machine, *arguments):
    done = CliRunner().invoke(root, ["exhibit", "new", str(folder), "--machine", machine, *map(str, arguments)])
    assert (folder / "manifest.toml").exists(), done.output
    return folder


@pytest.fixture
def square(tmp_path):
    for name, text in {"square.f": SQUARE, "data.txt": " 12\n", "page.txt": "SQUARE=   145\n"}.items():
        (tmp_path / name).write_text(text)
    files = ("--program", tmp_path / "square.f", "--data", tmp_path / "data.txt", "--published", tmp_path / "page.txt")
    return new(tmp_path / "square", "fortran", *files)


def test_a_folder_tells_its_own_story_as_text(square):
    with (square / "manifest.toml").open("a") as manifest:
        manifest.write(STORY)
    shown = Page(page(square))
    assert 'What is <b>twelve</b> "squared"? The answer A gross.' in shown.text
    assert "<i>N</i> 12" in shown.text
    described = next(attributes for _, attributes in shown.tags if attributes.get("name") == "description")
    assert described["content"].startswith('What is <b>twelve</b> "squared"?')
    assert "No figure was checked" in shown.text
    assert "The run departs from what was published" in shown.text
    assert "14<mark>5</mark>" in shown.html
    assert "model-made" not in shown.text
    assert shown.downloads["square.f"].decode() == SQUARE


def test_a_notice_keeps_the_program_off_the_page(square):
    manifest = square / "manifest.toml"
    lines = [line for line in manifest.read_text().splitlines() if not line.startswith("notice")]
    manifest.write_text("\n".join(['notice = "For members only."', *lines]))
    shown = Page(page(square))
    assert "For members only." in shown.text
    assert "NUMBER" not in shown.html
    assert list(shown.downloads) == ["data.txt", "square-printer.txt"]


@pytest.mark.parametrize(
    ("machine", "program"),
    [("s360", "object-v1/answer.obj"), ("ibm650", "jobs-v1/squares.dck"), ("lgp30", "jobs-v1/count.tape")],
)
def test_a_bare_program_has_a_page(tmp_path, machine, program):
    shown = Page(page(new(tmp_path / "bare", machine, "--program", FIXTURES / program)))
    assert ("svg", "console") in {(tag, attributes.get("class")) for tag, attributes in shown.tags}
    assert "The program was given no data." in shown.text
    assert "published figure" not in shown.text.partition("Made by")[0]
    assert shown.downloads[Path(program).name] == (FIXTURES / program).read_bytes()


def test_a_gallery_links_only_to_what_it_holds(square):
    exhibits = [catalog.exhibit(name) for name in (square, "strip-split")]
    contents = [PageContent(each, each.prepare(), each.run(each.prepare())) for each in exhibits]
    links = {
        name: {
            attributes["href"] for tag, attributes in Page(html).tags if tag == "a" and ".html" in attributes["href"]
        }
        for name, html in gallery_pages(contents, live=["square"]).items()
    }
    assert links == {
        "index.html": {"square.html", "square-live.html", "strip-split.html"},
        "square.html": {"index.html", "square-live.html", "strip-split.html"},
        "strip-split.html": {"index.html", "square.html"},
    }


def test_a_gallery_with_one_read_only_page_replaces_no_other(tmp_path):
    (tmp_path / "index.html").write_text("old")
    (tmp_path / "federer.html").write_text("old")
    (tmp_path / "federer.html").chmod(0o444)
    with pytest.raises(anovarium.InputError, match="read-only"):
        anovarium.gallery(tmp_path, "federer")
    assert (tmp_path / "index.html").read_text() == "old"
