"""Open a debugger's session on an exhibit, anyone's program, a blank machine or a saved state.

Drive it through its own methods, or by lines of text with `simulators.debug.interpreter`.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from anovarium.api.inputs import File, input_errors, source_of
from anovarium.api.run import listing_for
from anovarium.files import write_file
from anovarium.report.run import checks_so_far
from programs.framework import catalog
from programs.framework.checks import Check
from programs.framework.emendations import Emendation
from programs.framework.exhibit import ExhibitInput, Listing, MachineExhibit
from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.table_options import as_stored
from simulators import catalog as machines
from simulators.debug import state_file
from simulators.debug.session import Session
from simulators.debug.target import Bearings, DebugTarget, JobSpec, OutputPlace
from simulators.errors import InputError
from simulators.job import Job, Response
from simulators.machine import Machine, Stop
from simulators.media.folder import Folder
from simulators.media.inputs import input_name
from simulators.media.source import Source
from simulators.options import Option, resolve_options

HELD = "exhibit_folder"  # the setting in which a job holds the files of an exhibit that is a folder


class HostFiles:
    """The files of this computer, as the debugger reads and writes them."""

    def read(self, path: str) -> Source:
        return Source.read(_path(path))

    def write(self, path: str, text: str | bytes) -> None:
        """Save a state, a tape or a disk. No file that has been read is replaced, except a state by a later one."""
        was_read = bool(input_name(_path(path))) and os.path.isfile(_path(path))
        write_file(
            _path(path), text, updating=was_read and isinstance(text, str) and state_file.is_state(self.read(path))
        )

    def rebuild(self, spec: JobSpec) -> DebugTarget:
        return build(spec)


def open_session(
    target: File | None = None,
    *files: File,
    machine: str | None = None,
    options: Mapping[str, object] | None = None,
    scanned: str | None = None,
    history: bool = True,
    max_instructions: int | None = None,
    kiosk: bool = False,
    listing: File | None = None,
) -> Session:
    """Open a session, with the arguments of `anovarium debug`. A `kiosk` session has no command that touches a file.

    `target` is an exhibit's name or folder, and then `files` may hold its data; or a saved state; or the first file
    of a program. With `machine` alone, the machine is blank. `scanned` names an emendation to be put back as scanned,
    and `listing` stands in for an exhibit's main listing.
    """
    state = None
    if isinstance(target, str | os.PathLike) and _names_exhibit(target, machine):
        spec = _exhibit_spec(target, files, machine, options or {}, scanned, listing)
    elif scanned or listing is not None:
        raise InputError(f"--{'scanned' if scanned else 'listing'} needs an exhibit")
    elif target is None and machine and "procedure" in (options or {}):
        spec = JobSpec(
            "program", machine, settings=resolve_options(machines.starter(machine).options, options or {}, machine)
        )
    elif target is None:
        if machine is None:
            raise InputError("name an exhibit, a file or a --machine")
        spec = JobSpec("blank", machine, settings={name: str(value) for name, value in (options or {}).items()})
    elif state_file.is_state(first := source_of(target)):
        if files or options:
            raise InputError(f"{first.name}: a saved state holds its own data and options, and takes no others")
        state, spec = first, JobSpec("blank", "ibm650")
    else:
        spec = _program_spec([first, *map(source_of, files)], machine, options or {})
    session = Session(build(spec), HostFiles(), history, max_instructions)
    if state:
        session.restore(state)
    if kiosk:
        session.host = None
    return session


def _program_spec(files: Sequence[Source], machine: str | None, options: Mapping[str, object]) -> JobSpec:
    """Describe anyone's program. After source, a last file that is no program is the data, as after an exhibit."""
    kind = machines.starter_by_options(options, machine) or machines.starter_for(files[0], machine)
    starter = machines.starter(kind)
    may_end_in_data = starter.compiles and len(files) > 1 and options.get("data") is None
    if may_end_in_data and not machines.is_program(files[-1], starter.machine):
        files, options = files[:-1], {**options, "data": files[-1]}
    return JobSpec("program", kind, tuple(files), settings=resolve_options(starter.options, options, kind))


def build(spec: JobSpec) -> DebugTarget:
    """Make a job afresh, or for a saved state."""
    saved, spec = spec.saved, spec._replace(saved=None)
    if spec.kind == "blank":
        blank = machines.new_machine(spec.name)
        for switch, position in spec.settings.items():
            blank.set_switch(switch.replace("_", "-"), str(position))
        return _target(spec, Job(blank, partial(_no_operator, spec.name)), f"a blank {blank.title}")
    if not spec.files and not spec.settings.get("procedure"):
        raise InputError(f"the job for {spec.name} has no files")
    if spec.kind == "program":
        starter = machines.starter(spec.name)
        settings = resolve_options(starter.options, _stored_settings(spec, starter.options), spec.name)
        spec = spec._replace(settings=settings)
        if saved and starter.resume:
            job = starter.resume(spec.files, settings, saved)
        else:
            job = starter.start(spec.files, settings)
        subject = spec.files[0].name if spec.files else settings["procedure"].main
        return _target(spec, job, f"{subject} on the {job.machine.title}")
    exhibit, inputs = _exhibit_input(spec)
    with input_errors():
        job = exhibit.resume(inputs, saved) if saved else exhibit.start(inputs)
    notes = {
        address: f"emended to {emendation.reading} from the scan's {emendation.scanned}"
        for address, emendation in _emended(exhibit).items()
        if not _is_put_back(exhibit, emendation, inputs.listing)
    }
    target = _target(spec, job, f"{spec.name} on the {job.machine.title}")
    return target._replace(
        cross_check=partial(_check_lines, spec, job), notes=notes, bearings=partial(_bearings, spec, job)
    )


def _target(spec: JobSpec, job: Job, title: str) -> DebugTarget:
    return DebugTarget(spec, job, title, machines.media_forms(job.machine.name).read)


def _is_put_back(exhibit: MachineExhibit, emendation: Emendation, listing: Listing) -> bool:
    """Say whether a listing has the scan's reading. A saved state's other files may be an earlier release's."""
    main = exhibit.manifest.main_listing or ""
    if listing[main] == exhibit.file(main):
        return False
    scanned = exhibit.unemended(emendation)
    return scanned is not None and scanned[main] == listing[main]


def checks(session: Session) -> list[Check]:
    """Cross-check the output so far; there are no checks unless the job is an exhibit. See `is_pending`."""
    spec = session.target.spec
    return checks_of(spec, session.machine, session.is_over) if spec.kind == "exhibit" else []


def emendations(session: Session) -> dict[int, Emendation]:
    """List the emended words of the exhibit's listing, with their evidence, by address."""
    spec = session.target.spec
    if spec.kind != "exhibit":
        return {}
    return {address: each for address, each in _emended(exhibit_of(spec)).items() if address in session.target.notes}


def _path(text: str) -> Path:
    if text == "-" or not text or "\0" in text:
        raise InputError(f"{text!r} is not a file's name")
    return Path(os.path.expanduser(text))


def _names_exhibit(target: catalog.ExhibitName, machine: str | None) -> bool:
    if catalog.is_folder(target) or target in catalog.manifests():
        return True
    return isinstance(target, str) and not (machine or not target.isalnum() or os.path.exists(target))


def exhibit_of(spec: JobSpec) -> MachineExhibit:
    """Give the exhibit of a job. A folder's is made from the files that the job holds, and needs the folder no more."""
    held = spec.settings.get(HELD)
    return FolderExhibit.holding(held.files) if isinstance(held, Folder) else _exhibit(spec.name)


def _exhibit(name: str) -> MachineExhibit:
    offer = ", ".join(each.name for each in catalog.manifests().values() if each.machine)
    if name not in catalog.manifests():
        raise InputError(f"unknown exhibit {name!r}; choose from {offer}")
    exhibit = catalog.exhibit(name)
    if not isinstance(exhibit, MachineExhibit):
        raise InputError(f"{name} runs on no machine, so there is nothing to debug; choose from {offer}")
    return exhibit


def _exhibit_spec(
    name: catalog.ExhibitName,
    files: Sequence[File],
    machine: str | None,
    options: Mapping[str, object],
    scanned: str | None,
    stand_in: File | None,
) -> JobSpec:
    exhibit = FolderExhibit.at(name) if catalog.is_folder(name) else _exhibit(os.fspath(name))
    if len(files) > 1:
        raise InputError(f"{name} takes one file of data, not {len(files)}")
    if machine not in (None, exhibit.manifest.machine):
        raise InputError(f"{name} runs on {exhibit.manifest.machine}, not on {machine}")
    if scanned and stand_in is not None:
        raise InputError("--scanned changes the exhibit's own listing, so it cannot go with --listing")
    listing = _as_scanned(exhibit, scanned) if scanned else listing_for(exhibit, stand_in)
    inputs = exhibit.prepare(source_of(files[0]) if files else None, options, listing)
    held = {HELD: exhibit.held()} if isinstance(exhibit, FolderExhibit) else {}
    return JobSpec("exhibit", exhibit.manifest.name, (inputs.data,), inputs.listing, {**inputs.settings, **held})


def _as_scanned(exhibit: MachineExhibit, wanted: str) -> Listing:
    """Put back one emendation, which is named by its address or by its place in the document."""
    machine = machines.new_machine(exhibit.manifest.machine or "")
    named = {
        each.place if each.address is None else machine.format_address(each.address): each
        for each in exhibit.emendations()
    }
    for name, emendation in named.items():
        if wanted.lower() in (name.lower(), emendation.place.lower()) and (listing := exhibit.unemended(emendation)):
            return listing
    offer = "; ".join(name for name, emendation in named.items() if exhibit.unemended(emendation)) or "none"
    raise InputError(f"--scanned: no reading at {wanted!r} can be put back; those that can are: {offer}")


def _stored_settings(spec: JobSpec, options: Iterable[Option]) -> dict[str, object]:
    """Give a job's settings. A saved state must hold its files, and never lead to those of this computer."""
    for option in options:
        value = spec.settings.get(option.name)
        if option.is_path and isinstance(value, str) and not option.is_choice(value):
            raise InputError(f"the file for {option.flag} is missing")
    return {name: value for name, value in spec.settings.items() if name != HELD}


def _exhibit_input(spec: JobSpec) -> tuple[MachineExhibit, ExhibitInput]:
    exhibit = exhibit_of(spec)
    main = exhibit.manifest.main_listing
    if main and main not in spec.listing:  # the others may have had other names when it was saved
        raise InputError(f"the listing of {spec.name} lacks {main}")
    return exhibit, exhibit.prepare(spec.files[0], as_stored(_stored_settings(spec, exhibit.options)), spec.listing)


def _emended(exhibit: MachineExhibit) -> dict[int, Emendation]:
    return {each.address: each for each in exhibit.emendations() if each.address is not None}


def checks_of(spec: JobSpec, machine: Machine, ended: bool) -> list[Check]:
    """Cross-check the output of an exhibit's machine, or of a copy of it."""
    exhibit, inputs = _exhibit_input(spec)
    with input_errors():
        return exhibit.check(inputs, machine, ended)


def _bearings(spec: JobSpec, job: Job) -> Bearings:
    from programs.framework import figure_places
    from simulators.flow.tracing import JobFile, Spot

    exhibit, inputs = _exhibit_input(spec)
    data = [inputs.medium, *(setting for setting in inputs.settings.values() if isinstance(setting, Source))]
    files = [*(JobFile(file, "data") for file in data), *(JobFile(file, "listing") for file in inputs.listing.values())]

    def in_table(spot: Spot) -> Spot | None:
        cell = inputs.punched_inputs[0].cell_at(spot.line, spot.column)
        return Spot(inputs.data.name, *cell) if cell else None

    def place_of(name: str) -> OutputPlace:
        with input_errors():
            check = figure_places.named(exhibit.check(inputs, job.machine, False), name)
            return figure_places.place_of(exhibit, inputs, job.machine, check)

    return Bearings(files, in_table if inputs.punched_inputs else None, place_of)


def _check_lines(spec: JobSpec, job: Job, ended: bool) -> list[str]:
    found = checks_of(spec, job.machine, ended)
    if not found and HELD in spec.settings:
        return ["No figure was checked." if ended else "No figure has been checked."]
    return list(checks_so_far(found, ended))


def _no_operator(machine: str, stop: Stop) -> Response:
    """Leave every stop to the user, since a blank machine has no write-up."""
    return Response(stop.message, ending="done" if stop.cause in machines.starter(machine).ordinary_stops else "fault")
