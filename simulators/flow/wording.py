"""An account in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from simulators.columns import columns
from simulators.flow import kinds
from simulators.flow.folding import SQUARE, Step
from simulators.prose import counted, listed, named_spans, spans

MAX_STEPS = 60  # in the text; the JSON has them all
MAX_INPUTS = 12

UNSCALED = " (as a fraction: its point is not known)"
PARTIAL = "The program builds or parts a floating-point word itself. Losses before that are not in the exact value."

_NOUNS = {
    kinds.INPUT: "input",
    kinds.CONSTANT: "constant",
    kinds.FIELD: "scaled value",
    kinds.ADD: "sum",
    kinds.SUBTRACT: "difference",
    kinds.MULTIPLY: "product",
    kinds.DIVIDE: "quotient",
    kinds.REMAINDER: "remainder",
    kinds.FUNCTION: "function value",
    SQUARE: "square",
}


def _tally(counts: Iterable[tuple[int, int]]) -> str:
    """Word some counts, each with its kind, the greatest first."""
    return listed([counted(count, _NOUNS.get(kind, "value")) for count, kind in sorted(counts, reverse=True) if count])


def step_text(step: Step, statement: str | None) -> str:
    terms = _tally((count, kind) for kind, count in enumerate(step.terms))
    sums = f"the sum of {terms}" if step.times <= 1 else f"{step.times:,} sums, of {terms} in all"
    if step.subtracted:
        sums += f" ({step.subtracted:,} subtracted)"
    if statement and step.loops and terms:
        return f"{statement}: {sums}"
    if statement:
        return f"{statement}: {step.times:,} times" if step.times > 1 else statement
    if terms:
        return sums
    if step.kind <= kinds.CONSTANT:
        return "a copy of an input" if step.kind == kinds.INPUT else "a constant"
    noun = _NOUNS.get(step.kind, "value")
    return f"a {noun}" if step.times <= 1 else counted(step.times, noun)


def circle_text(parts: Sequence[Step], first: str, last: str) -> str:
    made: Counter[int] = Counter()
    for part in parts:
        made[kinds.ADD if part.kind == kinds.SUBTRACT else part.kind] += part.times
    return f"a loop or routine at {first}-{last}: {_tally((count, kind) for kind, count in made.items())}"


def number(value: float | None) -> str:
    if value is None:
        return "beyond range"
    return str(value) if isinstance(value, int) else f"{value:.12g}"


def heading(account: Mapping[str, Any]) -> str:
    figure, inputs = account["figure"], account["inputs"]
    where = figure["name"] or f"{figure['device']} line {figure['line']}, columns {spans(figure['columns'])}"
    origin = f"comes from {counted(len(inputs), 'line')} of input" if inputs else "comes from no input"
    return f"{figure['text']} ({where}) {origin}, in {counted(len(account['steps']), 'step')}."


def input_line(entry: Mapping[str, Any]) -> str:
    found = entry["columns"]
    place = f", {named_spans('column', found)}" if found else ""
    choosing = " (it only chose a branch or an address)" if entry.get("control") else ""
    return f"{entry['file']}, line {entry['line']}{place}: {entry['text']}{choosing}"


def sources(step: Mapping[str, Any]) -> str:
    parts = [named_spans("step", step["uses"])] if step["uses"] else []
    parts += [counted(step["inputs"], "input")] if step["inputs"] else []
    constants = step["constants"]
    parts += [counted(len(constants), "constant")] if len(constants) > 2 else map(number, constants)
    return "; ".join(parts)


def loss_line(loss: Mapping[str, Any]) -> str:
    where = loss.get("statement") or loss["address"]
    step = f"step {loss['step']}, " if loss["step"] else ""
    if "digits" in loss:
        effect = f"{loss['digits']:g} digits cancel, which lays bare an error of {number(loss['cost'])}"
    else:
        effect = f"{counted(loss['times'], 'time')}, " + (
            "beyond range" if loss["cost"] is None else f"{loss['cost']:+g}"
        )
    return f"{loss['cause'].capitalize()} at {where} ({step}instruction {loss['instruction']:,}): {effect}"


def verdict(account: Mapping[str, Any]) -> str:
    if account["value"] is None:
        return "The arithmetic cannot be redone, since the figure is not one number."
    if account["error"] == 0 and not account["losses"]:
        return f"No digits were lost: exact arithmetic gives {number(account['value'])} too."
    held, exact = number(account["value"]), number(account["exact"])
    if held == exact:
        return f"The machine holds {held}, which is {account['error']:+.3g} from what exact arithmetic gives."
    return f"The machine holds {held}, where exact arithmetic gives {exact}."


def lines(account: Mapping[str, Any]) -> Iterator[str]:
    inputs, steps = account["inputs"], account["steps"]
    yield heading(account)
    if inputs:
        yield ""
        shown = inputs if len(inputs) <= MAX_INPUTS else inputs[: MAX_INPUTS // 2]
        yield from (f"  {input_line(entry)}" for entry in shown)
        for file, rest in groupby(inputs[len(shown) :], lambda entry: entry["file"]):
            parts = spans([entry["line"] for entry in rest]).split(", ")
            yield f"  {file}, lines {', '.join(parts[:MAX_INPUTS])}{' and more' if parts[MAX_INPUTS:] else ''}"
    elif listing := account["listing"]:
        yield from ("", "It is made from these lines of the program:")
        yield from (f"  {input_line(entry)}" for entry in listing[:MAX_INPUTS])
        if more := listing[MAX_INPUTS:]:
            yield f"  and {len(more):,} more"
    if steps:
        rows = [
            (
                str(step["number"]),
                number(step["value"]),
                f"{step['instruction']:,}",
                step["address"],
                step["text"],
                sources(step),
            )
            for step in steps[-MAX_STEPS:]
        ]
        yield ""
        yield from columns([("Step", "Last value", "Instruction", "At", "What", "From"), *rows], ">>><<<")
        if len(steps) > MAX_STEPS:
            yield f"The first {len(steps) - MAX_STEPS:,} steps are left out here; the JSON has them all."
        yield ""
        yield verdict(account)
        yield from (f"  {loss_line(loss)}" for loss in account["losses"])
    yield from account["notes"]
