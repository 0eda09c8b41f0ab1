"""Conditions for breakpoints and assertions. They are parsed here, and never given to Python to evaluate."""

from __future__ import annotations

import cmath
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NamedTuple, TypeAlias

from simulators.debug import variables
from simulators.debug.variables import Value
from simulators.errors import InputError
from simulators.job import Job

MAX_LENGTH = 2000
MAX_DEPTH = 40

COUNTERS = ("instructions", "cycles", "seconds", "lines")
NEXT_ADDRESS = ("pc", "next", "address")

Test: TypeAlias = Callable[[], bool]

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_SPELLINGS = {
    "=": "==", "<>": "!=", "/=": "!=", "=<": "<=", "=>": ">=", "&&": "and", "||": "or", "!": "not",
    ".eq.": "==", ".ne.": "!=", ".lt.": "<", ".le.": "<=", ".gt.": ">", ".ge.": ">=",
    ".and.": "and", ".or.": "or", ".not.": "not", ".true.": "true", ".false.": "false",
}  # fmt: skip
_DOTTED = r"\.(?:eq|ne|lt|le|gt|ge|and|or|not|true|false)\."
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<sign> {_DOTTED} | [=!<>/]= | =[<>] | <> | && | \|\| | [=<>!()] | (?:and|or|not)\b )
      | (?P<word> (?:mem|memory|m)?\[[^\[\]]*\] | [@*]\w+ )
      | (?P<term> [+-]? (?: (?!{_DOTTED})[\w$.:] | (?<=[0-9.][ed])[+-](?=[0-9]) | ,(?=[0-9]{{3}}) )+
                 (?: [+-] | \([^()]*\) )? )
    )""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][+-]?[0-9]{1,3})?", re.IGNORECASE)


class Term(NamedTuple):
    """Something that has a value. Its kind says how a number that is compared with it is to be read."""

    text: str
    kind: Literal["word", "address", "number"]
    value: Callable[[], Value]
    shown: Callable[[], str]
    tolerance: float = 0.0  # relative, for equality: a decimal fraction has no exact floating-point form


class Condition(NamedTuple):
    text: str
    holds: Test
    terms: tuple[Term, ...]  # those that are not constants

    def evidence(self) -> str:
        return ", ".join({term.text: f"{term.text} is {term.shown()}" for term in self.terms}.values())


def parse_condition(job: Job, text: str) -> Condition:
    parser = _Parser(job, text)
    return Condition(text.strip(), parser.whole(), tuple(parser.terms))


def find_term(job: Job, text: str) -> Term | None:
    """Look up a word of storage, variable, register or counter. `$` before a name keeps a variable from hiding it."""
    machine = job.machine
    if found := re.fullmatch(r"\w*\[(.*)\]|[@*](\w+)", text):
        address = machine.parse_address((found[2] or found[1]).strip())
        return _written(job, text, lambda: machine.examine(address))
    if variable := variables.find_variable(job, text.partition("(")[0].strip()):
        return _variable(job, text, 10.0 ** (1 - variables.digits_held(variable)))
    name = text.lower().removeprefix("$")
    if name in machine.registers():
        return _written(job, text, lambda: machine.registers()[name])
    if name in NEXT_ADDRESS:
        return Term(text, "address", lambda: machine.next_address, lambda: machine.format_address(machine.next_address))
    if name == "lines":
        return _counter(text, lambda: sum(machine.lines_out().values()))
    if name in COUNTERS:
        return _counter(text, lambda: getattr(machine, name))
    return None


def _written(job: Job, text: str, word: Callable[[], str]) -> Term:
    return Term(text, "word", lambda: job.machine.value_of(word()), word)


def _counter(text: str, count: Callable[[], Value]) -> Term:
    return Term(text, "number", count, lambda: str(count()))


def _variable(job: Job, text: str, tolerance: float) -> Term:
    def reference() -> variables.Reference:
        # Looked up each time: subscripts change, and so does the place of a dummy array.
        if not (found := variables.find_reference(job, text)):
            raise InputError(f"cannot read {text!r} as a variable")
        return found

    return Term(
        text, "number", lambda: variables.value_of(job, reference()), lambda: variables.format_value(job, reference()),
        tolerance,
    )  # fmt: skip


def _number(text: str) -> Value | None:
    """Read a number as anyone would write it, or with the sign behind it as on the 650."""
    text = re.sub("[,_]", "", text.lower())
    if text in ("true", "false"):
        return text == "true"
    if text.endswith(("+", "-")):
        text = text[-1] + text[:-1]
    if re.fullmatch(r"[+-]?0x[0-9a-f]+", text):
        return int(text, 16)
    if not _DECIMAL.fullmatch(text):
        return None
    return int(text) if text.lstrip("+-").isdigit() else float(text.replace("d", "e"))


class _Parser:
    def __init__(self, job: Job, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(f"the condition is longer than the limit of {MAX_LENGTH:,} characters")
        self.job = job
        self.terms: list[Term] = []
        self._tokens = _tokens(text)[::-1]

    def whole(self) -> Test:
        test = self._either(0)
        if self._tokens:
            raise InputError(f"the condition should end, or go on with `and` or `or`, at {self._tokens[-1]!r}")
        return test

    def _take(self, *signs: str) -> str | None:
        return self._tokens.pop() if self._tokens and self._tokens[-1] in signs else None

    # either = both {"or" both}
    def _either(self, depth: int) -> Test:
        tests = [self._both(depth)]
        while self._take("or"):
            tests.append(self._both(depth))
        return tests[0] if len(tests) == 1 else lambda: any(test() for test in tests)

    # both = single {"and" single}
    def _both(self, depth: int) -> Test:
        tests = [self._single(depth)]
        while self._take("and"):
            tests.append(self._single(depth))
        return tests[0] if len(tests) == 1 else lambda: all(test() for test in tests)

    # single = "not" single | "(" either ")" | operand [comparison operand]
    def _single(self, depth: int) -> Test:
        if depth > MAX_DEPTH:
            raise InputError(f"the condition is nested deeper than the limit of {MAX_DEPTH}")
        if self._take("not"):
            denied = self._single(depth + 1)
            return lambda: not denied()
        if self._take("("):
            test = self._either(depth + 1)
            if not self._take(")"):
                raise InputError("the condition has a ( that is not closed")
            return test
        left = self._operand()
        sign = self._take(*_COMPARISONS)
        return self._comparison(left, sign, self._operand()) if sign else self._comparison(left, "!=", "0")

    def _operand(self) -> Term | str:
        """Read a term, or the text of what must be a constant."""
        if not self._tokens or self._tokens[-1] in (*_COMPARISONS, "and", "or", "not", "(", ")"):
            place = f"before {self._tokens[-1]!r}" if self._tokens else "at its end"
            raise InputError(f"the condition lacks a value {place}")
        text = self._tokens.pop()
        if term := find_term(self.job, text):
            self.terms.append(term)
        return term or text

    def _comparison(self, left: Term | str, sign: str, right: Term | str) -> Test:
        first, second = self._value(left, right), self._value(right, left)
        tolerance = max(side.tolerance if isinstance(side, Term) else 0.0 for side in (left, right))
        compare = _COMPARISONS[sign]

        def test() -> bool:
            one, other = first(), second()
            if isinstance(one, int) and isinstance(other, int):
                return compare(one, other)
            if sign in ("==", "!="):
                return compare(cmath.isclose(one, other, rel_tol=tolerance), True)
            if isinstance(one, complex) or isinstance(other, complex):
                raise InputError(f"complex values cannot be compared with {sign}")
            return compare(one, other)

        return test

    def _value(self, side: Term | str, other: Term | str) -> Callable[[], Value]:
        if isinstance(side, Term):
            return side.value
        constant = self._constant(side, other.kind if isinstance(other, Term) else "number")
        return lambda: constant

    def _constant(self, text: str, kind: str) -> Value:
        machine = self.job.machine
        if len(text) > 100:
            raise InputError(f"{text[:20]!r}... is too long to be a number or a name")
        if kind == "address":
            return machine.parse_address(text)
        if kind == "word":
            with suppress(InputError):
                return machine.value_of(text)
            with suppress(InputError):
                if text.startswith("-"):
                    return -machine.value_of(text[1:])
        if (number := _number(text)) is None:
            names = ", ".join([*machine.registers(), NEXT_ADDRESS[0], *COUNTERS])
            offer = f"[ADDRESS], {'a variable, ' if self.job.source else ''}{names}"
            raise InputError(f"{text!r} is neither a number nor a name; a condition can use {offer}")
        return number


def _tokens(text: str) -> list[str]:
    tokens, at, text = [], 0, text.rstrip()
    while at < len(text):
        if not (found := _TOKEN.match(text, at)):
            raise InputError(f"cannot read the condition from {text[at:].strip()[:20]!r}")
        token = found[0].strip()
        tokens.append(_SPELLINGS.get(token.lower(), token.lower()) if found["sign"] else token)
        at = found.end()
    return tokens
