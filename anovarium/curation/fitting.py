"""Find how a program was run, where the curator has not said: try settings until the published output comes out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from programs.framework.folders.exhibit import FolderExhibit
from programs.framework.result import Result
from simulators import catalog as machines
from simulators.errors import InputError

TRIAL_LIMIT = 3_000_000  # instructions, for each setting that is tried
FIRST_LIMIT = 20_000_000  # for the run with the curator's own settings
MOST_RESTARTS = 40
ROUNDS = 3  # of settings, one on top of another

Job = Mapping[str, Any]  # the manifest's table of that name


class Trial(NamedTuple):
    """A run of the sample under some settings."""

    job: Job
    result: Result | None  # None if it could not be started
    refusal: str = ""
    agreeing: int = 0  # lines of the published output, in any spacing
    differing: int = 0

    @property
    def fits(self) -> bool:
        return self.agreeing > 0 and self.differing == 0

    @property
    def merit(self) -> tuple[bool, int, int]:
        return self.result is not None, self.agreeing, -self.differing if self.agreeing else 0


def fitted(kind: str, job: Job, exhibit_with: Callable[[Job], FolderExhibit]) -> Trial:
    """Try the curator's settings, and others on top of them if the published output does not come out.

    A setting could hide a misread character, so it is kept only if all the output then comes out, or if without it
    the job does not start or gives not one published line.
    """
    first = best = _trial(job, exhibit_with, FIRST_LIMIT)
    has_published = any(page.lines for page in exhibit_with(job).definition.published)
    for _ in range(ROUNDS):
        if best.fits or (best.result and not has_published):
            return best
        before = best
        for change in _changes(kind, before.job, exhibit_with):
            trial = _trial({**before.job, **change}, exhibit_with, TRIAL_LIMIT)
            if trial.fits:
                return trial
            best = max(best, trial, key=lambda each: each.merit)
        if best is before:
            break
    return first if first.agreeing and first.agreeing >= first.differing else best


def _changes(kind: str, job: Job, exhibit_with: Callable[[Job], FolderExhibit]) -> Iterator[Job]:
    """Give the settings that the machine's users most often needed, but for any that has been made."""
    starter = machines.starter(kind)
    changes = list(starter.usual_changes)
    if any(option.name == "restarts" for option in starter.options):
        changes += [{"restarts": count} for count in _restarts(job, exhibit_with)]
    has_sample = bool(exhibit_with(job).manifest.files("sample"))
    for change in changes:
        if not change.keys() & job.keys() and (has_sample or "data_as" not in change):
            yield change


def _restarts(job: Job, exhibit_with: Callable[[Job], FolderExhibit]) -> range:
    """Give the numbers of restarts that are worth trying, which is no more than the program has stops."""
    result = _trial({**job, "restarts": MOST_RESTARTS}, exhibit_with, TRIAL_LIMIT).result
    return range(1, min(MOST_RESTARTS, len(result.log)) + 1) if result else range(0)


def _trial(job: Job, exhibit_with: Callable[[Job], FolderExhibit], limit: int) -> Trial:
    try:
        exhibit = exhibit_with(job)
        started = exhibit.start(exhibit.prepare())
    except InputError as error:
        return Trial(job, None, str(error))
    result = Result.of_job(started, started.run(min(limit, started.limit)))
    pages = [replace(page, any_spacing=True) for page in exhibit.definition.published]
    statuses = [figure.status for page in pages for figure in page.figures(result)]
    return Trial(job, result, "", len(statuses) - statuses.count("failed"), statuses.count("failed"))
