"""Each reconstructed routine against its contract, on a drum that is otherwise full of rubbish."""

import math
import random
from functools import cache
from pathlib import Path

import pytest

import programs
from programs.lamm.library import library_tape
from simulators.lgp30 import input_routine
from simulators.lgp30.assembler import FIRST_FREE, Program
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.words import format_address, parse_address, signed
from simulators.media.source import Source

pytestmark = pytest.mark.machine

FOLDER = Path(programs.__file__).parent / "lamm" / "library"
SPACES = {
    "alphanumeric": ["1900-1963"],
    "data-input": ["0300-0563", "1232-1263"],
    "data-output": ["1300-1531"],
    "digits": ["2200-2263"],
    "integer-printout": ["1000-1058"],
    "log": ["1700-1863"],
    "output-30": ["2500-2663"],
    "sum-of-squares": ["6000-6263", "2300-2463"],
}
CALLER = parse_address("3000")
LARGEST = 2**30 - 1
HIGH = 2**29


@cache
def routine(name):
    return Program(Source.read(FOLDER / f"{name}.asm"), FIRST_FREE).words


class Bench:
    """A machine with some of the routines, and a caller for them."""

    def __init__(self, *names):
        self.machine = Lgp30()
        rng = random.Random(165)
        self.fill({address: rng.getrandbits(32) for address in range(4096)})
        for name in names:
            self.fill(routine(name))

    def fill(self, words):
        for address, word in words.items():
            self.machine.deposit(address, hex(word % 2**32))

    def put(self, first, *integers):
        self.fill({address: 2 * integer for address, integer in enumerate(integers, parse_address(first))})

    def get(self, address, offset=0):
        """The integer @30."""
        return signed(self.machine.word_at(parse_address(address) + offset)) // 2

    def start(self, orders, accumulator=0):
        """Obey the calling sequence, after a new line. A parameter that is obeyed is a stop in the wrong place."""
        sequence = ["p1600", "z0000", "b2900", *orders.split(), "h2901", "z0000"]
        self.fill({parse_address("2900"): accumulator})
        for address, word in enumerate(sequence, CALLER):
            self.machine.deposit(address, word)
        self.end = CALLER + len(sequence) - 1
        self.machine.jump(CALLER)
        return self.machine.run(200_000)

    def call(self, orders, accumulator=0):
        stop = self.start(orders, accumulator)
        # A key still striking would release the last Z, and so show here too.
        assert (stop.cause, stop.address) == ("programmed", self.end), stop
        assert (self.machine.early_prints, self.machine.lost_signals) == (0, 0)
        return self.get("2901")

    def lines(self):
        return self.machine.output()["typewriter"][1:]


def integers(seed, count):
    """Every size and both signs, with the neighbours of each power of ten and the ends of the range."""
    rng = random.Random(seed)
    sizes = [10**power + step for power in range(10) for step in (-1, 0, 1)]
    sizes += [LARGEST, *(rng.getrandbits(rng.randint(1, 30)) for _ in range(count))]
    return [*sizes, *(-size for size in sizes), -(2**30)]


def sign(number):
    return "-" if number < 0 else " "


@pytest.mark.parametrize("name", SPACES)
def test_a_routine_keeps_to_its_space_and_says_whose_it_is(name):
    spaces = [[parse_address(end) for end in space.split("-")] for space in SPACES[name]]
    assert all(any(first <= address <= last for first, last in spaces) for address in routine(name))
    assert "Our reconstruction" in (FOLDER / f"{name}.asm").read_text()


def test_the_tape_loads_every_routine_and_does_not_transfer():
    listing = {f"library/{path.name}": Source.read(path) for path in FOLDER.glob("*.asm")}
    bench = Bench()
    bench.fill(input_routine.words())
    tape = library_tape(listing | {"listing.txt": Source.of_text("listing.txt", "not assembly")})
    bench.machine.load("reader", tape.split("\n"))
    bench.machine.jump(0)
    bench.machine.run(200_000)
    assert len(listing) == len(SPACES)
    assert "." not in tape
    for name in SPACES:
        assert {address: bench.machine.word_at(address) for address in routine(name)} == routine(name)


def test_integer_printout_types_four_columns_and_a_tab():
    bench = Bench("integer-printout", "digits")
    numbers = [*range(12), 99, 100, 999, 1000, 9999, *random.Random(1).sample(range(10_000), 200)]
    for number in numbers:
        bench.call("r1056 u1000", 4 * number)
    assert bench.lines() == [f"{number:4}\t" for number in numbers]


def test_integer_printout_hands_other_numbers_to_output_30():
    bench = Bench("integer-printout", "output-30", "digits")
    numbers = [-1, 10_000, 2**29 - 1, -(2**29)]
    for number in numbers:
        bench.call("r1056 u1000", 4 * number)
    assert bench.lines() == [f"{abs(number):10}{sign(number)}\t" for number in numbers]


def test_output_30_types_any_integer_exactly():
    bench = Bench("output-30", "digits")
    numbers = [*integers(2, 120), *(upper * 100_000 - less for upper in (1, 7, 9999, 10_737) for less in (0, 1, 32))]
    for number in numbers:
        bench.call("r2651 u2500", 2 * number)
    assert bench.lines() == [f"{abs(number):10}{sign(number)}\t" for number in numbers]


def test_data_output_rounds_with_the_fitted_constant():
    bench = Bench("data-output", "digits")
    numbers = [*integers(3, 120), *range(2040, 2050), 2048 * 100_000 - 1, round(2048 * 6535 / 3)]
    expected = []
    for number in numbers:
        bench.call("r1305 u1300 z0119", 2 * number)
        whole, decimals = divmod((1000 * abs(number) + 1088) // 2048, 1000)
        expected.append(f"{whole:6}.{decimals:03}{sign(number)}\t")
    assert bench.lines() == expected
    assert expected[-1] == "  2178.334 \t"


def test_log_is_within_a_ten_millionth_and_never_low_at_a_power_of_ten():
    bench = Bench("log")
    powers_of_two = [2**power - less for power in range(1, 30) for less in (0, 1)]
    for number in (number for number in (*integers(4, 500), *powers_of_two) if number > 0):
        logarithm = bench.call("r1724 u1700 z0030 z0002", 2 * number) / 2**24
        assert abs(logarithm - math.log10(number)) < 1e-7, number
        assert logarithm >= len(str(number)) - 1


@pytest.mark.parametrize("number", [0, -1, -(2**30)])
def test_log_stops_below_one_and_start_returns_zero(number):
    bench = Bench("log")
    assert bench.start("r1724 u1700 z0030 z0002", 2 * number).address == parse_address("1722")
    bench.machine.press("start")
    assert bench.machine.run(10).address == bench.end
    assert bench.get("2901") == 0


def test_alphanumeric_types_lamms_words_with_their_colours():
    bench = Bench("alphanumeric")
    bench.call("r1900 u1900 18103f08 4f72327f 101q060j 084f3q4f 0j061804 7q123456")
    assert bench.lines() == ["Means: Level 0"]
    assert [span.text for span in bench.machine.pages()["typewriter"][1]] == ["Means: Level ", "0"]


def test_alphanumeric_types_any_text_and_returns_after_it():
    rng = random.Random(19)
    bench = Bench("alphanumeric")
    texts = ["".join(rng.choices("abcxyzABCXYZ0289 .,:=\t", k=size)) + "." for size in range(40)]
    for text in texts:
        words = Program(Source.of_text("text.asm", f' TEXT "{text}"'), FIRST_FREE).words.values()
        bench.call("r1900 u1900 " + " ".join(map(hex, words)))
    assert bench.lines() == texts


def group(q, place, numbers):
    written = (f"-{-number:07}" if number < 0 else str(number) for number in numbers)
    return f"0+{q:02}{place}'" + "".join(f"{number}'" for number in written) + "-0000000'"


def reading(*lines):
    bench = Bench("data-input", "integer-printout", "digits")
    bench.machine.load("reader", lines)
    return bench


@pytest.mark.parametrize("count", [1, 2, 5, 30])
def test_data_input_stores_groups_exactly_and_counts_them(count):
    rng = random.Random(count)
    groups = []
    for _ in range(count):
        q = rng.choice([29, 30, rng.randint(1, 30)])
        top = min(10**7, 2**q) - 1
        groups.append(
            (q, [top, -top, 0, *(rng.randint(-top, top) >> rng.randrange(q) for _ in range(rng.randrange(20)))])
        )
    lines = [group(q, "6363" if at else "4059", numbers) for at, (q, numbers) in enumerate(groups)]
    bench = reading(*lines[:-1], lines[-1] + "'")
    before = bench.get("1562")
    bench.call("r0308 u0300")
    expected = [number << 30 - q for q, numbers in groups for number in numbers]
    assert [bench.get("4059", at) for at in range(len(expected))] == expected
    assert [bench.get("1532", at) for at in range(count)] == [2 * len(numbers) for _, numbers in groups]
    assert bench.get("1563") == 2 * (parse_address("4059") + len(expected) - len(groups[-1][1]))
    assert bench.machine.disassemble(parse_address("1240")).text.upper() == f"H{1532 + count}"
    assert bench.get("1562") == before
    typed = [f"{line}{len(numbers):4}\t" for line, (_, numbers) in zip(lines, groups, strict=True)]
    assert bench.lines() == [*typed[:-1], typed[-1] + "'"]


def test_data_input_starts_again_at_1532_and_takes_an_empty_number_as_zero():
    bench = reading(group(29, "5000", [1, 2]), group(29, "6363", [3]) + "'", "0+305100''7''-0000000''")
    bench.call("r0308 u0300")
    bench.call("r0308 u0300")
    assert [bench.get("5100", at) for at in range(3)] == [0, 7, 0]
    assert bench.get("1532") == 2 * 3


@pytest.mark.parametrize(
    ("tape", "place"),
    [
        ("1'", "0310"),
        ("0+315000'", "0310"),
        ("-0000000'", "0310"),
        ("80000000'", "0310"),
        (group(29, "5000", [1]) * 31, "0310"),
        ("0+305000'20000000'", "0312"),
        ("0+305000'99999999'", "0312"),
    ],
)
def test_data_input_stops_on_a_word_that_it_cannot_take(tape, place):
    stop = reading(tape).start("r0308 u0300")
    assert (stop.cause, format_address(stop.address)) == ("programmed", place)


def test_data_input_stops_on_a_number_too_large_for_its_scale():
    assert "divide" in reading("0+045000'16'").start("r0308 u0300").cause


def assert_corrected(bench, products, x, y, n):
    high, low = divmod(x * y // n, HIGH)
    assert (bench.get("6248"), bench.get("6238")) == divmod(products, HIGH)
    assert (bench.get("6252"), bench.get("6249"), bench.get("6253"), bench.get("6255")) == (x, y, n, 1)
    assert (bench.get("6251"), bench.get("6250")) == (high, low)
    assert (bench.get("6261"), bench.get("6262")) == (products // HIGH - high, products % HIGH - low)


def test_the_first_entry_gives_the_corrected_sum_of_products():
    rng = random.Random(164)
    bench = Bench("sum-of-squares")
    cases = [([0], [0]), ([-(2**29)], [2**29]), ([23170, -23170],) * 2, ([23170, -23170], [-23170, 23170])]
    for _ in range(150):
        n, spread = rng.choice([1, 2, 3, rng.randint(1, 40)]), 2 ** rng.randrange(13)
        centres = [rng.randint(-(10**7), 10**7) >> rng.randrange(24) for _ in "xy"]
        xs, ys = ([centre + rng.randint(-spread, spread) for _ in range(n)] for centre in centres)
        cases.append((xs, rng.choice([xs, ys])))
    for xs, ys in cases:
        bench.put("4060", *xs)
        bench.put("5000", *ys)
        result = bench.call(f"r6000 u6000 m4060 m5000 z{format_address(len(xs))} z0001")
        products = sum(x * y for x, y in zip(xs, ys, strict=True))
        assert_corrected(bench, products, sum(xs), sum(ys), len(xs))
        assert result == products - sum(xs) * sum(ys) // len(xs)


@pytest.mark.parametrize("size", [23171, 30_000, 9_999_999])
def test_the_first_entry_stops_when_its_result_does_not_fit(size):
    bench = Bench("sum-of-squares")
    bench.put("5000", size, -size)
    stop = bench.start("r6000 u6000 m5000 m5000 z0002 z0001")
    assert stop.cause != "programmed"
    assert "6048" <= format_address(stop.address) <= "6051"


def test_the_second_entry_truncates_the_exact_quotient():
    rng = random.Random(6111)
    bench = Bench("sum-of-squares")
    totals = integers(5, 150)
    for x in totals:
        y = rng.choice([x, rng.choice(totals)])
        n = max(rng.choice([1, 2, 3, 2047, 4095, rng.randint(1, 4095)]), abs(x * y) // 2**58 + 1)
        products = rng.getrandbits(rng.randint(1, 57))
        for address, value in {
            "6248": products // HIGH,
            "6238": products % HIGH,
            "6252": x,
            "6249": y,
            "6253": n,
        }.items():
            bench.put(address, value)
        bench.call("r6235 u6111")
        assert_corrected(bench, products, x, y, n)
