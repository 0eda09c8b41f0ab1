"""Match the lines of a printed table to the terms of a formula.

A line is matched by its name. Its figures have a say only in telling one error line from another.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import mul

from analysis.designs.model.formula import Names
from analysis.errors import DataError
from analysis.linear import RESIDUAL, Line
from analysis.printed.lines import PrintedLine
from analysis.printed.names import TREATMENTS, VARIETIES, Source, column_named, is_layout, key, parse_source, words
from analysis.printed.squares import MEAN, TOTAL, Kind, Meaning, Squares
from analysis.prose import listed
from analysis.tables.roles import folded

ERRORS = {"error", "err", "residual", "resid", "residue", "erreur", "erro", "fehler", "residuo"}
# These mean the error only in a table that has no other.
REMAINDERS = {"remainder", "discrepance", "discrepancy", "deviation", "deviationfromregression", "rest", "res"}
TOTALS = {"total", "tot", "grandtotal", "correctedtotal", "totalcorrected", "ctotal", "adjustedtotal", "sum", "gesamt"}
MEANS = {"mean", "correctionfactor", "correctionterm", "correction", "correctionmean", "cf"}
GROUPS = {*TREATMENTS, "treatmentcombination", "group", "class", "sample", "cell", "subclass", "between", "among"}
GUESS = 10  # the rank of a match that rests on there being nothing else that the line could mean

_STRATA = ({"a", "1", "i", "whole", "main", "experimental"}, {"b", "2", "ii", "sub", "split"}, {"c", "3", "iii"})


class Matcher:
    def __init__(self, squares: Squares) -> None:
        self.squares, self.layout = squares, squares.layout
        self.columns = list(dict.fromkeys(column for names in self.layout.columns.values() for column in names))
        self.aliases: dict[str, str] = {}

    def match(self, lines: Sequence[PrintedLine], given: Mapping[str, str]) -> None:
        """Set the meaning of each line that has one. `given` has the user's own matches, by source."""
        rest = self._match_given(lines, given)
        for line in rest:
            line.meaning = Meaning(self._closing(line))
        totals = [line for line in rest if line.meaning.terms == (TOTAL,)]
        for line in totals[:-1]:  # an earlier one may close a part of the table
            if _unlike(line, self.squares.closing[TOTAL]):
                line.meaning = Meaning(())
        errors = [line for line in rest if not line.meaning.terms and self._is_error(line.source)]
        rest = [line for line in rest if not line.meaning.terms and line not in errors]
        for _ in range(2):  # the second turn knows what the first has learnt of the table's own names
            self._learn(lines)
            self._match_named([line for line in rest if not line.meaning.terms], lines)
        if not errors and not any(RESIDUAL in line.meaning.terms for line in lines):
            errors = [line for line in rest if not line.meaning.terms and key(line.source) in REMAINDERS][-1:]
        self._match_errors(errors, lines)
        self._match_subtotals(lines, rest)

    def _match_given(self, lines: Sequence[PrintedLine], given: Mapping[str, str]) -> list[PrintedLine]:
        for source, terms in given.items():
            named = [line for line in lines if folded(line.source) == folded(source)]
            if not named:
                sources = listed([line.source for line in lines])
                raise DataError(f"--source {source}: the printed table has no such line; its lines are: {sources}")
            for line in named:
                names = tuple(dict.fromkeys(map(self._spelt, terms.split("+"))))
                line.meaning = Meaning(names, parse_source(source).adjustment)
        return [line for line in lines if not line.meaning.terms]

    def _spelt(self, text: str) -> str:
        """The term that the user typed, whose columns may come in any order."""
        wanted = {folded(part.strip(" `")) for part in text.split(":")}
        known = {name: set(map(folded, columns)) for name, columns in self.layout.columns.items()}
        known |= {name: {name} for name in (RESIDUAL, TOTAL, MEAN)}
        for name, columns in known.items():
            if columns == wanted:
                return name
        if wanted <= ERRORS:
            return RESIDUAL
        raise DataError(f"--source: the formula has no term {text.strip()!r}; choose from {listed(list(known))}")

    def _closing(self, line: PrintedLine) -> Names:
        name = key(parse_source(line.source).bare)
        if name in map(key, self.columns):
            return ()
        if name in MEANS:
            return (MEAN,)
        crude = {"uncorrected", "crude", "raw"} & set(words(line.source))
        if name in TOTALS or (crude and "total" in words(line.source)):
            # A total is uncorrected if it says so, or if it has a degree of freedom for the mean and a size to suit.
            whole = self.squares.line((TOTAL, MEAN), Kind("I"))
            return (TOTAL, MEAN) if crude or (line.value("ss") and not _unlike(line, whole)) else (TOTAL,)
        return ()

    def _is_error(self, source: str) -> bool:
        return bool(ERRORS & set(words(source))) and key(source) not in map(key, self.columns)

    def _learn(self, lines: Iterable[PrintedLine]) -> None:
        """Note what the table calls each column, so that "V x N" can be read after "Varieties" and "Nitrogen"."""
        for line in lines:
            source = parse_source(line.source)
            if len(line.meaning.terms) == 1 and len(source.crossed) == 1:
                columns = self.layout.columns.get(line.meaning.terms[0], ())
                own = [column for column in columns if (column,) not in self.layout.columns.values()] or columns
                if len(own) == 1:
                    self.aliases |= {key(name): own[0] for name in (source.crossed[0], source.abbreviation) if name}

    def _match_named(self, waiting: Sequence[PrintedLine], lines: Sequence[PrintedLine]) -> None:
        """Give each term to the line with the best claim to it. Another has it too only if it has the same name."""
        claims = []
        for line in waiting:
            source = parse_source(line.source)
            if found := self._named(source):
                claims.append((found[0], line, Meaning(found[1], source.adjustment)))
        for _, line, meaning in sorted(claims, key=lambda claim: claim[0]):
            if len(meaning.terms) > 1 and key(parse_source(line.source).bare) in GROUPS:
                meaning = meaning._replace(terms=self._remaining(meaning.terms, lines))
            rivals = [other for other in lines if other.meaning == meaning]
            if all(key(other.source) == key(line.source) for other in rivals):
                line.meaning = meaning

    def _remaining(self, treatments: Names, lines: Sequence[PrintedLine]) -> Names:
        """Beside "Varieties", "Treatments" is the one factor that is left. Otherwise it is all of them together."""
        named = {line.meaning.terms for line in lines}
        left = tuple(name for name in treatments if len(self.layout.columns[name]) == 1 and (name,) not in named)
        return left if len(left) == 1 else treatments

    def _named(self, source: Source) -> tuple[int, Names] | None:
        for name in self.layout.terms:
            if folded(name) == folded(source.bare):
                return 0, (name,)
        outer = self._columns(source.outer)
        parts = source.crossed
        if found := self._columns(parts):
            rank, columns = found
            if name := (outer and self._term(columns | outer[1])) or self._term(columns):
                return rank, (name,)
            if len(columns) > 1 and self._single_plots(columns):
                return rank, (RESIDUAL,)
        elif len(parts) == 1:
            # "VN", and "Variety-nitrogen interaction"
            joined = list(parts[0].strip()) if re.fullmatch(r"\s*[A-Z]{2,5}\s*", parts[0]) else parts[0].split("-")
            if len(joined) > 1 and (found := self._columns(joined)) and (name := self._term(found[1])):
                return found[0], (name,)
        terms = self._within(source, outer[1] if outer else set()) if not found else ()
        terms = terms or self._collective(source)
        return (GUESS, terms) if terms else None

    def _columns(self, phrases: Sequence[str]) -> tuple[int, set[str]] | None:
        """The columns of some phrases, if each names one of its own; and the rank of the weakest evidence."""
        unknown = len(phrases) == 1 and key(phrases[0]) not in (*map(key, self.columns), *self.aliases)
        if unknown and ("interaction" in words(phrases[0]) or re.fullmatch(r"\s*[A-Z]{2}\s*", phrases[0])):
            return None  # it may be two columns run together
        found = [each for phrase in phrases if (each := column_named(phrase, self.columns, self.aliases))]
        columns = {column for _, column in found}
        return (max(rank for rank, _ in found), columns) if found and len(columns) == len(phrases) else None

    def _term(self, columns: set[str]) -> str:
        """The term of these columns, with any others in which they are nested."""
        holders = {name: set(own) for name, own in self.layout.columns.items() if columns <= set(own)}
        return next((name for name, own in holders.items() if all(own <= other for other in holders.values())), "")

    def _single_plots(self, columns: set[str]) -> bool:
        """Whether the columns cross to give single plots, so that their interaction is the error."""
        terms = [self.layout.terms[name] for column in columns if (name := self._term({column}))]
        return columns == set(self.columns) - self.layout.covariates and (
            not terms or reduce(mul, terms).size == self.squares.whole.count
        )

    def _within(self, source: Source, outer: set[str]) -> Names:
        """Read "Within sires" as all that lies inside them, and "Calves within dams" as the residual."""
        if "within" not in words(source.bare):
            return ()
        name = self._term(outer) if outer else ""
        inner = [other for other in self.layout.order if name in self.layout.margins[other]]
        if not inner:
            return (RESIDUAL,)
        return tuple(inner[:1]) if source.crossed else (*inner, RESIDUAL)

    def _collective(self, source: Source) -> Names:
        """Read the names that fit any design, such as "Treatments" for all the factors that are not blocks."""
        name, columns, covariates = key(source.bare), self.layout.columns, self.layout.covariates
        fixed = [term for term in self.layout.order if term not in self.layout.random]
        slopes = [term for term in fixed if covariates & set(columns[term])]
        factors = [term for term in fixed or self.layout.order if term not in slopes]
        treatments = [term for term in factors if not any(map(is_layout, columns[term]))]
        if name in ("model", "correctedmodel"):
            return self.layout.order
        if name in ("regression", "covariate", "covariance"):
            return tuple(slopes)
        if name == "interaction":
            return tuple(term for term in factors if len(columns[term]) > 1)
        if name in GROUPS or (name in VARIETIES and len(treatments) == 1):
            return tuple(treatments or factors[:1] if len(factors) == 1 else treatments)
        return ()

    def _match_errors(self, errors: Sequence[PrintedLine], lines: Sequence[PrintedLine]) -> None:
        """Share out the residual and the terms that no line has named. By default the last error is the residual."""
        named = {line.meaning.terms[0] for line in lines if len(line.meaning.terms) == 1}
        free = [
            name
            for name in self.layout.order
            if name in self.layout.random or (len(errors) > 1 and any(map(is_layout, self.layout.columns[name])))
        ]
        free = [name for name in (*free, RESIDUAL) if name not in named]
        strata = [_stratum(line.source) for line in errors]
        if None not in strata:
            errors = [line for _, line in sorted(zip(strata, errors, strict=True), key=lambda pair: pair[0] or 0)]
        usual = dict(zip(range(len(errors) - 1, -1, -1), reversed(free), strict=False))
        kind = Kind("I", self.layout.order)
        costs = [
            (_unlike(line, self.squares.line((name,), kind)) + (0 if usual.get(at) == name else 0.6), at, name)
            for at, line in enumerate(errors)
            for name in free
        ]
        for _, at, name in sorted(costs):
            if name in free and not errors[at].meaning.terms:
                errors[at].meaning = Meaning((name,))
                free.remove(name)

    def _match_subtotals(self, lines: Sequence[PrintedLine], rest: Sequence[PrintedLine]) -> None:
        """Take "Total of whole plots" for the sum of the lines above it, or of those since the last such line."""
        above: list[str] = []
        start = 0
        for line in lines:
            if above and line in rest and not line.meaning.terms and {"total", "subtotal"} & set(words(line.source)):
                sums = [tuple(part) for part in (above, above[start:]) if part]
                kind = Kind("I", self.layout.order)
                line.meaning = Meaning(min(sums, key=lambda terms: _unlike(line, self.squares.line(terms, kind))))
                start = len(above)
            above += [name for name in line.meaning.terms if name not in (TOTAL, MEAN, *above)]


def _stratum(source: str) -> int | None:
    said = set(words(source))
    return next((at for at, marks in enumerate(_STRATA) if said & marks), None)


def _unlike(line: PrintedLine, modern: Line) -> int:
    """Count the ways in which a printed line is unlike a modern one: in its degrees of freedom, and in its size."""
    sizes = [(line.value("ss"), modern.ss), (line.value("ms"), modern.ms)]
    near = [math.isclose(printed, own, rel_tol=0.02) for printed, own in sizes if printed is not None]
    return (line.value("df") not in (None, modern.df)) + bool(near and not any(near))
