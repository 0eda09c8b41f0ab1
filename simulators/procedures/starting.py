"""Start a job from the options that every machine's command has for procedures."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from simulators.errors import InputError
from simulators.job import Job
from simulators.machine import Machine
from simulators.media.folder import Folder
from simulators.media.forms import MediaForms
from simulators.media.source import Source
from simulators.options import Option, Settings
from simulators.procedures.jobs import procedure_job
from simulators.procedures.procedure import START, Procedure, read_procedure
from simulators.procedures.supplies import Inputs
from simulators.procedures.support import ProcedureSupport

# A system's procedure is kept with its software under this name, so that a saved state holds the one that it ran by.
_KEPT = ":procedure"


class MachineParts(NamedTuple):
    """A machine's parts, as the catalog finds them."""

    options: Sequence[Option]  # the starter's own
    start: Callable[[Sequence[Source], Settings], Job]
    new_machine: Callable[[], Machine]
    forms: MediaForms
    support: ProcedureSupport
    systems: Mapping[str, Path]


def start(
    parts: MachineParts, sources: Sequence[Source], settings: Settings, procedure: Procedure | None = None
) -> Job:
    """Start the job that `--procedure`, `--system` or `--start` calls for, unless the procedure is given."""
    procedure = procedure or _chosen(parts, settings)
    own = {option.name for option in parts.options} if procedure.starts_as_usual else set()
    owner = f"--system {settings['system']}" if settings.get("system") else procedure.entry.source.name
    data, address = settings["data"], settings[START]
    if address is not None and START not in procedure.uses | own:
        raise InputError(f"--start: {owner} has no use for an address")
    if settings["software"] and not any(medium.origin == "software" for medium in procedure.media.values()):
        raise InputError("--software is only for a --system, or for a --procedure that takes files from it")
    if not sources and (procedure.starts_as_usual or "program" in procedure.uses):
        raise InputError(f"{owner} needs a file to run")
    base: Job | Machine
    if procedure.starts_as_usual:
        behind = [data] if data and "data" not in procedure.uses | own else []
        base = parts.start([*sources, *behind], settings)
        if not settings["procedure"] and parts.support.hold_back:
            parts.support.hold_back(base.machine)
    else:
        for name, files in (("program", sources), ("data", [data] if data else [])):
            if files and name not in procedure.uses:
                raise InputError(f"{files[0].name}: {owner} does not load `{name}`, so the file would not be read")
        base = _equipped(parts, procedure, settings, owner)
    if data and address is None and _reads_data_only_when_started(procedure):
        raise InputError(f"{data.name}: {owner} reads the data only if it is given --start")
    inputs = Inputs(sources, data, address, settings["procedure"], settings["software"])
    job = procedure_job(procedure, inputs, base, parts.support, parts.forms)
    if not procedure.starts_as_usual:
        job.remarks = lambda: list(parts.support.remarks(job.machine, settings))
    return job


def _reads_data_only_when_started(procedure: Procedure) -> bool:
    readers = [phase for phase in procedure.phases if any("data" in step.words for step in phase.steps)]
    return bool(readers) and all(START in phase.guard.needs for phase in readers)


def _chosen(parts: MachineParts, settings: Settings) -> Procedure:
    folder: Folder | None = settings["procedure"]
    software: Folder | None = settings["software"]
    if system := settings.get("system"):
        if folder:
            raise InputError("give --system or --procedure, and not both")
        shipped = Source(parts.systems[system].name, parts.systems[system].read_bytes())
        return read_procedure(software.files.setdefault(_KEPT, shipped) if software else shipped)
    if folder:
        return read_procedure(folder.read(folder.main))
    if software or not parts.support.plain_start:
        raise InputError(f"{'--software' if software else '--start'} is only for a --procedure, or for a --system")
    return read_procedure(Source.of_text("--start", parts.support.plain_start))


def _equipped(parts: MachineParts, procedure: Procedure, settings: Settings, owner: str) -> Machine:
    """Set a machine up by the options. One that the procedure would pass over or undo is refused."""
    support = parts.support
    machine = support.equip(settings) if support.equip else parts.new_machine()
    its_own = {step.target for phase in procedure.phases for step in phase.steps if step.verb == "set"}
    for option in parts.options:
        switch = option.flag.removeprefix("--")
        if option.name in ("data", START) or settings[option.name] == option.convert(None):
            continue
        if switch in its_own:
            raise InputError(f"{option.flag}: {owner} sets this itself")
        if option.name in support.unequipped or not (support.equip or switch in machine.switches()):
            raise InputError(f"{option.flag} cannot be used with {owner}, which loads and starts the machine itself")
        if not support.equip:
            machine.set_switch(switch, str(settings[option.name]))
    return machine
