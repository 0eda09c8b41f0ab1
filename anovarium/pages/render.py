"""Fill the templates. Everything is escaped, except the plots, which `plots` has serialised itself."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup, escape

from anovarium._version import __version__
from anovarium.pages.content import PageContent
from anovarium.pages.tables import MOST_VARIABLES
from anovarium.report.anova_table import COLUMNS
from anovarium.report.labels import legible
from anovarium.report.text import duration, number
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.result import Result

INDEX = "index.html"


def exhibit_page(exhibit: Exhibit, task: ExhibitInput, result: Result) -> str:
    """The page of a run. It holds no date, no time taken on this computer, and no folder's name."""
    return run_page(PageContent(exhibit, task, result))


def run_page(content: PageContent, in_gallery: bool = False) -> str:
    template = environment().get_template("exhibit.html")
    return template.render(page=content, index=in_gallery and INDEX, local=partial(_without_folders, content.paths))


def gallery_pages(contents: Sequence[PageContent], live: Collection[str] = ()) -> dict[str, str]:
    """Give the index and each exhibit's page by file name. The exhibits named in `live` link to their live pages."""
    pages = {f"{content.manifest.name}.html": run_page(content, in_gallery=True) for content in contents}
    return {INDEX: index_page(contents), **pages}


def index_page(contents: Sequence[PageContent]) -> str:
    return environment().get_template("index.html").render(pages=contents)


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
