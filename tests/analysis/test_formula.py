"""Formulas in R's notation."""

import random

import pytest

from analysis.designs.model.formula import parse_formula, term_name
from analysis.errors import DataError


def written(terms):
    return " ".join(map(term_name, terms))


@pytest.mark.parametrize(
    ("right", "terms"),  # as R's terms() gives them
    [
        ("a*b*c", "a b c a:b a:c b:c a:b:c"),
        ("a*b + r", "a b r a:b"),
        ("b + a:b + a", "b a b:a"),
        ("a/b/c", "a a:b a:b:c"),
        ("a/(b + c)", "a a:b a:c"),
        ("(a + b)/c", "a b a:b:c"),
        ("a*b/c", "a b a:b a:b:c"),
        ("a/b*c", "a c a:b a:c a:b:c"),
        ("a*b:c", "a b:c a:b:c"),
        ("(a + b + c)^2", "a b c a:b a:c b:c"),
        ("(a + b + c + d)^2 - b:a", "a b c d a:c a:d b:c b:d c:d"),
        ("(a + b)^9", "a b a:b"),
        ("a*b*c - a*b", "c a:c b:c a:b:c"),
        ("-a + b + a", "b a"),
        ("a + b %in% a", "a a:b"),
        ("1 + a + a:a", "a"),
        ("`seed rate`*dry.wt + año", "seed rate dry.wt año seed rate:dry.wt"),
        ("1", ""),
    ],
)
def test_operators_expand_as_in_r(right, terms):
    assert written(parse_formula(f"y ~ {right}").fixed) == terms


def test_random_terms_are_named_as_written_and_leave_the_fixed_order_alone():
    formula = parse_formula("cbind(y, `z (kg)`) ~ (1|r/b) + a*b + (1 | a:r) + (1|r:a)")
    assert formula.responses == ("y", "z (kg)")
    assert (written(formula.fixed), written(formula.random)) == ("a b a:b", "r r:b a:r")


def test_the_power_of_one_column_is_explained():
    assert "x^2 means x alone" in parse_formula("y ~ x + x^2").notes[0]


@pytest.mark.parametrize(
    ("marked", "cause"),  # the caret goes where @ is
    [
        ("y @a + b", "~ should be here"),
        ("y ~ a +@", "name should be here"),
        ("y ~ a + @* b", "name should be here"),
        ("y ~ (a + b@", r"\) is missing"),
        ("y ~ a@)", "closes nothing"),
        ("y ~ seed @rate", "back quotes"),
        ("y ~ @`a + b", "another back quote"),
        ("y ~ @2nd", "begins with a digit"),
        ("y ~ (a + b)^@c", "whole number"),
        ("y ~ a - @1", "intercept"),
        ("y ~ @0 + a", "intercept"),
        ("y ~ @.", "name the columns"),
        ("y ~ a + @y", "is the response"),
        ("y ~ a + (@x|r)", "only random intercepts"),
        ("y ~ a + (1 @+ x|r)", "only random intercepts"),
        ("y ~ a*@(1|r)", "can only be added"),
        ("y ~ a + 1@|r", "parentheses of its own"),
        ("y ~ a + @Error(r/a)", "as random terms"),
        ("y ~ @factor(a)", "--factors"),
        ("@log(y) ~ a", "cannot call log"),
        ("y ~ @print('a')", "cannot call print"),
        ("y ~ a @~ b", "cannot be here"),
    ],
)
def test_a_fault_has_its_cause_and_a_caret(marked, cause):
    text = marked.replace("@", "")
    with pytest.raises(DataError, match=cause) as caught:
        parse_formula(text)
    assert str(caught.value).splitlines()[1:] == [f"  {text}", f"  {' ' * marked.index('@')}^"]


@pytest.mark.parametrize(
    "right",
    [
        "*".join("abcdefghijklmnopqrstuvwx"),
        "(" * 2000 + "a" + ")" * 2000,
        "a+" * 6000 + "a",
        "(a*b*c*d*e*f*g*h)^9+" * 400,
    ],
    ids=len,
)
def test_a_formula_past_a_limit_is_refused(right):
    with pytest.raises(DataError, match=r"limit|at most"):
        parse_formula(f"y ~ {right}")


def test_any_text_is_refused_with_a_message_or_means_the_terms_that_it_expands_to():
    draw = random.Random(1959)
    names, signs = ["a", "b", "c", "`d e`", "(a+c)", "(b*c)^2", "(1|r)", "1"], [*"++++*:/-", "%in%"]
    strays = [*"()|~^`.,0\n\0²", "cbind", "y", "", "9" * 5000]
    accepted = 0
    for _ in range(5000):
        pieces = ["y", "~", *(draw.choice(signs if at % 2 else names) for at in range(draw.randrange(1, 12, 2)))]
        for _ in range(draw.randrange(3)):
            pieces[draw.randrange(len(pieces))] = draw.choice(strays)
        try:
            formula = parse_formula(" ".join(pieces))
        except DataError as error:
            assert str(error).startswith("--formula")
            continue
        accepted += 1
        again = parse_formula("~ 1" + "".join(" + `" + "`:`".join(term) + "`" for term in formula.fixed))
        assert list(map(set, again.fixed)) == list(map(set, formula.fixed))
    assert accepted > 500
