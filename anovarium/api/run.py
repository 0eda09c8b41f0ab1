"""Run and verify exhibits, and run or assemble anyone's program."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from anovarium.api.inputs import File, input_errors, source_of
from programs.framework import catalog
from programs.framework.catalog import ExhibitName
from programs.framework.exhibit import Exhibit, ExhibitInput, Listing, MachineExhibit
from programs.framework.manifest import Manifest
from programs.framework.result import Result, Verification
from programs.framework.table_options import load_table, roles_of
from simulators import catalog as machines
from simulators.catalog import Assembly
from simulators.errors import InputError
from simulators.media.source import Source
from simulators.options import resolve_options


def exhibits() -> list[Manifest]:
    """The manifest of every exhibit."""
    return list(catalog.manifests().values())


def run(
    exhibit: ExhibitName,
    data: File | Any = None,
    *,
    max_instructions: int | None = None,
    listing: File | None = None,
    **options: object,
) -> Result:
    """Run an exhibit, given by its name or folder, on its sample or on `data`, and cross-check the output.

    `data` is the program's own deck or tape or, with roles, a table: a file, a mapping of arrays or a data frame.
    `listing` stands in for the exhibit's main listing. The options are those of `anovarium run`, with underscores for
    hyphens. Bad input raises `InputError`; a machine that stops on a fault gives a result whose `ok` is false.
    """
    chosen = catalog.exhibit(exhibit)
    with input_errors():
        return chosen.run(inputs_for(chosen, data, options | {"listing": listing}), max_instructions)


def inputs_for(exhibit: Exhibit, data: File | Any, options: Mapping[str, object]) -> ExhibitInput:
    """Prepare a run. Besides the exhibit's own options, there may be a `listing`."""
    options = dict(options)
    listing = listing_for(exhibit, options.pop("listing", None))
    if data is None or isinstance(data, str | os.PathLike | Source):
        return exhibit.prepare(None if data is None else source_of(data), options, listing)
    settings = exhibit.resolve_options(options)
    roles_of(settings).require(exhibit.manifest.name, exhibit.required_roles, exhibit.optional_roles)
    return exhibit.prepare_table(load_table(data, settings), options)._replace(listing=listing)


def listing_for(exhibit: Exhibit, stand_in: object) -> Listing:
    """Give an exhibit's listing, with the user's file in its place if there is one."""
    if not (stand_in is None or isinstance(stand_in, str | os.PathLike | Source)):
        raise InputError(f"listing must be a file, not {stand_in!r}")
    return exhibit.listing(None if stand_in is None else source_of(stand_in))


def verify(exhibit: ExhibitName, listing: File | None = None) -> Verification:
    """Compare every figure that an exhibit's document published with a fresh run, perhaps of another `listing`."""
    chosen = catalog.exhibit(exhibit)
    verification = chosen.verify(files := listing_for(chosen, listing))
    if listing is None or verification.ok or not isinstance(chosen, MachineExhibit):
        return verification
    try:
        outcome = chosen.start(chosen.prepare(listing=files)).run()
        cause = "" if outcome.ending == "done" else outcome.message
    except InputError as error:
        cause = str(error)
    caveats = filter(None, [*verification.caveats, cause, "`anovarium mend` searches a listing for misreadings."])
    return replace(verification, caveats=tuple(dict.fromkeys(caveats)))


def run_program(kind: str, *files: File, max_instructions: int | None = None, **options: object) -> Result:
    """Run anyone's program. `kind` is the name of the command that would do it, such as `ibm650`, with its options."""
    starter = machines.starter(kind)
    if not files and not options.get("procedure"):
        raise InputError(f"{kind} needs a file to run")
    job = starter.start([source_of(file) for file in files], resolve_options(starter.options, options, kind))
    return Result.of_job(job, job.run(max_instructions))


def assemble(machine: str, source: File) -> Assembly:
    """Assemble symbolic source into a deck or tape that `run_program` loads."""
    return machines.assemble(machine, source_of(source))
