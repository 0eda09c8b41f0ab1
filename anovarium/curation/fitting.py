"""Find how a program was run, where the curator has not said: try settings until the published output comes out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.result import Figure, Result
from simulators import catalog as machines
from simulators.errors import InputError

FIRST_LIMIT = 20_000_000  # instructions, for the run with the curator's own settings
TRIAL_LIMIT = 3_000_000  # for each other setting
SPARE_LINES = 2000  # of output beyond the published, after which such a setting is given up
MOST_RESTARTS = 40
ROUNDS = 3  # of settings, one on top of another
NEAR, FAR = 0.7, 0.4  # of closeness to the published output
PASSING_STOPS = {"restarts", "programmed"}  # a misread word may stop the machine, and these would go on from it

JobTable = Mapping[str, Any]  # the manifest's [job]


class Trial(NamedTuple):
    """A run of the sample under some settings."""

    job: JobTable
    result: Result | None  # None if it could not be started
    refusal: str = ""
    agreeing: int = 0  # lines of the published output, in any spacing
    closeness: float = 0.0  # from 0 to 1, which is reached only if the output is the published output

    @property
    def loads(self) -> bool:
        return self.result is not None and self.result.ending != "bad-input"

    @property
    def instructions(self) -> int:
        return self.result.machine.instructions if self.result and self.result.machine else 0

    def improves_on(self, first: Trial) -> bool:
        """Say whether to keep settings that do not make all the output right. One could hide a misread character."""
        if (self.job.keys() - first.job.keys()) & PASSING_STOPS:
            return False
        if self.closeness >= NEAR:
            return first.closeness < FAR or self.instructions == first.instructions
        return not first.loads and self.result is not None and self.result.ending == "done"


def fitted(kind: str, job: JobTable, exhibit_with: Callable[[JobTable], FolderExhibit]) -> Trial:
    """Try the curator's settings, and others on top of them if the job does not load or give the published output."""
    first = best = _trial(job, exhibit_with, FIRST_LIMIT)
    exhibit = exhibit_with(job)
    lines = sum(len(page.lines) for page in exhibit.definition.published)
    if first.closeness == 1 or (first.loads and not lines) or first.instructions >= FIRST_LIMIT:
        return first
    for _ in range(ROUNDS):
        before = best
        for change in _changes(kind, before.job, exhibit_with):
            if change.keys() & before.job.keys() or ("data_as" in change and not exhibit.manifest.files("sample")):
                continue
            trial = _trial({**before.job, **change}, exhibit_with, TRIAL_LIMIT, lines + SPARE_LINES)
            if trial.closeness == 1:
                return trial
            if best.closeness < NEAR or trial.instructions == best.instructions:
                best = max(best, trial, key=lambda each: (each.loads, each.closeness))
        if best is before:
            break
    return best if best.improves_on(first) else first


def _changes(kind: str, job: JobTable, exhibit_with: Callable[[JobTable], FolderExhibit]) -> Iterator[JobTable]:
    """Give the settings that programs often need, and as many restarts as this one has stops."""
    starter = machines.starter(kind)
    yield from starter.usual_changes
    if any(option.name == "restarts" for option in starter.options):
        result = _trial({**job, "restarts": MOST_RESTARTS}, exhibit_with, TRIAL_LIMIT, SPARE_LINES).result
        stops = len(result.log) if result else 0
        yield from ({"restarts": count} for count in range(1, min(stops, MOST_RESTARTS) + 1))


def _trial(
    job: JobTable, exhibit_with: Callable[[JobTable], FolderExhibit], limit: int, max_lines: int | None = None
) -> Trial:
    try:
        exhibit = exhibit_with(job)
        started = exhibit.start(exhibit.prepare())
    except InputError as error:
        return Trial(job, None, str(error))
    started.max_lines = max_lines or started.max_lines
    result = Result.of_job(started, started.run(min(limit, started.limit)))
    pages = [replace(page, any_spacing=True) for page in exhibit.definition.published]
    figures = [figure for page in pages for figure in page.figures(result)]
    agreeing = sum(figure.status != "failed" for figure in figures)
    return Trial(job, result, "", agreeing, sum(map(_closeness, figures)) / max(len(figures), 1))


def _closeness(figure: Figure) -> float:
    """Give 1 for a line that agrees, and less than that for the share of its characters that do."""
    if figure.status != "failed":
        return 1.0
    old, new = ("".join(text.split()) for text in (figure.published, figure.computed))
    return sum(a == b for a, b in zip(old, new, strict=False)) / (max(len(old), len(new)) + 1)
