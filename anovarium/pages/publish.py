"""The page of any run, and the gallery of every exhibit's sample."""

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from anovarium.api.inputs import File, input_errors
from anovarium.api.run import inputs_for
from anovarium.files import guard, write_files
from anovarium.pages.content import PageContent
from anovarium.pages.render import INDEX, gallery_pages, run_page
from programs.framework import catalog
from programs.framework.catalog import ExhibitName
from programs.framework.exhibit import Exhibit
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


def gallery(
    out: str | os.PathLike[str],
    *exhibits: ExhibitName,
    live: bool = False,
    without: str | Iterable[str] = (),
    runtime: str | os.PathLike[str] | None = None,
    notify: Callable[[str], object] = warnings.warn,
) -> list[Path]:
    """Write `index.html` and a page for each exhibit into a folder, and give their paths, the index first.

    The exhibits are given by their names or folders. If none is, they are all of Anovarium's own. Those named in
    `without` are left out, and any pages of theirs that the folder holds are removed. `live` adds a live page for each
    machine exhibit, with a runtime that is fetched once, or read from the folder `runtime`. `notify` is told of
    fetches and of distribution notices.
    """
    if runtime is not None and not live:
        raise InputError("--runtime is for the live pages, so it needs --live")
    folder, left_out = Path(out), [without] if isinstance(without, str) else list(without)
    chosen = _chosen(exhibits, left_out, live)
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"{folder}: is a file, and a gallery needs a folder")
    contents = []
    for exhibit in chosen:
        inputs = exhibit.prepare()
        contents.append(PageContent(exhibit, inputs, exhibit.run(inputs)))
    machines = [content for content in contents if live and content.result.machine]
    pages = gallery_pages(contents, [content.manifest.name for content in machines])
    shared: dict[str, str] = {}
    if machines:
        from anovarium.live.runtime import cached_runtime, read_runtime
        from anovarium.pages.live import live_files

        files = cached_runtime(notify) if runtime is None else read_runtime(Path(runtime))
        live_pages, shared = live_files(machines, files, notify)
        pages |= live_pages
    write_files({folder / name: text for name, text in (shared | pages).items()})
    for name in left_out:
        _remove(folder / file for file in _files_of(name, live=True) if file not in pages)
    if shared:
        _remove(_unused_runtime(folder))
    return [folder / name for name in pages]


def _chosen(exhibits: Sequence[ExhibitName], left_out: Sequence[str], live: bool) -> list[Exhibit]:
    found = {os.fspath(name): catalog.exhibit(name) for name in exhibits or catalog.manifests()}
    known = dict.fromkeys([*(exhibit.manifest.name for exhibit in found.values()), *catalog.manifests()])
    if unknown := [name for name in left_out if name not in known]:
        raise InputError(f"--without: unknown exhibit {unknown[0]!r}; choose from {', '.join(known)}")
    chosen = {name: exhibit for name, exhibit in found.items() if exhibit.manifest.name not in left_out}
    if not chosen:
        raise InputError("--without leaves no exhibit for the gallery")
    taken = {INDEX: "the index"}
    for name, exhibit in chosen.items():
        for file in _files_of(exhibit.manifest.name, live):
            if (other := taken.setdefault(file.lower(), name)) != name:
                raise InputError(
                    f"{name}: its page, {file}, would replace that of {other}; change `name` in its manifest"
                )
    return list(chosen.values())


def _files_of(name: str, live: bool) -> list[str]:
    return [f"{name}.html", f"{name}-live.html"] if live else [f"{name}.html"]


def _unused_runtime(folder: Path) -> list[Path]:
    """List the pieces of earlier runtimes that no live page in the folder loads any more."""
    pages = b"".join(page.read_bytes() for page in folder.glob("*-live.html") if page.is_file())
    pieces = folder.glob(f"live/runtime-{'[0-9a-f]' * 12}.js")
    return [piece for piece in pieces if piece.name.encode() not in pages]


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        guard(path)
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"{path}: cannot be removed: {error.strerror}") from None
