"""CITATION.cff keeps up with the package."""

import re

import anovarium
from tests.support import CHECKOUT

CITATION = (CHECKOUT / "CITATION.cff").read_text("utf-8")


def test_it_has_the_package_s_version():
    assert f"\nversion: {anovarium.__version__}\n" in CITATION


def test_every_exhibit_s_document_is_credited_to_its_author():
    references = CITATION.split("\n  - type: ")[1:]
    for manifest in anovarium.exhibits():
        (reference,) = (each for each in references if re.search(rf"scope: .* {manifest.name}\b", each))
        assert re.search(r"authors:\n +- (?:family-names|name): (.*)", reference)[1] in manifest.author
