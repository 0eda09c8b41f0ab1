"""A bag stays sound when another BagIt tool adds to it or writes its tag files in another style."""

import hashlib
import re

import bagit
import pytest

from anovarium import verify_archive


def add_sha256(bag):
    theirs = bagit.Bag(str(bag))
    theirs.algorithms.append("sha256")
    theirs.save(manifests=True)


def test_a_second_checksum_is_accepted_and_checked(bag):
    add_sha256(bag)
    assert verify_archive(bag).problems == []
    second = bag / "tagmanifest-sha256.txt"
    second.write_text(re.sub(r"\w+(?= +bagit.txt)", "0" * 64, second.read_text()))
    assert [problem.detail for problem in verify_archive(bag).problems] == [
        f"its SHA-256 is not the one in {second.name}"
    ]


@pytest.mark.parametrize(
    ("end", "gap", "case"), [("\r\n", "  ", str.lower), ("\n", "\t", str.upper), ("\r", " ", str.lower)]
)
def test_any_style_of_the_rfc_is_accepted(bag, end, gap, case):
    def manifest(paths):
        sums = {path.relative_to(bag).as_posix(): hashlib.sha512(path.read_bytes()).hexdigest() for path in paths}
        return "".join(f"{case(each)}{gap}{name}{end}" for name, each in sums.items()).encode()

    tags = [bag / name for name in ("bagit.txt", "bag-info.txt", "manifest-sha512.txt")]
    for path in tags[:2]:
        path.write_bytes(path.read_bytes().replace(b"\n", end.encode()))
    tags[2].write_bytes(manifest(path for path in (bag / "data").rglob("*") if path.is_file()))
    (bag / "tagmanifest-sha512.txt").write_bytes(manifest(tags))
    assert verify_archive(bag).problems == []
