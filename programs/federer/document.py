"""The report's tables for one response, as figures to verify and as a page to read."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from analysis.designs.augmented.trial import Trial
from analysis.errors import DataError
from programs.federer.gauss import fits_the_program
from programs.federer.glm import glm_grids
from programs.federer.grids import Grid, listing
from programs.federer.mixed import ProcMixed
from programs.federer.worked import Worked, totals
from programs.framework.analytic import Computed, fixed

MOST_ENTRIES = 500  # the report's programs invert matrices with a row for each
TITLES = {
    "1": "Table 1. Totals",
    "2": "Table 2. Analyses of variance",
    "section 3": "Section 3. Variances, and checks with interblock information",
    "A1": "Table A1. The GAUSS program",
    "A2": "Table A2. PROC GLM",
    "A3": "Table A3. PROC GLM on the checks alone",
    "A4": "Table A4. PROC GLM, for the errors of the means",
    "A5": "Table A5. PROC MIXED",
    "A6": "Table A6. PROC MIXED, stopped after one iteration",
    "A7": "Table A7. PROC MIXED without bounds",
}


class Document:
    """The report's `tables` that a trial allows. `notes` say why any is absent, and which figures are unsound."""

    def __init__(self, trial: Trial) -> None:
        if trial.entry.size > MOST_ENTRIES:
            raise DataError(
                f"{trial.table.name}: there are {trial.entry.size:,} entries, and the report's programs are run for "
                f"at most {MOST_ENTRIES}; `anovarium analyze augmented` takes any number"
            )
        self.notes: list[str] = []
        self.tables: dict[str, list[Grid]] = {"1": [listing("Totals", totals(trial))]}
        self._add_worked(trial)
        self.tables |= {"A2": list(glm_grids(trial, False)), "A3": list(glm_grids(trial, True))}
        self.tables["A4"] = self.tables["A2"]
        self._add_mixed(trial)

    def figures(self) -> dict[tuple[str, str], Computed]:
        return {
            (table, label): figure
            for table, grids in self.tables.items()
            for grid in grids
            for label, figure in grid.figures()
        }

    def main_table(self) -> Iterator[str]:
        """Lay out the report's own analyses of variance or, where the trial does not allow them, that of PROC GLM."""
        table, grids = ("2", self.tables["2"]) if "2" in self.tables else ("A2", self.tables["A2"][:1])
        yield TITLES[table]
        for grid in grids:
            yield from ("", *grid.lines())

    def page(self) -> Iterator[str]:
        """Lay out every table. A grid that has been shown already is not shown again."""
        first: dict[tuple[str, ...], str] = {}
        for table, grids in self.tables.items():
            if first:
                yield ""
            yield from (TITLES[table], "=" * len(TITLES[table]))
            shown = [tuple(grid.lines()) for grid in grids]
            if repeated := dict.fromkeys(first[lines] for lines in shown if lines in first):
                yield f"What is the same as in table {' or '.join(repeated)} is not repeated."
            for lines in shown:
                if lines not in first:
                    first[lines] = table
                    yield from ("", *lines)

    def _add_worked(self, trial: Trial) -> None:
        try:
            worked = Worked(trial) if fits_the_program(trial) else None
            if worked:
                tables = {"2": worked.table_2(), "section 3": worked.section_3(), "A1": worked.table_a1()}
                self.tables |= {table: list(grids) for table, grids in tables.items()}
        except np.linalg.LinAlgError:
            self.notes.append("Tables 2 and A1 and section 3 are left out: the GAUSS equations are singular here.")
            return
        if worked is None:
            self.notes.append(
                "Tables 2 and A1 and section 3 are left out. The GAUSS program needs connected incomplete blocks "
                "within replicates, every check once in each replicate, every new entry once, and some error."
            )
        else:
            self.notes += _unsound(self.figures(), worked.recoverable)

    def _add_mixed(self, trial: Trial) -> None:
        try:
            sas = ProcMixed(trial)
            for table, grids in (("A5", sas.converged), ("A6", sas.one_iteration), ("A7", sas.unbounded)):
                self.tables[table] = list(grids())
        except DataError as error:
            absent = ", ".join(table for table in ("A5", "A6", "A7") if table not in self.tables)
            self.notes.append(f"The mixed model fails here, which leaves out {absent}: {error}.")
        if "A5" in self.tables:
            self.notes += sas.bounded.components.notes
            self.notes.append(
                "Table A6 repeats the predictions of A5, as the report does; its sound columns are those of iteration "
                "1. In A5 a prediction of zero is the mean of the new entries, not a check's level as section 6 says: "
                "add it to their LS mean, and compare that with the checks'. The z tests of variances are poor and the "
                "d.f. are by containment; `anovarium analyze augmented` gives likelihood ratios and Satterthwaite's."
            )


def _unsound(figures: dict[tuple[str, str], Computed], recoverable: bool) -> Iterator[str]:
    def pair(table: str, label: str) -> str:
        value, sound, *_ = figures[table, label]
        assert sound is not None
        return f"is {fixed(float(value), 4)} and should be {fixed(sound, 4)}"

    yield (
        f"Unsound sum of squares: that of the new entries {pair('A1', 'new SS (nss)')}. The device that makes the "
        "checks sum to zero leaves a term in it, so that it changes when a constant is added to every new entry. Check "
        f"vs new, found as a remainder, {pair('2', 'check vs new eliminating block and replicate: SS')}. The variance "
        f"of the new entries, whose coefficient is also taken as 1, {pair('section 3', 'ANOVA variance: new')}."
    )
    if not recoverable:
        yield "No information is recovered in table A1: that needs four ANOVA variances above zero at four decimals."
        return
    gap = max(
        abs(float(figure.value) - figure.modern)
        for (_, label), figure in figures.items()
        if label.startswith("recovered new effect") and figure.modern is not None
    )
    yield (
        f"Unsound recovery: the effects nrbc are not best linear unbiased predictions, and are up to {gap:.2g} from "
        "those at the same variances. Their equations leave out which blocks lie in which replicate, mix totals with "
        "and without replicate effects, take the mean as known, and shrink the new entries towards the checks."
    )
