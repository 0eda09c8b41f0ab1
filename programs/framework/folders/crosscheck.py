"""The figures that a manifest's rules have read, judged against its table and formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from analysis.designs.model.formula import parse_formula
from analysis.designs.model.terms import formula_roles
from analysis.errors import DataError
from analysis.printed.figures import PrintedFigure
from analysis.printed.judging import judge
from programs.framework.checks import Check
from programs.framework.folders.rules import CrossCheck, OutputFigure
from programs.framework.printed_checks import checks_of
from programs.framework.table_options import load_table, table_notes
from simulators.media.toml_entries import Entry

CURATORS = "within the curator's tolerance, which the manifest states, and which is not derived from the arithmetic"
_STATED = "within the stated tolerance"


class Judge:
    """A manifest's `[check]`, with its formula and table read."""

    def __init__(self, stated: CrossCheck) -> None:
        self.stated = stated
        with _blamed(stated.entry.at("formula")):
            self.formula = parse_formula(stated.formula)
            roles = formula_roles(self.formula, stated.factors, stated.settings["response"])
        with _blamed(stated.entry.at("table")):
            self.table = load_table(stated.table, {**stated.settings, **roles._asdict()})
        if len(self.table.responses) > 1:
            raise stated.entry.at("formula").fault("the check takes one response, and several are named")
        (self.response,) = self.table.responses.values()

    @cached_property
    def notes(self) -> list[str]:
        """Say what the check rests on."""
        stated = self.stated
        allowed = [f"{quantity} {amount:g}" for quantity, amount in stated.tolerance.items()]
        allowed += [f"{quantity} {share:g} of its size" for quantity, share in stated.relative_tolerance.items()]
        notes = [f"The figures were checked against {stated.table.name}, by the formula {stated.formula}."]
        if allowed:
            notes.append(f"The tolerances are the curator's, and are not derived: {', '.join(allowed)}.")
        return [*notes, *table_notes(self.table)]

    def checks(self, figures: Sequence[OutputFigure]) -> list[Check]:
        """Judge the figures. One that cannot be judged is a mismatch, so that none is passed over."""
        name = self.response.name
        printed = [PrintedFigure(*each[:3], self._tolerance(each), each.line) for each in figures]
        terms = {line: term for line, term in self.stated.terms.items() if any(line == each.source for each in figures)}
        try:
            judgement = judge(printed, self.table, self.response, self.formula, terms)
        except DataError as error:
            reason = str(error).replace("--source LINE=TERM", "`terms` under [check]")
            return [_unjudged(name, figure, reason) for figure in figures]
        checks = [
            check._replace(reason=CURATORS) if check.reason == _STATED else check
            for check in checks_of(judgement, name)
        ]
        unmatched = {line.source for line in judgement.unmatched}
        reason = "the line names no term of the formula; match it with `terms` under [check]"
        return [*checks, *(_unjudged(name, figure, reason) for figure in figures if figure.source in unmatched)]

    def _tolerance(self, figure: OutputFigure) -> float | None:
        amount = self.stated.tolerance.get(figure.quantity, 0.0)
        share = self.stated.relative_tolerance.get(figure.quantity, 0.0)
        return max(amount, share * abs(float(figure.text))) or None


def _unjudged(variable: str, figure: OutputFigure, reason: str) -> Check:
    return Check(
        variable, figure.source, figure.quantity, float(figure.text), None, None, "mismatch", reason, figure.text
    )


@contextmanager
def _blamed(entry: Entry) -> Iterator[None]:
    try:
        yield
    except DataError as error:
        raise entry.fault(str(error)) from None
