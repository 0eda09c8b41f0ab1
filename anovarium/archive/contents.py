"""The payload of an archive: what went into the run, what came of it, and the evidence for the listing."""

import json
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path

from anovarium.archive import bag
from anovarium.archive.settings import ArchivedJob
from anovarium.archive.software import versions
from anovarium.report.media import device_files, made_files, plain_name
from anovarium.report.spreadsheet import csv_bytes, csv_text
from programs.framework.checks import Check
from programs.framework.emendations import Emendation
from programs.framework.exhibit import Exhibit, ExhibitInput
from programs.framework.folders.exhibit import NO_DATA, FolderExhibit
from programs.framework.result import Result
from simulators.catalog import media_forms
from simulators.job import LogEntry
from simulators.media.source import Source

README, VERSIONS, PAGE = "data/README.txt", "data/versions.json", "data/exhibit.html"
RESULT, LOG, CROSS_CHECK = "data/result.json", "data/operator-log.csv", "data/cross-check.csv"
EMENDATIONS, PROVENANCE = "data/emendations.csv", "data/provenance.toml"
LISTING, INPUT, PUNCHED, OUTPUT = "data/listing/", "data/input/", "data/punched/", "data/output/"
PUBLISHED, FOLDER = "data/published/", "data/exhibit/"


def inputs(
    exhibit: Exhibit, inputs: ExhibitInput, max_instructions: int | None
) -> tuple[ArchivedJob, dict[str, bytes]]:
    """Turn an exhibit's input into files of the payload, and the job that names them."""
    files: dict[str, bytes] = {}
    originals: dict[str, str] = {}

    def keep(path: str, source: Source, is_table: bool = False) -> str:
        files[path] = source.data if is_table else archival_form(exhibit, source)
        if files[path] != source.data:
            originals[path] = bag.checksum(source.data)
        return path

    held = exhibit.definition.files if isinstance(exhibit, FolderExhibit) else {}
    folder = {name: keep(FOLDER + path, held[name]) for name, path in plain_paths(held).items()}
    listing = {name: keep(LISTING + path, inputs.listing[name]) for name, path in plain_paths(inputs.listing).items()}
    data = ""
    if inputs.data != NO_DATA:
        data = keep(INPUT + plain_name(inputs.data.name), inputs.data, is_table=bool(inputs.punched_inputs))
    options, option_files = {}, {}
    for name, value in inputs.settings.items():
        if isinstance(value, Source):
            option_files[name] = keep(f"data/input-{name}/{plain_name(value.name)}", value)
        elif value not in (None, ()):
            options[name] = value
    job = ArchivedJob(exhibit.manifest.name, listing, data, options, option_files, max_instructions, originals, [])
    return job._replace(folder=folder), files


def plain_paths(paths: Iterable[str]) -> dict[str, str]:
    """Give each path a form that every file system keeps, and keeps apart from the others."""
    plain: dict[str, str] = {}
    taken: set[str] = set()
    for path in paths:
        own = form = "/".join(map(plain_name, path.split("/")))
        while form.lower() in taken:
            form = f"{own}-{len(taken)}{form.removeprefix(own)}"
        taken.add(form.lower())
        plain[path] = form
    return plain


def punched_paths(result: Result, inputs: ExhibitInput) -> list[str]:
    """Give the paths of the decks or tapes that were punched from a table, in the order of their jobs."""
    return [PUNCHED + name for name in made_files(result)][: len(inputs.punched_inputs)]


def results(exhibit: Exhibit, result: Result) -> dict[str, bytes]:
    """Give the files that a run makes, which a later release compares with its own."""
    made = {name: archival_form(exhibit, Source(name, data)) for name, data in made_files(result).items()}
    return {
        **{PUNCHED + name: data for name, data in made.items()},
        **{OUTPUT + name: data for name, data in device_files(result).items()},
        LOG: csv_bytes(csv_text([LogEntry._fields, *result.log])),
        CROSS_CHECK: csv_bytes(csv_text([Check._fields, *result.checks])),
        RESULT: _json(result.to_json()),
    }


def accounts(exhibit: Exhibit, inputs: ExhibitInput, result: Result) -> dict[str, bytes]:
    """Give the files that are for people to read. Another release may word or draw any of it differently."""
    from anovarium.pages import exhibit_page

    manifest = exhibit.manifest
    published = plain_paths(manifest.files("published"))
    return {
        **{PUBLISHED + path: archival_form(exhibit, exhibit.file(name)) for name, path in published.items()},
        EMENDATIONS: csv_bytes(csv_text([Emendation._fields[:-1], *(row[:-1] for row in exhibit.emendations())])),
        PROVENANCE: exhibit.file("manifest.toml").data,
        PAGE: exhibit_page(exhibit, _recognised(exhibit, inputs), result).encode(errors="replace"),
        VERSIONS: _json(versions()),
        README: _readme(exhibit).encode(),
    }


def archival_form(exhibit: Exhibit, source: Source) -> bytes:
    """Give a file as an archive keeps it: in the machine's archival form if it has one, and otherwise as it is.

    A folder's files have checksums in its manifest, and need not be decks, so they are always kept as they are.
    """
    if isinstance(exhibit, FolderExhibit):
        return source.data
    convert = media_forms(exhibit.manifest.machine).archival_form if exhibit.manifest.machine else None
    return convert(source) if convert else source.data


def unfamiliar_listing(exhibit: Exhibit, inputs: ExhibitInput) -> list[str]:
    """Name the files of an archive's listing that are not this release's."""
    own = {name: archival_form(exhibit, source) for name, source in exhibit.listing().items()}
    return [name for name, source in inputs.listing.items() if source.data != own.get(name)]


def _recognised(exhibit: Exhibit, inputs: ExhibitInput) -> ExhibitInput:
    """Put the exhibit's own decks back into their usual form, since the page knows them by their text."""

    def own_if_same(source: Source, own: Source | None) -> Source:
        return Source(source.name, own.data) if own and archival_form(exhibit, own) == source.data else source

    own = exhibit.prepare()
    listing = {name: own_if_same(source, own.listing.get(name)) for name, source in inputs.listing.items()}
    return inputs._replace(listing=listing, data=own_if_same(inputs.data, own.data))


def _readme(exhibit: Exhibit) -> str:
    manifest = exhibit.manifest
    facts = [manifest.title, manifest.credit and f"{manifest.credit}.", manifest.citation]
    head = [textwrap.fill(fact, 78) for fact in (*facts, manifest.notice, *manifest.caveats) if fact]
    formats = Path(__file__).with_name("formats")
    parts = [formats / f"{name}.txt" for name in ("bag", manifest.machine or "numpy")]
    return "\n\n".join([*head, *(part.read_text("utf-8").rstrip() for part in parts if part.exists())]) + "\n"


def _json(document: Mapping[str, object]) -> bytes:
    return (json.dumps(document, indent=1, allow_nan=False) + "\n").encode()
