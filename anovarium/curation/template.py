"""The text of a new manifest. Its comments show what else it can say."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping

from programs.framework.manifest import VERSION, Part

_HEAD = """\
# An exhibit for Anovarium. Every file that is named here lies in this folder, and none is ever run as Python.
# After you edit a file, `anovarium exhibit emend FOLDER` records the change and renews its checksum.
schema = {version}
name = {name}
machine = {machine}

# What `show`, the pages and the kiosk say of it. Any of these may be left empty.
title = {title}
author = {author}
date = {date}
institution = ""
citation = ""
summary = ""  # one line
account = ""  # a few paragraphs, between triple quotes
caveats = []  # sentences that are said whenever it is verified

# The options of `anovarium {command}`, with underscores for hyphens. max_instructions ends a runaway program.
[job]
{job}
# The files. A role is listing (loaded in this order), sample, published, emendations or support.
# A standing is read, emended, inferred or reconstructed.
# A published file may have `excerpt = true`, if it leaves lines out, and `spacing = "any"`.
"""

_TAIL = """
# A stop that the operator should answer. The manifest can hold any procedure: [[stops]], [[phases]] and [media].
# [[stops]]
# cause = "programmed"
# do = ["press {key}"]
# note = "The write-up says to go on."

# A place where the published output is wrong.
# [[misprints]]
# name = "total"
# text = "The lines above it add up to 415.20."
# printed = "451.20"
# correct = "415.20"

# The lines of the output that have figures, and what each word of them is.
# [[figures]]
# line = "{{source}} {{df}} {{ss}} {{ms}}"

# The sample as a table, and the model against which those figures are checked. A tolerance is reported as yours.
# [check]
# table = "sample.csv"
# formula = "yield ~ block + variety"
# relative_tolerance = {{ ss = 1e-5, ms = 1e-5 }}

# What its page tells a visitor about the sample.
# [story]
# experiment = "Three varieties of barley were sown in four blocks."
# question = "Do the varieties differ in yield?"
"""


def manifest_text(
    facts: Mapping[str, str], job: Mapping[str, object], parts: Iterable[Part], of_published: Mapping[str, object]
) -> str:
    """Write a manifest. `facts` are its name, machine, title, author and date."""
    quoted = {key: toml_value(text) for key, text in facts.items()}
    head = _HEAD.format(version=VERSION, command=facts["machine"], job=_table(job), **quoted)
    tables = [part_text(part, of_published if part.role == "published" else {}) for part in parts]
    return head + "\n".join(tables) + _TAIL.format(key="program-start" if facts["machine"] == "ibm650" else "start")


def part_text(part: Part, more: Mapping[str, object] | None = None) -> str:
    return "[[parts]]\n" + _table({**part._asdict(), **(more or {})})


def toml_value(value: object) -> str:
    """Write a text, a whole number, a truth value or a list of them, which JSON and TOML write alike."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _table(values: Mapping[str, object]) -> str:
    return "".join(f"{key} = {toml_value(value)}\n" for key, value in values.items())
