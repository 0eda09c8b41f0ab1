"""An exhibit's job on its sample, on cards that a visitor has changed, or on a table that they have pasted."""

from __future__ import annotations

import base64
import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, NamedTuple

from anovarium.api.debug import open_session
from anovarium.api.inputs import input_errors
from anovarium.live.link import MOST_CHARACTERS, Link
from programs.framework import catalog
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.story import Story
from simulators.debug.session import Session
from simulators.errors import InputError
from simulators.media.source import Source


class Loaded(NamedTuple):
    """A job that a live page has loaded, with the notes on how its data were read."""

    session: Session
    inputs: ExhibitInput
    roles: dict[str, str] | None
    notes: list[str]
    story: Story  # as much of the exhibit's as holds for these data


def load(target: str, link: Link) -> Loaded:
    """Load an exhibit with a link's data. Bad data raise `InputError`."""
    exhibit, data, roles, notes = catalog.exhibit(target), None, None, []
    if link.data is not None:
        if len(link.data) > MOST_CHARACTERS:
            raise InputError(f"a live page takes {MOST_CHARACTERS:,} characters of data at most")
        data = Source("your data" if link.roles is None else "your table", link.data.encode(errors="replace"))
        if not data.text().strip():
            raise InputError("there are no data")
        if link.roles is not None:
            roles = _roles(exhibit, data.text(), link.roles)
            notes.append("The columns: " + "; ".join(f"{role}: {name}" for role, name in roles.items()) + ".")
    with input_errors():
        inputs = exhibit.prepare(data, roles)
    session = open_session(target, *([data] if data else []), options=roles, kiosk=True)
    notes += [note for punched in inputs.punched_inputs for note in punched.notes]
    story = exhibit.manifest.story
    return Loaded(session, inputs, roles, notes, Story(cards=story.cards) if data else story)


def job_view(loaded: Loaded) -> dict[str, Any]:
    """Describe what stays the same throughout a job: its data, and its files to download."""
    inputs = loaded.inputs
    files = {f"The program: {name}": source for name, source in reversed(list(inputs.listing.items()))}
    data = {"The data": inputs.medium} if inputs.data.data else {}
    return {
        "lines": data_lines(inputs.data),
        "roles": loaded.roles,
        "question": loaded.story.question,
        "files": [_download(label, source) for label, source in (data | files).items()],
    }


def data_lines(data: Source) -> list[str]:
    """Give the lines that a visitor may change. There are none if the data are binary, or too many for a page."""
    try:
        text = data.text()
    except InputError:
        return []
    return text.removesuffix("\n").split("\n") if 0 < len(text) <= MOST_CHARACTERS else []


def cells_of(row: str) -> list[re.Match[str]]:
    """Find the cells of a table's row, each as group 1. This only names and lights them; `analysis` reads them."""
    bare = re.sub('"[^"]*"', "", row)
    if mark := next((mark for mark in "\t;|," if mark in bare), None):
        return list(re.finditer(f'(?:^|[{mark}]) *("[^"]*"|[^{mark}]*)', row))
    return list(re.finditer(r'("[^"]*"|\S+)', row))


def _download(label: str, source: Source) -> dict[str, str]:
    name = PurePath(source.name)
    return {
        "label": label,
        "name": name.name if name.suffix else "data.txt",
        "base64": base64.b64encode(source.data).decode(),
    }


def _roles(exhibit: Exhibit, table: str, given: Mapping[str, str]) -> dict[str, str]:
    """Give the roles that the visitor named. If they named none, the last column is the response."""
    if not exhibit.required_roles:
        raise InputError(f"{exhibit.manifest.name} takes its own cards or tape, and no table")
    known = exhibit.roles
    if named := {role: given[role].strip() for role in known if given.get(role, "").strip()}:
        return named
    header = table.strip().splitlines()[0]
    *factors, response = [cell[1].strip().strip('"') for cell in cells_of(header)]
    if "levels" in known:
        return {"response": response, "levels": ",".join(factors)}
    others = [role for role in known if role != "response"]
    return {"response": response, **dict(zip(others, factors, strict=False))}
