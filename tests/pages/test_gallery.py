"""What every exhibit's page has in common."""

import re

import pytest

from anovarium import InputError, exhibits
from anovarium.pages import gallery
from programs.framework import catalog
from tests.pages.reading import Page

NAMES = [manifest.name for manifest in exhibits()]


# One test makes every assertion on the gallery, so that parallel workers do not each build it.
def test_the_gallery(tmp_path):
    pages = {path.stem: Page(path.read_text("utf-8")) for path in gallery(tmp_path / "new" / "gallery")}
    links = [attributes["href"] for tag, attributes in pages["index"].tags if tag == "a"]
    assert links == [f"{name}.html" for name in NAMES]
    for name, page in pages.items():
        assert_self_contained(page, {f"{other}.html" for other in pages})
        if name != "index":
            assert_complete(page, catalog.exhibit(name))


def assert_self_contained(page, neighbours):
    assert not {"script", "img", "iframe", "object", "embed"} & {tag for tag, _ in page.tags}
    assert "@import" not in page.html
    ids = [attributes["id"] for _, attributes in page.tags if "id" in attributes]
    assert len(ids) == len(set(ids))
    targets = {attributes[name] for _, attributes in page.tags for name in ("href", "src") if name in attributes}
    targets |= set(re.findall(r"url\((.*?)\)", page.html))
    assert targets <= {"data:,", *neighbours, *(f"#{name}" for name in ids)}
    assert len(page.html.encode()) < 400_000


def assert_complete(page, exhibit):
    manifest, text = exhibit.manifest, page.text
    facts = [manifest.author, manifest.citation, manifest.notice, *(part.sha256 for part in manifest.parts)]
    facts += [flaw.text for flaw in (*manifest.defects, *manifest.misprints)]
    facts += [emendation.evidence for emendation in exhibit.emendations()]
    for fact in facts:
        assert " ".join(fact.replace("`", "").split()) in text
    titles = page.within("h4")
    assert "Variance components" in titles
    assert "confidence intervals" in text
    assert ("By activity" in titles) == bool(manifest.machine)
    drawn = {attributes.get("class", "").partition(" ")[0] for tag, attributes in page.tags if tag == "svg"}
    assert bool(drawn & {"card", "strip"}) == bool(manifest.machine)
    verdicts = [row[-1].split() for row in page.rows if len(row) == 5 and "reproduced" in row[-1]]
    assert len(verdicts) > 20
    assert not manifest.machine or any(len(both) == 2 for both in verdicts)


def test_a_file_is_not_taken_for_the_folder(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="notes: is a file"):
        gallery(tmp_path / "notes")
    assert (tmp_path / "notes").read_text() == "mine"
