import hashlib
import json
import re

from tests.support import CHECKOUT

FIXTURES = CHECKOUT / "tests" / "fixtures"
DECK = FIXTURES / "jobs-v1" / "decks" / "north.txt"
TABLE = FIXTURES / "jobs-v1" / "calves.csv"


def reseal(bag):
    """Work out every checksum afresh, as any BagIt tool would after a change."""

    def manifest(paths):
        return "".join(f"{hashlib.sha512(p.read_bytes()).hexdigest()}  {p.relative_to(bag)}\n" for p in paths)

    payload = sorted(path for path in (bag / "data").rglob("*") if path.is_file())
    (bag / "manifest-sha512.txt").write_text(manifest(payload))
    oxum = f"Payload-Oxum: {sum(path.stat().st_size for path in payload)}.{len(payload)}"
    (bag / "bag-info.txt").write_text(re.sub("Payload-Oxum: .*", oxum, (bag / "bag-info.txt").read_text()))
    tags = [bag / name for name in ("bag-info.txt", "bagit.txt", "manifest-sha512.txt")]
    (bag / "tagmanifest-sha512.txt").write_text(manifest(tags))


def replace(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def edit(path, change):
    document = json.loads(path.read_text())
    change(document)
    path.write_text(json.dumps(document, indent=1) + "\n")


def named(verification):
    return {problem.file: problem.kind for problem in verification.problems}
