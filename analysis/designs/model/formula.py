"""Model formulas in R's notation. They are parsed, and nothing in them is ever evaluated. No numpy is needed here."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from analysis.errors import DataError

MAX_LENGTH = 10_000  # characters
MAX_TERMS = 255  # as many as eight crossed factors have
MAX_DEPTH = 30  # of parentheses
MAX_PRODUCTS = 500_000  # of one term by another, in all; any formula of MAX_TERMS can be written with far fewer

Names: TypeAlias = tuple[str, ...]  # the columns of one term; none for the intercept

_TOKEN = re.compile(r"(?P<name>(?!\d)[\w.]+|`[^`]+`)|(?P<number>\d[\w.]*)|(?P<sign>%in%|\*\*|\S)")
_FUNCTIONS = {
    "Error": "write the error strata as random terms, such as (1|block) + (1|block:variety)",
    "factor": "name the column alone, and list it in --factors",
    "as.factor": "name the column alone, and list it in --factors",
    "C": "name the column alone, and list it in --factors",
}
_NO_INTERCEPT = "the model always has an intercept, which cannot be taken out"


class Formula(NamedTuple):
    """A formula with its operators multiplied out."""

    responses: Names
    fixed: tuple[Names, ...]  # in R's order: main effects, then interactions of two columns, and so on
    random: tuple[Names, ...]  # in the order written
    notes: tuple[str, ...] = ()

    @property
    def columns(self) -> Names:
        """The columns on the right of the formula."""
        return _distinct(name for term in (*self.fixed, *self.random) for name in term)


class _Token(NamedTuple):
    kind: str  # "name", "number", "sign" or "end"
    text: str
    at: int


def parse_formula(text: str) -> Formula:
    """Read a formula. `DataError` shows a fault with a caret under its place."""
    if len(text) > MAX_LENGTH:
        raise DataError(f"--formula has {len(text):,} characters, and the limit is {MAX_LENGTH:,}")
    return _Parser(text).formula()


def term_name(names: Names) -> str:
    return ":".join(names)


def _distinct(names: Iterable[str]) -> Names:
    return tuple(dict.fromkeys(names))


class _Parser:
    """A method for each rule of the grammar. Each gives its terms in order, with none repeated."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [_Token(found.lastgroup or "", found[0], found.start()) for found in _TOKEN.finditer(text)]
        self.tokens.append(_Token("end", "", len(text.rstrip())))
        self.place = self.depth = self.products = 0
        self.responses: Names = ()
        self.order: list[str] = []  # the columns of the fixed terms, as they first appear
        self.random: list[Names] = []
        self.in_random = False
        self.notes: list[str] = []

    @property
    def token(self) -> _Token:
        return self.tokens[self.place]

    def formula(self) -> Formula:
        """formula = [name | "cbind" "(" name {"," name} ")"] "~" sum"""
        if self.token.text == "cbind" and self.tokens[self.place + 1].text == "(":
            self.place += 2
            self.responses = (self.name(),)
            while self.accept(","):
                self.responses += (self.name(),)
            self.expect(")", "a comma or ) should be here")
        elif self.token.text != "~":
            self.responses = (self.name(),)
        self.expect("~", "~ should be here, as in yield ~ block + variety")
        terms = self.sum()
        if self.token.kind != "end":
            raise self.unexpected()
        fixed = [tuple(sorted(term, key=self.order.index)) for term in sorted(terms, key=len) if term]
        if both := [term for term in self.random if set(term) in map(set, fixed)]:
            raise DataError(f"--formula has {term_name(both[0])} both as a fixed and as a random term; keep one")
        return Formula(self.responses, tuple(fixed), tuple(self.random), _distinct(self.notes))

    def sum(self) -> list[Names]:
        """sum = ["+" | "-"] part {("+" | "-") part}, where part = random | product"""
        terms: list[Names] = []
        sign = self.accept("+", "-") or "+"
        while sign:
            start = self.token
            if self.at_random():
                if sign == "-" or self.depth:
                    raise self.fault("a random term can only be added, outside any parentheses")
                self.random = self.joined([*self.random, *self.random_terms()])
            elif sign == "+":
                terms = self.joined([*terms, *self.product()])
            else:
                removed = set(map(frozenset, self.product()))
                if frozenset() in removed:
                    raise self.fault(_NO_INTERCEPT, start)
                terms = [term for term in terms if frozenset(term) not in removed]
            sign = self.accept("+", "-")
        return terms

    def at_random(self) -> bool:
        """Whether a parenthesis opens here and has a bar before the next one."""
        if self.token.text != "(":
            return False
        marks = (token.text for token in self.tokens[self.place + 1 :] if token.text in ("(", ")", "|"))
        return next(marks, "") == "|"

    def random_terms(self) -> list[Names]:
        """random = "(" "1" "|" sum ")" """
        self.place += 1
        for text in "1|":
            self.expect(text, "only random intercepts can be fitted, as in (1|block) or (1|block:variety)")
        start = self.token
        self.in_random = True
        terms = self.enclosed()
        self.in_random = False
        if not terms or () in terms:
            raise self.fault("a random term needs a column after the bar", start)
        return terms

    def product(self) -> list[Names]:
        """product = nesting {("*" | "/") nesting}"""
        terms = self.nesting()
        while sign := self.accept("*", "/"):
            right = self.nesting()
            if sign == "*":
                terms = self.joined([*terms, *right, *self.crossed(terms, right)])
            else:
                terms = self.joined([*terms, *self.crossed([sum(terms, ())], right)])
        return terms

    def nesting(self) -> list[Names]:
        """nesting = interaction {"%in%" interaction}"""
        terms = self.interaction()
        while self.accept("%in%"):
            terms = self.crossed(terms, [sum(self.interaction(), ())])
        return terms

    def interaction(self) -> list[Names]:
        """interaction = power {":" power}"""
        terms = self.power()
        while self.accept(":"):
            terms = self.crossed(terms, self.power())
        return terms

    def power(self) -> list[Names]:
        """power = atom ["^" number]"""
        terms = base = self.atom()
        if not self.accept("^", "**"):
            return terms
        if not re.fullmatch("[1-9][0-9]{0,2}", self.token.text):
            raise self.fault("a whole number from 1 to 999 should follow ^")
        for _ in range(int(self.token.text) - 1):
            terms, before = self.crossed(base, terms), terms
            if len(terms) == len(before):
                break
        if len(base) == 1:
            name = term_name(base[0])
            self.notes.append(f"{name}^{self.token.text} means {name} alone, as in R. A power needs its own column.")
        self.place += 1
        return terms

    def atom(self) -> list[Names]:
        """atom = name | "1" | "(" sum ")" """
        start = self.token
        if self.at_random():
            raise self.fault("a random term can only be added; an interaction goes inside it, as in (1|block:variety)")
        if self.accept("("):
            return self.enclosed()
        if self.accept("1"):
            return [()]
        if start.text == "0":
            raise self.fault(_NO_INTERCEPT)
        name = self.name()
        if name in self.responses:
            raise self.fault(f"{name} is the response, and cannot also be a term", start)
        if not self.in_random and name not in self.order:
            self.order.append(name)
        return [(name,)]

    def enclosed(self) -> list[Names]:
        """Read a sum and the parenthesis that closes it."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.fault(f"parentheses can go at most {MAX_DEPTH} deep")
        terms = self.sum()
        if self.token.kind == "end":
            raise self.fault("a ) is missing")
        if not self.accept(")"):
            raise self.unexpected()
        self.depth -= 1
        return terms

    def name(self) -> str:
        token = self.token
        if token.text == ".":
            raise self.fault("name the columns, since . does not stand for them here")
        if token.text == "`":
            raise self.fault("this back quote needs a name and another back quote after it")
        if token.kind == "number":
            raise self.fault("a number is not a term; put a column's name in back quotes if it begins with a digit")
        if token.kind != "name":
            raise self.fault("a column's name should be here")
        self.place += 1
        if self.token.text == "(":
            advice = _FUNCTIONS.get(token.text, "put the values in a column, or back quotes round a column's name")
            raise self.fault(f"a formula cannot call {token.text}(); {advice}", token)
        return token.text.strip("`")

    def crossed(self, left: list[Names], right: list[Names]) -> list[Names]:
        self.products += len(left) * len(right)
        if self.products > MAX_PRODUCTS:
            raise self.fault(f"the formula multiplies out to more than the limit of {MAX_PRODUCTS:,} products")
        return self.joined(_distinct((*one, *other)) for one in left for other in right)

    def joined(self, terms: Iterable[Names]) -> list[Names]:
        found: dict[frozenset[str], Names] = {}
        for term in terms:
            found.setdefault(frozenset(term), term)
            if len(found) > MAX_TERMS:
                raise self.fault(f"the formula has more than {MAX_TERMS} terms, which is the limit")
        return list(found.values())

    def accept(self, *texts: str) -> str:
        text = self.token.text
        if text not in texts:
            return ""
        self.place += 1
        return text

    def expect(self, text: str, problem: str) -> None:
        if not self.accept(text):
            raise self.fault(problem)

    def unexpected(self) -> DataError:
        if self.token.kind != "sign":
            return self.fault("an operator such as + is missing; a name with spaces needs back quotes round it")
        if self.token.text == "|":
            return self.fault("a random term needs parentheses of its own, as in (1|block)")
        if self.token.text == ")":
            return self.fault("this ) closes nothing")
        return self.fault(f"{self.token.text!r} cannot be here; the operators are + - : * / ^ and %in%")

    def fault(self, problem: str, token: _Token | None = None) -> DataError:
        at = (token or self.token).at
        start = max(0, at - 70)
        shown = "".join(char if char.isprintable() else " " for char in self.text[start : start + 110])
        return DataError(f"--formula, character {at + 1}: {problem}\n  {shown}\n  {' ' * (at - start)}^")
