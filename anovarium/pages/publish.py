"""The page of any run, and the gallery of every exhibit's sample."""

import os
from pathlib import Path
from typing import Any

from anovarium.api.inputs import File, input_errors
from anovarium.api.run import inputs_for
from anovarium.files import write_file
from anovarium.pages.content import PageContent
from anovarium.pages.render import INDEX, gallery_pages, run_page
from programs.framework import catalog
from programs.framework.catalog import ExhibitName
from programs.framework.result import Result
from simulators.errors import InputError


def page(
    exhibit: ExhibitName, data: File | Any = None, *, max_instructions: int | None = None, **options: object
) -> str:
    """Run an exhibit as `run` does, and give the HTML of its page."""
    return run_with_page(exhibit, data, max_instructions=max_instructions, **options)[1]


def run_with_page(
    exhibit: ExhibitName, data: File | Any = None, *, max_instructions: int | None = None, **options: object
) -> tuple[Result, str]:
    chosen = catalog.exhibit(exhibit)
    with input_errors():
        inputs = inputs_for(chosen, data, options)
        result = chosen.run(inputs, max_instructions)
        return result, run_page(PageContent(chosen, inputs, result))


def gallery(out: str | os.PathLike[str], *exhibits: ExhibitName) -> list[Path]:
    """Write `index.html` and a page for each exhibit into a folder, and give their paths, the index first.

    The exhibits are given by their names or folders. If none is, they are all of Anovarium's own.
    """
    folder = Path(out)
    chosen = [catalog.exhibit(name) for name in dict.fromkeys(exhibits) or catalog.manifests()]
    taken = {INDEX: "the index"}
    for name, exhibit in zip(map(os.fspath, dict.fromkeys(exhibits)), chosen, strict=False):
        file = f"{exhibit.manifest.name}.html"
        if (other := taken.setdefault(file.lower(), name)) != name:
            raise InputError(f"{name}: its page, {file}, would replace that of {other}; change `name` in its manifest")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"{folder}: is a file, and a gallery needs a folder") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror}") from None
    contents = []
    for exhibit in chosen:
        inputs = exhibit.prepare()
        contents.append(PageContent(exhibit, inputs, exhibit.run(inputs)))
    pages = gallery_pages(contents)
    for name, text in pages.items():
        write_file(folder / name, text)
    return [folder / name for name in pages]
