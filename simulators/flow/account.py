"""The account of a figure, as plain JSON data: its inputs, its steps, and where its digits went."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from simulators.flow import kinds, wording
from simulators.flow.circles import circles
from simulators.flow.exactness import CANCELLATION, CAUSES, Loss, Reworking
from simulators.flow.fields import simplify
from simulators.flow.floating import number_of
from simulators.flow.folding import Folding, Step
from simulators.flow.graph import ALL
from simulators.flow.scales import scales_of
from simulators.flow.slicing import wanted_units
from simulators.flow.spelling import number_spelt
from simulators.flow.tracing import Figure, Spot, Tracing, statement_numbers
from simulators.job import Job

Account: TypeAlias = dict[str, Any]

MAX_LOSSES = 8
MAX_CANCELLATIONS = 2
MAX_CONSTANTS = 1000
_MADE_GOOD = 1e-4  # two costs that are opposite to within this are one loss and its correction
_NOISE = 1e-12  # of the greatest cost: a smaller one is what is left of costs that cancel


class Accountant:
    """Works out one figure. `in_table` turns a place in a punched deck or tape into one in the user's table."""

    def __init__(
        self, job: Job, tracing: Tracing, figure: Figure, text: str, in_table: Callable[[Spot], Spot | None] | None
    ) -> None:
        self._job, self._tracing, self._figure, self._text, self._in_table = job, tracing, figure, text, in_table
        self._graph = graph = tracing.recorder.graph
        self._statements = statement_numbers(job)
        simplify(graph)
        self._wanted = wanted_units(graph, list(figure.roots), False)

    def account(self) -> Account:
        inputs, listed = self._inputs()
        account: Account = {"inputs": inputs, "constants": [], "listing": listed, "steps": []}
        account |= {"value": None, "exact": None, "error": None, "losses": [], "notes": []}
        root, scale = self._number()
        if not root:
            return account
        graph = self._graph
        reworking = Reworking(graph, self._wanted, root)
        folding = Folding(reworking, self._statements, self._tracing.fractional)
        self._scales = scales_of(reworking, scale) if self._tracing.fractional else None
        groups = [[step] for step in range(len(folding.steps))] if self._job.source else circles(folding.steps)
        groups.sort(key=lambda group: max(folding.steps[at].node for at in group))
        numbers = {at: number for number, group in enumerate(groups, 1) for at in group}
        account["steps"] = [
            self._step([folding.steps[at] for at in group], number, numbers, root)
            for number, group in enumerate(groups, 1)
        ]
        constants = sorted({node for step in folding.steps for node in step.constants})
        account["constants"] = list(self._constants(constants[:MAX_CONSTANTS]))
        value = self._value(root, self._figure.form)
        factor = self._scales[root] if self._scales else 1.0
        if value is not None and (factor or not reworking.errors[root]):
            error = float(f"{-reworking.errors[root] * factor:.12g}") + 0.0
            account["value"] = value
            if math.isfinite(error):
                account["exact"], account["error"] = value - error if error else value, error
            account["losses"] = self._losses(reworking.losses(), factor, folding, numbers)
        if reworking.partial:
            account["notes"].append(wording.PARTIAL)
        return account

    # Inputs

    def _inputs(self) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
        """List the lines of the data that reach the figure, and those of the listing."""
        graph, recorder = self._graph, self._tracing.recorder
        wanted = self._wanted
        if recorder.control:
            last = self._figure.instruction
            tested = [(node, ALL) for node in set(map(int, recorder.tested)) if graph.times[node] <= last]
            wanted = wanted_units(graph, [*self._figure.roots, *tested], True)
        data: dict[tuple[str, int], dict[str, Any]] = {}
        listing: dict[tuple[str, int], dict[str, Any]] = {}
        for node, origin in graph.origins.items():
            mask = wanted[node] if node < len(wanted) else 0
            if not mask or (graph.has(node, kinds.LOADING) and not origin.is_data):
                continue
            for column in {
                each for unit, each in enumerate(origin.columns) if each and (origin.whole or mask >> unit & 1)
            }:
                spot = self._tracing.spot(origin, column)
                own = self._in_table(spot) if spot and self._in_table and origin.is_data else spot
                if not (place := own or spot):
                    continue
                lines = data if own and origin.is_data else listing
                entry = lines.setdefault((place.file, place.line), {"marks": {}, "device": origin.device, "at": set()})
                entry["marks"][place.column] = place.character
                entry["at"].add(column if self._tracing.fractional else origin.record + 1)
                entry["flows"] = entry.get("flows") or bool(self._wanted[node])
                if origin.sign_column and not self._in_table:
                    entry.setdefault("signs", set()).add(origin.sign_column)
        return [_line(*each) for each in sorted(data.items())], [_line(*each) for each in sorted(listing.items())]

    def _constants(self, nodes: list[int]) -> Iterator[dict[str, Any]]:
        graph, seen = self._graph, set()
        for node in nodes:
            spot = None
            if origin := graph.origins.get(node):
                spot = self._tracing.spot(origin, max(origin.columns))
            value = self._value(node, self._form_of_constant(node))
            if value and (value, spot and spot[:2]) not in seen:
                seen.add((value, spot and spot[:2]))
                yield {"value": value, "file": spot and spot.file, "line": spot and spot.line}

    def _form_of_constant(self, node: int) -> int:
        """A word in storage does not say what it is. In FORTRAN, one that has an exponent is taken to be real."""
        is_real = self._job.source and not self._graph.form(node) and abs(self._graph.value(node)) >> 24
        return kinds.SHORT if is_real else kinds.INTEGER

    # The number

    def _number(self) -> tuple[int, float]:
        """Find the value that the figure shows, and if it can be told, what a unit of that value is worth."""
        graph, roots = self._graph, [node for node, _ in self._figure.roots]
        if self._figure.spelt:
            return number_spelt(graph, self._wanted, roots, self._text)
        if len(roots) != 1:
            return max(roots, key=lambda node: (bool(graph.varying[node]), node), default=0), 0.0
        node = roots[0]
        while graph.kind(node) in (kinds.FIELD, kinds.CHOSEN) and abs(graph.value(node)) == abs(
            graph.value(graph.a(node))
        ):
            if graph.has(node, kinds.SCALING) or not graph.form(graph.a(node)):
                break
            node = graph.a(node)  # a floating-point word that was only moved
        return node, 0.0

    def _value(self, node: int, form: int = 0) -> float | None:
        graph = self._graph
        word, form = graph.value(node), graph.form(node) or form
        if form:
            return number_of(word, form)
        if self._scales is None:
            return word
        return word * (self._scales[node] or 2.0**-31)

    # Steps

    def _where(self, node: int) -> dict[str, Any]:
        site, source = self._graph.site_of(node), self._job.source
        place = {"instruction": self._graph.times[node], "address": self._job.machine.format_address(site)}
        if source and (statement := source.statement_at(site)):
            text = " ".join(statement.text.split())
            return place | {"statement": text, "unit": statement.unit, "line": statement.line}
        return place

    def _step(self, parts: list[Step], number: int, numbers: dict[int, int], root: int) -> dict[str, Any]:
        last = max(parts, key=lambda part: part.node)
        where = self._where(last.node)
        value = self._value(last.node, self._figure.form if last.node == root else 0)
        if len(parts) > 1:
            sites = sorted(self._graph.site_of(part.node) for part in parts)
            text = wording.circle_text(parts, *map(self._job.machine.format_address, (sites[0], sites[-1])))
        else:
            text = wording.step_text(last, where.get("statement"))
        if self._scales is not None and not self._scales[last.node] and value:
            text += wording.UNSCALED
        nodes = sorted({node for part in parts for node in part.constants})[:MAX_CONSTANTS]
        constants = (self._value(node, self._form_of_constant(node)) for node in nodes)
        return {
            "number": number,
            "text": text,
            "value": value,
            **where,
            "times": max(1, last.times),
            "uses": sorted({numbers[at] for part in parts for at in part.uses} - {number}),
            "inputs": len({node for part in parts for node in part.inputs}),
            "constants": list(dict.fromkeys(filter(None, constants))),
        }

    def _losses(
        self, losses: list[Loss], factor: float, folding: Folding, numbers: dict[int, int]
    ) -> list[dict[str, Any]]:
        """Add up each step's losses by their cause, and give the dearest."""
        grouped: defaultdict[tuple[int, int], list[Loss]] = defaultdict(list)
        for loss in losses:
            grouped[numbers.get(folding.step_of[loss.node] - 1, 0), loss.cause].append(loss)
        found = []
        for (step, cause), members in grouped.items():
            worst = max(members, key=lambda loss: loss.worst)
            cost = (worst.cost if cause == CANCELLATION else sum(loss.cost for loss in members)) * factor
            entry: dict[str, Any] = {
                "cause": CAUSES[cause],
                "cost": float(f"{cost:.6g}") if math.isfinite(cost) else None,
            }
            entry |= {"step": step or None, **self._where(worst.node), "times": sum(loss.times for loss in members)}
            found.append(entry | ({"digits": round(worst.worst, 1)} if cause == CANCELLATION else {}))
        return _dearest(found)


def _dearest(losses: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Leave out a loss that the program makes good, as when it goes on with a remainder, and those of no account."""
    losses.sort(key=_size, reverse=True)
    kept: list[dict[str, Any]] = []
    for loss in (each for each in losses if "digits" not in each):
        if kept and math.isclose(kept[-1]["cost"] or 0, -(loss["cost"] or math.nan), rel_tol=_MADE_GOOD):
            kept.pop()
        elif loss["cost"] is None or _size(loss) > _NOISE * _size(losses[0]):
            kept.append(loss)
    total = sum(map(_size, kept))
    cancelled = [each for each in losses if "digits" in each and total / 100 < _size(each) <= 2 * total]
    return [*kept[:MAX_LOSSES], *cancelled[:MAX_CANCELLATIONS]]


def _size(loss: dict[str, Any]) -> float:
    return math.inf if loss["cost"] is None else float(abs(loss["cost"]))


def _line(place: tuple[str, int], entry: dict[str, Any]) -> dict[str, Any]:
    marks = sorted(entry["marks"].items())
    text = "".join(mark if column - 1 in entry["marks"] else f" {mark}" for column, mark in marks)
    line = {"file": place[0], "line": place[1], "columns": [column for column, _ in marks if column]}
    line |= {"text": " ".join(text.split()), "device": entry["device"], "positions": sorted(entry["at"])}
    if "signs" in entry:
        line["sign_columns"] = sorted(entry["signs"])
    return line if entry["flows"] else line | {"control": True}
