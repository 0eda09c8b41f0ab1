"""Fill the templates. Everything is escaped, except the plots, which `plots` has serialised itself."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup, escape

from anovarium._version import __version__
from anovarium.pages.consoles import console_picture
from anovarium.pages.content import PageContent
from anovarium.pages.notation import beside, marked
from anovarium.pages.tables import MOST_VARIABLES
from anovarium.report.anova_table import COLUMNS, in_decimals
from anovarium.report.labels import legible
from anovarium.report.story import renamed, rounded
from anovarium.report.text import duration, number
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.result import Result

INDEX = "index.html"


class Place(NamedTuple):
    """Where a page hangs in a gallery."""

    before: PageContent | None
    after: PageContent | None
    live: bool  # whether it has a live page


def exhibit_page(exhibit: Exhibit, task: ExhibitInput, result: Result) -> str:
    """The page of a run. It holds no date, no time taken on this computer, and no folder's name."""
    return run_page(PageContent(exhibit, task, result))


def run_page(content: PageContent, place: Place | None = None) -> str:
    template = environment().get_template("exhibit.html")
    return template.render(page=content, place=place, local=partial(_without_folders, content.paths))


def gallery_pages(contents: Sequence[PageContent], live: Collection[str] = ()) -> dict[str, str]:
    """Give the index and each exhibit's page by file name. The exhibits named in `live` link to their live pages."""
    rooms: dict[str, list[PageContent]] = {}
    for content in contents:
        rooms.setdefault(content.result.machine.title if content.result.machine else "", []).append(content)
    pages = {INDEX: environment().get_template("index.html").render(rooms=rooms, live=live, count=len(contents))}
    tour = [content for room in rooms.values() for content in room]
    for before, content, after in zip([None, *tour], tour, [*tour[1:], None], strict=False):
        name = content.manifest.name
        pages[f"{name}.html"] = run_page(content, Place(before, after, name in live))
    return pages


@cache
def environment() -> Environment:
    made = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=_finalize,
    )
    made.filters |= {"number": number, "duration": duration, "count": "{:,}".format, "prose": _prose}
    made.filters |= {"in_decimals": in_decimals, "beside": beside, "marked": marked, "renamed": renamed}
    made.filters["rounded"] = rounded
    made.filters["console"] = partial(console_picture, made)
    made.filters["note"] = partial(_prose, code="anovarium [^`]+")  # other backticks may be a user's
    made.globals |= {"version": __version__, "anova_columns": COLUMNS.values(), "most_tables": MOST_VARIABLES}
    return made


@pass_context  # which keeps Jinja from applying this to the templates' own text
def _finalize(context: Context, value: object) -> object:
    return legible(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _prose(text: str, code: str = "[^`]+") -> Markup:
    """A manifest's text, in which commands stand between backticks."""
    return Markup(re.sub(f"`({code})`", r"<code>\1</code>", str(escape(legible(text)))))


def _without_folders(paths: Mapping[str, str], text: str) -> str:
    for path, name in paths.items():
        text = text.replace(path, name)
    return text
