"""The cells of an xlsx sheet that calamine gives as empty, though they hold an error or a formula with no result."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from functools import reduce
from html import unescape
from xml.etree import ElementTree

_CELL = re.compile(rb'<c r="([A-Z]{1,3})([0-9]{1,7})"([^<>]*)>(?:<f[^<>]*>(?:([^<]*)</f>)?)?(?:<v>([^<]*)|<v ?/>|</c>)')
_SIGNS = (b't="e"', b"</f></c>", b"<v></v>", b"<v/>", b"<v />")


def column_number(letters: bytes) -> int:
    """Turn a column's letters into its number, from 1."""
    return reduce(lambda number, letter: 26 * number + letter - 64, letters, 0)


def unvalued_cells(data: bytes, sheet: str) -> Iterator[tuple[int, int, str]]:
    """The row and column of each, from 0, and its text: such as #DIV/0! or =A1+B1."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        keys = {each.get("name"): each.get("id") for each in _elements(archive, "xl/workbook.xml", "sheet")}
        relations = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
        target = {each.get("Id"): each.get("Target", "") for each in relations}.get(keys.get(sheet), "")
        part = target[1:] if target.startswith("/") else f"xl/{target}"
        content = archive.read(part) if part in archive.namelist() else b""
    if not any(sign in content for sign in _SIGNS):
        return
    for found in _CELL.finditer(content):
        letters, row, attributes, formula, value = found.groups(b"")
        if b't="e"' in attributes:
            yield int(row) - 1, column_number(letters) - 1, value.decode(errors="replace")
        elif formula and not value and b't="str"' not in attributes:  # a formula may well give an empty text
            yield int(row) - 1, column_number(letters) - 1, "=" + unescape(formula.decode(errors="replace"))


def _elements(archive: zipfile.ZipFile, part: str, tag: str) -> Iterator[dict[str, str]]:
    """Yield the attributes of each element of a kind, with namespaces ignored, since strict xlsx has its own."""
    if part not in archive.namelist():
        return
    for element in ElementTree.fromstring(archive.read(part).lstrip()).iterfind(f".//{{*}}{tag}"):
        yield {name.rpartition("}")[2]: value for name, value in element.items()}
