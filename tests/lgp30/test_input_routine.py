import random

import pytest

from simulators.lgp30 import input_routine
from simulators.lgp30.assembler import FIRST_FREE, Program
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.words import format_address, format_word, parse_address
from simulators.media.source import Source

pytestmark = pytest.mark.machine

LETTERS = "zbyridnmpeuthcas"


def read(tape, **switches):
    """Run the routine until it stops or the tape runs out."""
    machine = Lgp30()
    for address, word in input_routine.words().items():
        machine.deposit(address, hex(word))
    for switch, position in switches.items():
        machine.set_switch(switch.replace("_", "-"), position)
    machine.load("reader", tape.split("\n"))
    machine.jump(0)
    stop = machine.run(200_000)
    assert (machine.early_prints, machine.lost_signals) == (0, 0)
    return machine, stop


def stored(machine, first, count=1):
    return [machine.word_at((parse_address(first) + at) % 4096) for at in range(count)]


def hex_fill(first, block):
    total = 0
    for word in block:
        total += word & 0x7FFFFFFE
        while total > 0x3FFFFFFE:
            total -= 0x3FFFFFFE
    code = f"v{format_word(len(block))[5:]}{format_word(4 * parse_address(first))[4:]}'"
    return code + "".join(f"{format_word(word)}'" for word in block), total


def test_the_bootstrap_loads_three_tracks_and_start_enters_them():
    tape = input_routine.bootstrap_tape()
    machine = Lgp30()
    machine.load("reader", (tape + ";0004000'b2436'").split("\n"))
    machine.set_switch("mode", "one-operation")
    for entry in (line for line in tape.splitlines() if line[0] in "cu"):
        machine.set_switch("mode", "manual-input")
        machine.press("start-read")
        machine.press("fill-instruction")
        if entry[0] == "c":
            machine.press("start-read")
        machine.set_switch("mode", "one-operation")
        machine.press("execute-instruction")
    machine.set_switch("mode", "normal")
    machine.press("start")
    assert machine.run(10_000).cause == "programmed"
    assert {address: machine.word_at(address) for address in range(192)} == input_routine.words()
    assert len(input_routine.words()) == 192
    machine.press("start")
    machine.run(10_000)
    assert stored(machine, "4000") == [0x00011890]


def test_orders_are_converted_and_modified_unless_marked_x():
    rng = random.Random(104)
    tape, expected = ";0003060'/0001207'", []
    for _ in range(150):
        order, track, sector = rng.randrange(16), rng.randrange(100), rng.randrange(100)
        sign, absolute = rng.random() < 0.3, rng.random() < 0.5
        tape += ("80" + "0x"[absolute] if sign else "x" * absolute) + f"{LETTERS[order]}{track:02}{sector:02}'"
        expected.append(sign << 31 | order << 16 | 4 * (64 * track + sector + (0 if absolute else 12 * 64 + 7)))
    machine, _ = read(tape)
    assert stored(machine, "3060", 151) == [*expected, 0]


def test_an_empty_word_stores_the_modifier_but_is_zero_in_a_group():
    machine, _ = read(";0004000'/0000100'',0000003''3'wwwwwwww'\nb0001'")
    assert stored(machine, "4000", 5) == [0x100, 0, 2, 0xFFFFFFFE, 0x10104]


def test_only_the_last_eight_characters_count():
    machine, _ = read("a title  ;0004000',0000001'fg12345678'")
    assert stored(machine, "4000") == [0x12345678]


def test_a_command_is_obeyed_unmodified_with_the_next_word():
    machine, _ = read("/0000100';0004000'+00c6314'73w08'xz0001'")
    assert stored(machine, "6314") + stored(machine, "4000") == [0x73F08, 4]


def test_a_transfer_stops_first_and_carries_its_address():
    machine, stop = read(";0004000'xh5000'xz0000'/0000100'.0004000'")
    assert stop.cause == "programmed"
    assert stored(machine, "5000") == [0]
    machine.press("start")
    assert machine.run(10).address == parse_address("4001")
    assert stored(machine, "5000")[0] & 0x3FFC == 4 * parse_address("4000")


def test_break_point_32_skips_the_stop_before_a_transfer():
    _, stop = read(";0004000'xz0000'.0004000'", break_32="down")
    assert stop.address == parse_address("4000")


def test_hex_fill_checks_its_sum_and_leaves_the_pointer_alone():
    rng = random.Random(7)
    edges = [0, 2, 0x3FFFFFFE, 0x40000000, 0x7FFFFFFE, 0x80000000, 0xFFFFFFFF]
    for size in (*range(1, 30), 300):
        block = [rng.choice([rng.getrandbits(32), *edges]) for _ in range(size)]
        tape, total = hex_fill("2061", block)
        machine, _ = read(f";0004000'{tape}{format_word(total)}'xb0000'")
        assert stored(machine, "2061", size) == [word & ~1 for word in block]
        assert stored(machine, "4000") == [0x10000]


@pytest.mark.parametrize("error", [2, -2, 0x40000000, 0x80000000])
def test_a_wrong_checksum_stops_at_0062(error):
    tape, total = hex_fill("2000", [0x7FFFFFFE, 0x1234])
    assert read(f"{tape}{format_word(total + error)}'")[1].address == 62


def test_transfer_control_means_that_there_is_no_checksum():
    machine, _ = read(f";0004000'{hex_fill('2000', [6, 8])[0]}xb0000'", transfer_control="down")
    assert stored(machine, "2000", 2) + stored(machine, "4000") == [6, 8, 0x10000]


@pytest.mark.parametrize("digit", "19fgjkqw")
def test_any_other_code_word_types_error_and_stops_at_0062(digit):
    machine, stop = read(f"{digit}0000000';0004000'xb0000'")
    assert (stop.cause, stop.address) == ("programmed", 62)
    assert machine.output()["typewriter"] == [f"{digit}0000000'", "error"]
    machine.press("start")
    machine.run(1000)
    assert stored(machine, "4000") == [0x10000]


def test_an_assembled_tape_loads_word_for_word_whatever_the_modifier():
    rng = random.Random(3)
    lines = [" ORG 2050"]
    for _ in range(120):
        order = f" {rng.choice([*LETTERS, '800t'])} {format_address(rng.randrange(4096))}"
        lines.append(
            rng.choice([order, order, f" WORD {rng.getrandbits(31) * 2:#x}", f" A ={rng.randrange(9)}@9", " RES 2"])
        )
    program = Program(Source.of_text("random.asm", "\n".join(lines)), FIRST_FREE)
    machine, _ = read("/0001111'" + program.tape(), transfer_control="down")
    assert [machine.word_at(at) for at in range(192, 4096)] == [program.words.get(at, 0) for at in range(192, 4096)]
