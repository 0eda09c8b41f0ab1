"""Gather what a page shows of one run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from anovarium.pages import media, tables
from anovarium.pages.charts import Chart, ModernAnalyses, analysis_charts, modern_analyses, time_charts
from anovarium.pages.downloads import Download, downloads
from anovarium.pages.plan import Plan, plan_of
from anovarium.pages.profile import TimeSpent, time_spent
from anovarium.report.anova_table import AnovaTable, anova_tables
from anovarium.report.labels import file_name
from anovarium.report.run import tally, verdict_counts
from anovarium.report.story import Telling, told
from programs.framework.emendations import Emendation
from programs.framework.exhibit import Exhibit, ExhibitInput, MachineExhibit
from programs.framework.manifest import Manifest
from programs.framework.result import Result, Verification
from programs.framework.story import Story
from simulators.media.source import Source


@dataclass(frozen=True)
class PageContent:
    """What the page of one run holds. Each part is made when a template first asks for it."""

    exhibit: Exhibit
    inputs: ExhibitInput
    result: Result

    @property
    def manifest(self) -> Manifest:
        return self.exhibit.manifest

    @cached_property
    def paths(self) -> dict[str, str]:
        """The name of each of the user's files by its path, longest first."""
        sources = (self.inputs.data, *self.inputs.settings.values(), *self.result.media)
        given = {source.name for source in sources if isinstance(source, Source)}
        return {path: file_name(path) for path in sorted(given, key=lambda path: (-len(path), path))}

    @cached_property
    def settings(self) -> list[str]:
        """The options that are not at their defaults, as they would be typed."""
        return list(self._settings())

    def _settings(self) -> Iterator[str]:
        for option in self.exhibit.options:
            value = self.inputs.settings[option.name]
            if value == option.convert(None):
                continue
            if isinstance(value, Source):
                value = file_name(value.name)
            elif isinstance(value, tuple):
                value = ",".join(value)
            yield option.flag if value is True else f"{option.flag} {value}"

    @cached_property
    def has_sample_data(self) -> bool:
        return self.inputs.data.data == self.exhibit.prepare().data.data

    @cached_property
    def altered(self) -> list[str]:
        """The files of the run's listing that are not the exhibit's own, as an old archive's may not be."""
        own = self.exhibit.listing()
        return [
            name for name, source in self.inputs.listing.items() if name not in own or source.data != own[name].data
        ]

    @cached_property
    def story(self) -> Story:
        """The manifest's story, less all that is true of the sample alone if this run is of anything else."""
        story = self.manifest.story
        if self.has_sample_data and not self.settings:
            return story
        return Story(routines=story.routines, cards=tuple(layout for layout in story.cards if not layout.sample))

    @cached_property
    def names(self) -> dict[str, str]:
        return dict(self.story.names)

    @cached_property
    def telling(self) -> Telling:
        return told(self.story, self.result, self.modern.variables)

    @cached_property
    def plan(self) -> Plan | None:
        return plan_of(self.modern.variables[0], self.names) if self.modern.variables else None

    @cached_property
    def verification(self) -> Verification | None:
        """The published figures against this run's, if it is a whole run of the sample as that was published."""
        if self.has_sample_data and not self.settings and self.result.ending != "limit":
            return self.exhibit.verify(self.inputs.listing)
        return None

    @cached_property
    def published(self) -> tables.Published | None:
        if self.verification is None or not self.verification.figures:
            return None
        return tables.published(
            self.verification.figures, self.exhibit.numbers(self.inputs.listing), self.result.checks
        )

    @cached_property
    def cross_check(self) -> tables.CrossCheck:
        return tables.cross_check(self.result.checks, folded=self.published is not None)

    @cached_property
    def verdicts(self) -> dict[str, int]:
        return verdict_counts(self.result.checks)

    @property
    def tally(self) -> str:
        return tally(self.result.checks)

    @cached_property
    def anova_tables(self) -> list[AnovaTable]:
        return anova_tables(self.result.checks)

    @cached_property
    def main_tables(self) -> media.Sheet:
        """The tables that the page of an exhibit with no machine opens with."""
        return media.text_sheet("", "table", self.result.main_tables)

    @cached_property
    def input_media(self) -> list[media.Medium]:
        return media.inputs(self.exhibit, self.inputs, self.result, self.story.cards)

    @cached_property
    def programs(self) -> list[media.Medium]:
        return media.programs(self.exhibit, self.inputs)

    @cached_property
    def outputs(self) -> list[media.Medium]:
        return media.outputs(self.result, self.story.cards)

    @cached_property
    def downloads(self) -> list[Download]:
        return downloads(self.exhibit, self.inputs, self.result)

    @cached_property
    def modern(self) -> ModernAnalyses:
        return modern_analyses(self.exhibit, self.inputs)

    @cached_property
    def charts(self) -> list[tuple[str, list[Chart]]]:
        return analysis_charts(self.modern.variables, self.names)

    @cached_property
    def time_spent(self) -> TimeSpent | None:
        if not isinstance(self.exhibit, MachineExhibit) or not self.result.machine:
            return None
        return time_spent(self.exhibit, self.inputs, self.result)

    @cached_property
    def time_charts(self) -> list[Chart]:
        return time_charts(self.time_spent) if self.time_spent else []

    @cached_property
    def emendations(self) -> list[Emendation]:
        return self.exhibit.emendations()
