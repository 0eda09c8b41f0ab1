"""Tapes, disks and the other optional equipment."""

import json
import random
from contextlib import suppress

import pytest

from simulators.errors import InputError
from simulators.ibm650 import tapes, volumes
from simulators.ibm650.machine import Ibm650
from simulators.media.source import Source
from tests.ibm650.rig import loaded

pytestmark = pytest.mark.machine

HALT = "0100000000"
TWO_WORDS = "000000012L000000004E"


def program(*steps, storage=(), **switches):
    """A machine that will obey the steps, each an operation and a data address, in turn from 0000."""
    words = {at: f"{step.replace(' ', '')}{at + 1:04}" for at, step in enumerate(steps)}
    return loaded(words | {len(steps): HALT} | dict(storage), control_unit="on", **switches)


def milliseconds(machine):
    assert machine.run(99).cause == "programmed"
    return machine.seconds * 1000


def about(expected):
    """Within the drum waits of a few steps, each of which may cost a revolution."""
    return pytest.approx(expected + 12, abs=12)


def test_a_numeric_record_is_core_from_the_ring_on():
    machine = program("27 9058", "06 8012", "56 8012", "55 8012", storage={9058: "123-", 9059: "45"})
    machine.run(99)
    assert machine.volume("tape2").data == b"\x14\0\0\0" + TWO_WORDS.encode() + b"\x14\0\0\0" + bytes(4)
    assert (machine.registers()["ring"], machine.written_volumes()) == ("00", ["tape2"])
    reader = program("27 9058", "04 8010")
    reader.load("tape0", volumes.read_reel(machine.volume("tape2")))
    reader.run(99)
    assert (reader.examine(9058), reader.examine(9059), reader.written_volumes()) == ("0000000123-", "0000000045", [])


def test_an_alphanumeric_record_has_blocks_led_by_their_control_words():
    core = {9040: "8283617983", 9041: "7-", 9049: "8", 9051: "6100000031", 9059: "80"}
    machine = program("27 9040", "07 8010", storage=core)
    machine.run(99)
    zero = "000000000?"
    record = f"000000000HSTART000000000P{zero * 7}000000008?{zero}A   /{zero * 7}"
    assert machine.state()["tape0"]["records"] == [record]
    reader = program("27 9040", "05 8010")
    reader.load("tape0", [record])
    reader.run(99)
    assert reader.state()["core"] == machine.state()["core"]


@pytest.mark.parametrize(
    ("records", "signal"),
    [
        ([TWO_WORDS], ""),
        ([""], "tape mark"),
        ([], "end of tape"),
        ([TWO_WORDS[:10]], "short record"),
        ([TWO_WORDS * 2], "long record"),
        (["0" * 20], "bad character"),
        ([tapes.PARITY_ERROR + TWO_WORDS], "parity error"),
    ],
)
@pytest.mark.parametrize("branch", ["25", "54"])
def test_a_signal_stops_nothing_and_can_be_tested(records, signal, branch):
    machine = program("27 9058", "04 8010", f"{branch} 0100", storage={100: HALT})
    machine.load("tape0", records)
    branches = not signal if branch == "25" else signal != "tape mark"
    assert (machine.run(99).address == 100, machine.state()["tape_signal"]) == (branches, signal)
    assert machine.examine(9059) == ("0000000000" if signal else "0000000045")


def test_checking_and_backspacing_move_a_record_and_writing_ends_the_tape():
    machine = program("57 8010", "03 8010", "03 8010", "57 8010", "56 8010")
    machine.load("tape0", ["A", "B", "C"])
    machine.run(99)
    assert (machine.state()["tape0"]["records"], set(machine.state()["core"])) == (["A", ""], {"0000000000"})


def test_a_protected_reel_is_not_written_on():
    machine = program("06 8011", file_protect="1, 3")
    machine.run(99)
    assert (machine.state()["tape_signal"], machine.written_volumes()) == ("file protected", [])


def test_a_tape_signals_its_end_and_then_runs_off_the_reel():
    machine = loaded({0: "0680100000"}, control_unit="on")
    machine.load("tape0", ["0" * (tapes.REEL - 1000)])
    machine.cpu.tapes.units[0].forward()
    assert (machine.run(1).cause, machine.state()["tape_signal"]) == ("budget", "")
    assert (machine.run(1).cause, machine.state()["tape_signal"]) == ("budget", "end of tape")
    assert "off its reel" in machine.run(99).message
    Ibm650().restore(machine.state())


@pytest.mark.parametrize(
    ("steps", "time"),
    [
        (["06 8010", "60 0100"], 0),  # the program goes on
        (["06 8010", "60 9000"], 51.8),
        (["06 8010", "29 0100"], 51.8),
        (["06 8010", "25 0002"], 51.8),
        (["06 8010", "56 8011"], 51.8),
        (["56 8010", "60 9000"], 0),
        (["06 8010", "57 8010", "56 8011"], 51.8 + 79.3),
        (["06 8010", "57 8010", "56 8010"], 51.8 + 79.3 + 60.5),
        (["06 8010", "55 8010", "56 8011"], 51.8 + 35),
        (["85 9000", "60 9000"], 0),
        (["86 9000", "60 9000"], 110),
        (["87 9000", "60 9000"], 135),
        (["69 0100", "86 9000", "60 9000"], 50 + 34 + 25 + 110),  # the other face of the same disk
        (["69 0101", "86 9000", "60 9000"], 50 + 1 + 400 + 6 * 12 + 35 + 25 + 110),
        (["69 0101", "85 9000", "69 0102", "86 9000", "60 9000"], 75 + 110),  # another arm
    ],
)
def test_the_program_waits_only_for_what_it_uses(steps, time):
    assert milliseconds(program(*steps, storage={100: "050340", 101: "012340", 102: "1"})) == about(time)


def test_an_instruction_in_core_waits_for_the_tape():
    machine = loaded({0: "0680109000", 9000: "0000000001", 1: HALT}, control_unit="on")
    assert milliseconds(machine) == about(51.8)


def test_a_track_holds_all_of_core_and_an_unwritten_one_reads_as_zeros():
    storage = {100: "9999399992", 101: "300001", 9000: "1-", 9059: "0-"}
    machine = program("69 0100", "27 9030", "87 9000", "69 0101", "86 9000", storage=storage)
    machine.run(99)
    assert (set(machine.state()["core"]), machine.written_volumes()) == ({"0000000000"}, ["disk3"])
    file = machine.volume("disk3")
    assert (len(file.data), file.data[-720:-708], file.data[-12:]) == (7_200_000, b"0000000001- ", b"0000000000-\r")
    reader = program("69 0100", "86 9000", storage={100: "099990"})
    reader.load("disk0", volumes.read_disk(file))
    reader.run(99)
    assert (reader.examine(9000), reader.examine(9059)) == ("0000000001-", "0000000000-")


@pytest.mark.parametrize(("operation", "ring"), [("85", "40"), ("86", "00"), ("87", "00")])
def test_only_a_seek_leaves_the_ring_alone(operation, ring):
    machine = program("27 9040", f"{operation} 9000")
    machine.run(99)
    assert machine.registers()["ring"] == ring


def test_untouched_tapes_and_disks_take_no_room_in_a_state():
    state = program().state()
    assert len(json.dumps([value for name, value in state.items() if name.startswith(("tape", "disk"))])) < 1000


@pytest.mark.parametrize(
    ("steps", "cause", "words"),
    [
        (["04 8013"], "tape", "tape 3, which has been neither mounted nor written on"),
        (["06 8016"], "address", "cannot use the data address 8016"),
        (["06 0100"], "address", "cannot use the data address 0100"),
        (["60 8010"], "address", "cannot use the data address 8010"),
        (["00 8010", "30 8015"], "programmed", ""),
        (["86 9001"], "address", "cannot use the data address 9001"),
        (["69 0100", "85 9000"], "address", "disk address 0000400000"),
        (["69 0101", "85 9000"], "address", "disk address 0000000003"),
        (["63 0100"], "opcode", "unless its look-up-equal switch is on"),
    ],
)
def test_what_stops_the_machine(steps, cause, words):
    stop = program(*steps, storage={100: "400000", 101: "3"}).run(99)
    assert (stop.cause, words in stop.message) == (cause, True)


@pytest.mark.parametrize("steps", range(9))
def test_a_restored_machine_goes_on_with_its_tapes_and_disks(steps):
    original, copy = (
        program("06 8010", "87 9000", "56 8010", "55 8010", "04 8010", "86 9000", "03 8010", "54 0008"),
        Ibm650(),
    )
    original.deposit(9007, "1_7-")
    original.run(steps)
    copy.restore(json.loads(json.dumps(original.state())))
    assert (copy.run(99), copy.digest()) == (original.run(99), original.digest())


def test_63_finds_a_word_of_equal_magnitude():
    machine = program("69 0099", "63 0100", storage={99: "7", 100: "9", 148: "7", 151: "7-"}, look_up_equal="on")
    machine.run(99)
    assert machine.registers()["lower"] == "0001510000"


@pytest.mark.parametrize(
    ("word", "developed", "shown"),
    [
        ("6030003500", "6030003500", "RAU 3000 3500"),
        ("6030007500", "6030013500", "RAU 3000A 3500"),
        ("6070003500", "6030023500", "RAU 3000B 3500"),
        ("6070007500", "6030033500", "RAU 3000C 3500"),
        ("6030008802", "6030018002", "RAU 3000A 8002"),
        ("6070009801", "6030039001", "RAU 3000C 9001"),
        ("6094009200", "6090029001", "RAU 9000B 9000A"),
    ],
)
def test_on_the_large_drum_both_addresses_carry_the_data_addresss_tag(word, developed, shown):
    machine = program("80 0001", "82 0002", "88 0003", storage={3: word}, drum="4000")
    assert (machine.run(4).cause, machine.registers()["program"]) == ("budget", developed)
    assert machine.disassemble(3).text == shown


def test_the_large_drum_is_storage_like_the_rest():
    times = []
    for table in (1900, 3900):
        machine = program("80 3999", "69 0099", f"84 {table}", f"24 {table + 7}", storage={99: "5"}, drum="4000")
        machine.deposit(table + 60, "6")
        times.append(milliseconds(machine))
        assert (machine.registers()["a"], machine.registers()["lower"]) == ("3999", f"00{table + 60}0000")
    copy = Ibm650()
    copy.restore(machine.state())
    assert (times[0], copy.examine(3907)) == (times[1], "0000000005")
    copy.set_switch("drum", "2000")
    with pytest.raises(InputError, match="it has 0000-1999"):
        copy.examine(3907)


@pytest.mark.parametrize(
    ("read", "data", "message"),
    [
        (volumes.read_reel, b"\x02\0\0\0AB\x02\0\0\0\x02\0\0\0AB", r"f, record 2 \(byte 11\): .* cut short"),
        (volumes.read_reel, b"1234567890\n", "not a tape in SIMH's form"),
        (volumes.read_reel, bytes(200_000), "longer than a reel"),
        (volumes.read_disk, b"0000000001+ ", "7,200,000 bytes, and this file has 12"),
        (volumes.read_disk, (b" " * 732 + b"12x").ljust(7_200_000), "face 00, track 01, word 01: '12x"),
    ],
    ids=range(5),
)
def test_a_bad_tape_or_disk_file_is_refused(read, data, message):
    with pytest.raises(InputError, match=message):
        read(Source("f", data))


def test_a_damaged_disk_file_is_refused_or_kept():
    draw, sound, kept = random.Random(355), volumes.disk_file({0: " ".join(["0000000012-"] * 60)}), 0
    for _ in range(12):
        at, byte = draw.randrange(720), draw.choice(b"07 +-_\nx\xff")
        with suppress(InputError):
            tracks = volumes.tracks_of(volumes.read_disk(Source("f", sound[:at] + bytes([byte]) + sound[at + 1 :])), {})
            assert list(tracks) == [0] and tracks[0].split().count("0000000012-") >= 59
            kept += 1
    assert 0 < kept < 12


def test_a_damaged_tape_file_is_refused_or_kept():
    draw, sound, kept = random.Random(727), volumes.reel_file(["ODD", "", tapes.PARITY_ERROR + "AB", TWO_WORDS]), 0
    for _ in range(500):
        data = bytearray(sound)
        data[draw.randrange(len(data))] = draw.choice([0, 0x80, 0xFF, draw.randrange(256)])
        with suppress(InputError):
            machine = program("03 8010", "03 8010", "05 8010", "27 9058", "04 8010")
            machine.load("tape0", records := volumes.read_reel(Source("f", bytes(data))))
            assert (machine.run(99).cause, volumes.read_reel(machine.volume("tape0"))) == ("programmed", records)
            kept += 1
    assert 50 < kept < 450
