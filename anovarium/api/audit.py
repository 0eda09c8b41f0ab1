"""How much the published figures vouch for: the part of a listing that the sample uses, and each emendation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from anovarium.records import IN_STORAGE, TIME_LIMIT, Audit, Coverage, Progress, Trial
from programs.framework import catalog
from programs.framework.emendations import Emendation
from programs.framework.exhibit import Exhibit, ExhibitInput, MachineExhibit, Region
from programs.framework.result import Figure
from simulators.errors import InputError
from simulators.job import Job
from simulators.probe import READ, Probe
from simulators.prose import runs
from simulators.source_map import SourceMap

RUNAWAY = 4  # a trial is stopped at this many times the instructions that the sample needs
NO_LISTING = (
    "This exhibit has no listing: numpy makes its figures from the data. There is no coverage to measure, "
    "and no instruction to put back."
)
NOT_PUBLISHED = "The exhibit has no published output, so nothing can confirm any reading."
RECONSTRUCTED = (
    "Part of the listing is our reconstruction, written to suit the emended words. Where a word calls that part, "
    "a failure shows only that the two agree."
)


def audit(
    exhibit: catalog.ExhibitName,
    characters: bool = False,
    *,
    time_limit: float = TIME_LIMIT,
    jobs: int | None = None,
    progress: Callable[[Progress], object] = lambda _: None,
) -> Audit:
    """Measure the sample's coverage of an exhibit's listing, and put each emendation back to see what then fails.

    With `characters`, every character is also read otherwise, for as long as the time limit allows.
    """
    found = audit_exhibit(catalog.exhibit(exhibit))
    if not characters:
        return found
    from anovarium.api.mend import pins

    return replace(found, characters=pins(exhibit, time_limit, jobs, progress))


def audit_exhibit(exhibit: Exhibit) -> Audit:
    figures = exhibit.verify().figures
    has_page = any(figure.published and figure.label != "checksum" for figure in figures)
    coverage, use = _coverage(exhibit) if isinstance(exhibit, MachineExhibit) else ([], _Use(set(), set(), 0))
    trials = [_trial(exhibit, emendation, use) for emendation in exhibit.emendations()]
    manifest = exhibit.manifest
    notes = [NO_LISTING] if manifest.machine is None else []
    if any(part.role == "listing" and part.standing == "reconstructed" for part in manifest.parts):
        notes.append(RECONSTRUCTED)
    if not has_page:
        notes.append(NOT_PUBLISHED)
    return Audit(
        manifest.name, manifest.machine, len(figures), _failed(figures), coverage, trials, notes, manifest.title
    )


class _Use(NamedTuple):
    executed: set[int]
    read: set[int]
    instructions: int

    def of(self, address: int) -> Literal["executed", "read", "unreached"]:
        return "executed" if address in self.executed else "read" if address in self.read else "unreached"


def _failed(figures: Iterable[Figure]) -> list[Figure]:
    return [figure for figure in figures if figure.status == "failed"]


def _trial(exhibit: Exhibit, emendation: Emendation, use: _Use) -> Trial:
    used = None if emendation.address is None else use.of(emendation.address)
    listing = exhibit.unemended(emendation)
    if listing is None and (files := exhibit.unemended_data(emendation)):
        exhibit = exhibit.with_files(files)
        listing = exhibit.listing()
    if listing is None or not isinstance(exhibit, MachineExhibit):
        return Trial(emendation, "untried", [], used, "")
    try:
        job = exhibit.start(inputs := exhibit.prepare(listing=listing))
    except InputError as error:
        failed = _failed(exhibit.figures(listing))
        cause = str(error).partition("\n")[0]
        return Trial(emendation, "needed" if failed else "unconfirmed", failed, used, f"It is refused: {cause}")
    outcome = job.run(RUNAWAY * use.instructions)
    stop = {"done": "", "limit": f"It runs away: there is no end after {job.machine.instructions:,} instructions."}
    failed = _failed(exhibit.figures(listing))
    if not failed and len(exhibit.published_runs) == 1:  # no figure differs, but a heading may
        failed = _failed(exhibit.compare(inputs, job))
    return Trial(
        emendation, "needed" if failed else "unconfirmed", failed, used, stop.get(outcome.ending, outcome.message)
    )


def _coverage(exhibit: MachineExhibit) -> tuple[list[Coverage], _Use]:
    inputs = exhibit.prepare()
    job = exhibit.start(inputs)
    probe = Probe(job.machine.address_limit, profile=True)
    job.run(probe=probe)
    executed = {address for address, times in enumerate(probe.executed) if times}
    if job.source:
        return list(_statements(job.source, executed)), _Use(executed, set(), job.machine.instructions)
    regions = [region for region in exhibit.regions(inputs.listing) if region.name in inputs.listing]
    if not regions:
        return [_executed(job, executed)], _Use(executed, set(), job.machine.instructions)
    others = {address for region in regions for address in region.addresses} - executed
    use = _Use(executed, _words_read(exhibit, inputs, others), job.machine.instructions)
    return [_words(region, use, job.machine.format_address) for region in regions], use


def _executed(job: Job, executed: set[int]) -> Coverage:
    """Count the words that were executed, where nothing says which words are the listing's."""
    machine = job.machine
    used = {address - address % machine.word_length for address in executed}
    stored = [address for part in machine.storage for address in part]
    words = [address for address in stored if address in used or machine.value_of(machine.examine(address))]
    return Coverage(IN_STORAGE, "words", len(words), len(used.intersection(words)), 0, [])


def _words_read(exhibit: MachineExhibit, inputs: ExhibitInput, addresses: set[int]) -> set[int]:
    """Find which of these words the sample reads.

    A probe reports one word of a block move, so the sample is run until it shows no more.
    """
    read: set[int] = set()
    while found := _watch(exhibit.start(inputs), addresses - read):
        read |= found
    return read


def _watch(job: Job, addresses: set[int]) -> set[int]:
    probe = Probe(job.machine.address_limit)
    for address in addresses:
        probe.marks[address] = READ
    found = set()

    def look() -> None:
        if probe.touched >= 0:
            found.add(probe.touched)
            probe.marks[probe.touched] = 0

    job.run(probe=probe, look=look)
    return found


def _words(region: Region, use: _Use, written: Callable[[int], str]) -> Coverage:
    uses = [use.of(address) for address in region.addresses]
    unreached = [address for address in region.addresses if use.of(address) == "unreached"]
    prefix, origin = region.origin
    gaps = runs(address - origin for address in unreached)
    ranges = [prefix + written(run[0]) + (f"-{written(run[-1])}" if len(run) > 1 else "") for run in gaps]
    return Coverage(region.name, "words", len(uses), uses.count("executed"), uses.count("read"), ranges)


def _statements(source: SourceMap, executed: set[int]) -> Iterator[Coverage]:
    """Count the statements that were executed in each program unit.

    END is not counted, nor a statement that is compiled to nothing, as CONTINUE may be.
    """
    compiled = [each for each in source.statements if each.addresses and each.text.replace(" ", "") != "END"]
    for unit in dict.fromkeys(statement.unit for statement in compiled):
        own = [statement for statement in compiled if statement.unit == unit]
        missed = [f"{each.number:04} {each.text.strip()}" for each in own if executed.isdisjoint(each.addresses)]
        yield Coverage(unit, "statements", len(own), len(own) - len(missed), 0, missed)
