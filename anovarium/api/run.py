"""Run and verify exhibits, and run or assemble anyone's program."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from anovarium.api.inputs import File, input_errors, source_of
from programs.framework import catalog
from programs.framework.catalog import ExhibitName
from programs.framework.manifest import Manifest
from programs.framework.result import Result, Verification
from programs.framework.table_options import load_table, roles_of
from simulators import catalog as machines
from simulators.catalog import Assembly
from simulators.errors import InputError
from simulators.media.source import Source
from simulators.options import resolve_options

if TYPE_CHECKING:
    from programs.framework.exhibit import Exhibit, ExhibitInput


def exhibits() -> list[Manifest]:
    """The manifest of every exhibit."""
    return list(catalog.manifests().values())


def run(
    exhibit: ExhibitName, data: File | Any = None, *, max_instructions: int | None = None, **options: object
) -> Result:
    """Run an exhibit, given by its name or folder, on its sample or on `data`, and cross-check the output.

    `data` is the program's own deck or tape or, with roles, a table: a file, a mapping of arrays or a data frame.
    The options are those of `anovarium run`, with underscores for hyphens. Bad input raises `InputError`;
    a machine that stops on a fault gives a result whose `ok` is false.
    """
    chosen = catalog.exhibit(exhibit)
    with input_errors():
        return chosen.run(inputs_for(chosen, data, options), max_instructions)


def inputs_for(exhibit: Exhibit, data: File | Any, options: Mapping[str, object]) -> ExhibitInput:
    if data is None or isinstance(data, str | os.PathLike | Source):
        return exhibit.prepare(None if data is None else source_of(data), options)
    settings = exhibit.resolve_options(options)
    roles_of(settings).require(exhibit.manifest.name, exhibit.required_roles, exhibit.optional_roles)
    return exhibit.prepare_table(load_table(data, settings), options)


def verify(exhibit: ExhibitName) -> Verification:
    """Compare every figure that an exhibit's document published with a fresh run."""
    return catalog.exhibit(exhibit).verify()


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
