"""The files that a page carries within itself, for its reader to take away."""

from __future__ import annotations

import math
from base64 import b64encode
from collections.abc import Iterator
from typing import NamedTuple

from analysis.tables.table import Table
from anovarium.pages.media import MOST_MEDIA
from anovarium.report.labels import file_name
from anovarium.report.media import text_file
from anovarium.report.spreadsheet import csv_bytes, csv_text
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.result import Result

MOST_BYTES = 60_000  # of all the files of one page


class Download(NamedTuple):
    title: str
    name: str
    size: int
    address: str  # a data URL, or nothing if the page has no room for the file


def downloads(exhibit: Exhibit, inputs: ExhibitInput, result: Result) -> list[Download]:
    """Give the data, the output and the program, while there is room."""
    found, room = [], MOST_BYTES
    for title, name, data in _files(exhibit, inputs, result):
        address = ""
        if len(data) <= room:
            room -= len(data)
            address = f"data:application/octet-stream;base64,{b64encode(data).decode()}"
        found.append(Download(title, file_name(name), len(data), address))
    return found


def _files(exhibit: Exhibit, inputs: ExhibitInput, result: Result) -> Iterator[tuple[str, str, bytes]]:
    """A user's table is never given whole, since it may have columns that the page does not show."""
    if result.machine is None:
        yield "The data", f"{exhibit.manifest.name}-data.csv", _csv(exhibit.table(inputs))
        return
    for source in [each.medium for each in inputs.punched_inputs[:MOST_MEDIA]] or [inputs.data]:
        if source.data:
            yield "The data", source.name, source.data
    for device, lines in result.output.items():
        if lines:
            yield "The output", f"{exhibit.manifest.name}-{device}.txt", text_file(lines)
    if not exhibit.manifest.notice:
        for name, source in inputs.listing.items():
            yield "The program", name, source.data


def _csv(table: Table) -> bytes:
    rows = (
        [factor.labels[factor.codes[row]] for factor in table.factors.values()]
        + [each.exact(row) if math.isfinite(each.centred[row]) else None for each in table.responses.values()]
        for row in range(len(table))
    )
    return csv_bytes(csv_text([[*table.factors, *table.responses], *rows]))
