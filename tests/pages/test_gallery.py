"""What every exhibit's page has in common."""

import re
from itertools import pairwise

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
    assert list(dict.fromkeys(links)) == [f"{name}.html" for name in NAMES]
    assert drawings(pages["index"]).count("console") == 3
    assert [link(pages[name], "next") for name in NAMES] == [*(f"{name}.html" for name in NAMES[1:]), None]
    assert "<td>5.9609000<td>5.9609000<td>5.9609000<td>" in pages["ballat"].html
    assert "<td>0.00005579<td>0.00005579<td>0.00005579331353<td>" in pages["federer"].html
    assert not any("…" in label for label in pages["ballat"].within("text"))
    assert {"plants", "calcium, in thousandths of a per cent", "typing digits"} <= set(pages["lamm"].within("text"))
    for name, page in pages.items():
        assert_self_contained(page, {f"{other}.html" for other in pages})
        if name != "index":
            assert_complete(page, catalog.exhibit(name))
            assert_opens_as_an_exhibit(page, catalog.manifest(name))


def drawings(page):
    return [attributes.get("class", "").partition(" ")[0] for tag, attributes in page.tags if tag == "svg"]


def link(page, relation):
    return next((attributes["href"] for _, attributes in page.tags if attributes.get("rel") == relation), None)


def assert_opens_as_an_exhibit(page, manifest):
    opening = Page(page.html.partition("<header")[2].partition("</header>")[0])
    assert drawings(opening) == (["console"] if manifest.machine else [])
    assert manifest.machine or "the darker the larger" in opening.text
    assert (
        f"The question {manifest.story.question} The answer {manifest.story.answer.partition('{')[0]}" in opening.text
    )
    assert "{" not in opening.text
    assert not any("open" in attributes for _, attributes in page.tags if "drawer" in attributes.get("class", ""))
    described = {attributes.get("name"): attributes.get("content") for tag, attributes in page.tags if tag == "meta"}
    assert described["description"].startswith(manifest.story.question)
    levels = [int(tag[1]) for tag, _ in page.tags if re.fullmatch("h[1-6]", tag)]
    assert all(after <= before + 1 for before, after in pairwise(levels))


def assert_self_contained(page, neighbours):
    assert not {"script", "img", "iframe", "object", "embed"} & {tag for tag, _ in page.tags}
    assert "@import" not in page.html
    ids = [attributes["id"] for _, attributes in page.tags if "id" in attributes]
    assert len(ids) == len(set(ids))
    linking = [attributes for _, attributes in page.tags if "download" not in attributes]
    targets = {attributes[name] for attributes in linking for name in ("href", "src") if name in attributes}
    assert page.downloads or "index.html" not in targets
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
    titles = page.within("h3")
    assert "Variance components" in titles
    assert "confidence intervals" in text
    assert ("By activity" in titles) == bool(manifest.machine)
    assert bool({"card", "strip"} & set(drawings(page))) == bool(manifest.machine)
    verdicts = [row[-1].split() for row in page.rows if len(row) == 5 and "reproduced" in row[-1]]
    assert len(verdicts) > 20
    assert not manifest.machine or any(len(both) == 2 for both in verdicts)


def test_a_file_is_not_taken_for_the_folder(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="notes: is a file"):
        gallery(tmp_path / "notes")
    assert (tmp_path / "notes").read_text() == "mine"
