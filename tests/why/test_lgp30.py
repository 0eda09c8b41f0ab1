"""The LGP-30's flow of data, bit by bit, through programs that read and type digits themselves."""

import random

import pytest

import anovarium
from simulators.catalog import assemble
from simulators.media.source import Source

pytestmark = pytest.mark.machine

CELLS = "  POOL 1000 1163\nJUNK CELL\nX CELL\nY CELL\nT CELL\n"
READ = "C JUNK; P <read>; I 00??; N =1@29"  # seven digits, with the last at q 29
FIELD = "E =15@29; N =1@23; A =2@23"  # the code of the digit at q 29


def job(orders, data):
    text = "".join(f"{order.strip()}\n" if ":" in order else f"  {order.strip()}\n" for order in orders.split(";"))
    source = f"{CELLS}  ORG 0400\n{text.replace(':', ' ')}  Z 0000\n  END 0400\n"
    tape = Source.of_text("p.tape", assemble("lgp30", Source.of_text("p.asm", source)).medium)
    return tape, {"data": Source.of_text("d.tape", data), "hide_loading": True}


def typing(label, code=FIELD):
    return f"{code}; Y {label}; {label}:P []; Z 00??"


def account(orders, data, column, **more):
    tape, options = job(orders, data)
    page = anovarium.run_program("lgp30", tape, **options).output["typewriter"]
    return anovarium.why(tape, machine="lgp30", options=options, line=len(page), column=column, **more)


def places(found):
    return [(entry["file"], entry["line"], entry["columns"]) for entry in found["inputs"]]


TWO_WORDS = f"{READ}; C X; {READ}; C Y; P <cr>; Z 00??"


def test_two_fields_of_one_word_are_typed_apart():
    orders = f'{TWO_WORDS}; B X; {typing("A")}; P " "; Z 00??; B X; M =1@8; {typing("B")}'
    assert places(account(orders, "1234567'\n7654321'", 1)) == [("d.tape", 1, [7])]
    assert places(account(orders, "1234567'\n7654321'", 3)) == [("d.tape", 1, [5])]


def test_a_digit_typed_from_a_table_of_codes_is_followed():
    table = "; ".join(f"{'CODES:' if not digit else ''}WORD {4 * digit + 2}@23" for digit in range(10))
    look_up = "E =15@29; A BASE; Y GET; GET:B []"
    orders = f"{TWO_WORDS}; B Y; {typing('A', look_up)}; Z 0000; BASE:Z CODES; {table}"
    assert places(account(orders, "1234567'\n7654321'", 1)) == [("d.tape", 2, [7])]


def test_a_test_is_followed_only_with_control():
    orders = f"{TWO_WORDS}; B X; T ON; ON:B Y; {typing('A')}"
    assert places(account(orders, "12'\n34'", 1)) == [("d.tape", 2, [2])]
    assert places(account(orders, "12'\n34'", 1, control=True)) == [("d.tape", 1, [1, 2]), ("d.tape", 2, [2])]


@pytest.mark.parametrize("seed", range(8))
def test_every_digit_that_changes_the_figure_is_listed(seed):
    draw = random.Random(seed)
    choices = [
        "A Y",
        "S Y",
        "M =1@4",
        "M =1@9",
        "M =3@4",
        "E =0x0F0F0F0C",
        "E =0x00FFF000",
        "H T",
        "A T",
        "N =1@26; M =1@6",
    ]
    orders = (
        f"{TWO_WORDS}; B X; {'; '.join(draw.choices(choices, k=4))}; M =1@{draw.randint(1, 12)}; E =7@29; {typing('A')}"
    )
    data = "{}'{}'".format(*("".join(draw.choices("0123456789", k=6)) for _ in range(2)))
    tape, options = job(orders, data)

    def typed(text):
        return anovarium.run_program("lgp30", tape, **options | {"data": Source.of_text("d", text)}).output[
            "typewriter"
        ][-1]

    listed = [column for _, _, columns in places(account(orders, data, 1)) for column in columns]
    for at in (at for at, mark in enumerate(data) if mark != "'" and at + 1 not in listed):
        assert typed(f"{data[:at]}{9 - int(data[at])}{data[at + 1 :]}") == typed(data), (orders, at)
