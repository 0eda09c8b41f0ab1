"""Judge printed figures against a table of data and a formula."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.designs.model.formula import Formula
from analysis.designs.model.terms import model_terms
from analysis.designs.residuals import plot_names
from analysis.errors import DataError
from analysis.linear import RESIDUAL
from analysis.printed.explanations import explain
from analysis.printed.figures import PrintedFigure
from analysis.printed.lines import PrintedLine, every_finding, lines_of
from analysis.printed.matching import Matcher
from analysis.printed.miscopy import miscopies
from analysis.printed.squares import Kind, Squares, filled_squares
from analysis.printed.verdicts import Trial, try_kind
from analysis.prose import listed
from analysis.tables.table import Response, Table

MOST_SUSPECTS = 4  # named in a note


class Suspect(NamedTuple):
    """An observation which, if it had another value, would account for every printed figure."""

    line: int  # of the table of data
    plot: str
    value: float  # in the data
    implied: float  # by the printed table


@dataclass(frozen=True, slots=True)
class Judgement:
    lines: list[PrintedLine]  # those that were matched, each with a finding for every figure
    unmatched: list[PrintedLine]
    types: list[str]  # of sums of squares that the table follows: several if they are the same, none if it is far off
    suspects: list[Suspect]
    notes: list[str]  # the first says which type


def judge(
    figures: Iterable[PrintedFigure],
    table: Table,
    response: Response,
    formula: Formula,
    sources: Mapping[str, str] | None = None,
    mark: str = ".",
) -> Judgement:
    """Judge each figure to its digits. `table` is read with `formula_roles`, and `mark` is the figures' decimal mark.

    `sources` gives the terms of any lines whose names do not show them, as in {"Error (a)": "block:variety"}.
    """
    model = model_terms(formula, table, response)
    squares = Squares.checked(model, response.centred[model.rows], response.origin)
    every = lines_of(figures, mark)
    Matcher(squares).match(every, sources or {})
    lines, unmatched = ([line for line in every if bool(line.meaning.terms) == side] for side in (True, False))
    if not lines:
        raise DataError(
            f"no printed line ({listed([line.source for line in every], 8)}) can be matched to a term "
            f"({listed([*squares.layout.order, RESIDUAL])}); match them with --source LINE=TERM"
        )
    trials = _trials(lines, squares, _filled(table, response, formula))
    best, suspects = trials[0], []
    for trial in _distinct(trials) if best.mismatches else ():
        if found := miscopies(trial, response.decimals):
            rows = model.rows[[each.row for each in found]]
            for row, plot, each in zip(rows.tolist(), plot_names(table, rows), found, strict=True):
                value = float(response.exact(row))
                suspects.append(Suspect(int(table.lines[row]), plot, value, float(f"{value + each.change:.13g}")))
            best = trial
            break
    types, sentence = _types(best, trials, bool(suspects))
    notes = [sentence, *_unmatched_notes(unmatched, best)]
    if suspects:
        notes.append(_suspect_note(suspects, table))
        places = listed([str(each.line) for each in suspects], MOST_SUSPECTS).replace(", ", " or ")
        for finding in every_finding(best.lines):
            if not finding.ok:
                finding.reason = f"one miscopied observation would account for it: {table.unit} {places} of the data"
    else:
        explain(best)
    if (left := len(table) - model.rows.size) and not best.kind.filled:
        notes.append(f"Rows with a missing value are left out: {left:,} of {len(table):,}.")
    return Judgement(best.lines, unmatched, types, suspects, notes)


def _filled(table: Table, response: Response, formula: Formula) -> Squares | None:
    """The sums of squares with missing plots filled in, as they were before computers."""
    if response.present.all():
        return None
    model = model_terms(formula, table, replace(response, centred=np.zeros(len(table))))
    values = response.centred[model.rows]
    return filled_squares(model, values, response.origin) if np.isnan(values).any() else None


def _trials(lines: Sequence[PrintedLine], squares: Squares, filled: Squares | None) -> list[Trial]:
    """Try each kind of sums of squares, and put the nearest first. A tie goes to the more usual."""
    layout = squares.layout
    printed = tuple(name for line in lines for name in line.meaning.terms[:1] if name in layout.terms)
    kinds = [kind for kind in layout.kinds(printed) if kind.type == "I" or squares.offers(kind)]
    trials = [try_kind(lines, squares, kind) for kind in kinds]
    if all(trial.mismatches for trial in trials):
        trials += [try_kind(lines, squares, kind) for kind in layout.other_orders() if kind not in kinds]
        if filled:
            trials.append(try_kind(lines, filled, Kind("I", filled.layout.order, filled=True)))
    return sorted(trials, key=lambda trial: trial.distance)


def _same(one: Trial, other: Trial) -> bool:
    """Whether two kinds give the same figures, as far as the table prints them."""
    pairs = zip(every_finding(one.lines), every_finding(other.lines), strict=True)
    return all(
        math.isclose(a.modern, b.modern, rel_tol=1e-9, abs_tol=1e-6 * a.printed.unit)
        or (math.isnan(a.modern) and math.isnan(b.modern))
        for a, b in pairs
    )


def _distinct(trials: Sequence[Trial]) -> list[Trial]:
    return [trial for at, trial in enumerate(trials) if not any(_same(trial, other) for other in trials[:at])]


def _types(best: Trial, trials: Sequence[Trial], accounted: bool) -> tuple[list[str], str]:
    """Say which types of sums of squares the table follows, as a list and as a sentence."""
    if all(finding.figure.quantity == "df" for finding in every_finding(best.lines)):
        return [], "The table has only degrees of freedom, which do not show its type of sums of squares."
    alike = {trial.kind.type for trial in trials if _same(trial, best)}
    types: list[str] = [name for name in ("I", "II", "III") if name in alike]
    if len(types) == 3:
        return types, "Sums of squares of Type I, Type II and Type III are the same for these lines."
    named = " and ".join(f"Type {name}" for name in types) + " sums of squares"
    if len(types) > 1:
        named += ", which are the same for these lines"
    elif best.kind.type == "I":
        named += f" (sequential), in the order {', '.join(best.kind.order)}"
    if best.kind.filled:
        named += ", with the missing plots filled in by least squares; that overstates the treatments' line"
    # Only the figures on which the kinds differ are evidence for one of them.
    others = [every_finding(trial.lines) for trial in trials if not _same(trial, best)]
    telling = [
        finding.ok and not all(other[at].ok for other in others) for at, finding in enumerate(every_finding(best.lines))
    ]
    if accounted or not best.mismatches or any(telling):
        return types, f"The table follows {named}."
    return [], f"No type of sums of squares fits the table. It is judged by the nearest: {named}."


def _unmatched_notes(unmatched: Sequence[PrintedLine], best: Trial) -> Iterator[str]:
    named = {line.meaning.terms for line in best.lines}
    free = [name for name in (*best.squares.layout.order, RESIDUAL) if (name,) not in named]
    residual = next((line for line in best.lines if line.meaning.terms == (RESIDUAL,)), None)
    for line in unmatched:
        note = f"The line {line.source!r} is unmatched: it names no term of the formula, and is not checked."
        size = next((line.findings[each] for each in ("ss", "ms") if each in line.findings), None)
        for name in free:
            if size and size.printed.agrees(getattr(best.squares.line((name,), best.kind), size.figure.quantity)):
                note += f' Its figures are like those of {name}; if it is that, give --source "{line.source}={name}".'
                break
        if residual and (df := line.value("df")) and df + (residual.value("df") or 0) == residual.modern.df:
            note += f" Its d.f. and those of {residual.source!r} make up the residual's, so the formula lacks a term."
        yield note
    if absent := [name for name in free if not any(name in terms for terms in named)]:
        yield f"The table has no line for {listed(absent)}."


def _suspect_note(suspects: Sequence[Suspect], table: Table) -> str:
    cases = [
        f"{table.unit} {each.line} ({each.plot}) were {each.implied:.13g} and not {each.value:.13g}"
        for each in suspects[:MOST_SUSPECTS]
    ]
    more = " Other rows would do as well." if len(suspects) > MOST_SUSPECTS else ""
    return f"One miscopied observation would account for every line: all agree if {', or if '.join(cases)}.{more}"
