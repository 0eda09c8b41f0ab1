import pytest

from simulators.errors import InputError
from simulators.media import ebcdic
from simulators.s360.machine import S360, Interruption
from simulators.s360.operations import MISSING, length_of
from tests.s360.rig import Supervised, loaded

pytestmark = pytest.mark.machine


def old_psw(machine, place=0x28):
    return machine.read(place, 8).hex().upper()


@pytest.mark.parametrize(
    ("statement", "switches", "microseconds"),
    [
        ("AR 1,2", {}, 1.75),
        ("AER 0,2", {}, 3.81),
        ("LR 1,2", {}, 1),
        ("LR 1,2", {"registers": "core"}, 3),
        ("L 1,0(2,3)", {}, 1 + 1.25 + 0.75),
        ("L 1,0(2,3)", {"registers": "core"}, 1 + 1.25 + 0.75 + 3),
        ("AH 1,0", {}, 1.75 + 1.25),
        ("MD 0,0", {}, 61.39 + 2.25),
        ("MD 0,0", {"precision": 8}, 21 + 2.25),
        ("MER 0,0", {"precision": 8}, 14.06),
        ("SLDL 2,10", {}, 3 + 2.5),
        ("SVC 1", {}, 8),
        ("DDR 0,0", {"precision": 12}, 108 + 8),
    ],
)
def test_an_instruction_takes_the_time_in_the_table(statement, switches, microseconds):
    machine, _ = loaded(f" {statement}", **switches)
    machine.run(1)
    assert machine.seconds == pytest.approx(microseconds * 1e-6)
    assert "estimate" in machine.timing


@pytest.mark.parametrize("code", MISSING)
def test_an_instruction_of_other_models_is_an_operation_exception(code):
    machine, _ = loaded(f" DC X'{code:02X}0000000000'")
    stop = machine.run(5)
    assert stop[:2] == ("program-check", 0x1000)
    assert f"no {MISSING[code]})" in stop.message
    assert old_psw(machine) == f"00000001{length_of(code) << 29 | 0x1000 + length_of(code):08X}"


def test_an_interruption_swaps_psws_and_lpsw_returns():
    machine, names = loaded(
        " LPSW USER\nGO SVC 7\n SSM 0\nCALLED LA 2,1(2)\n LPSW X'20'\nCHECK LPSW WAIT\n DS 0D\n"
        "USER DC X'FF010000',X'2F',AL3(GO)\nWAIT DC X'0002000000000ABC'"
    )
    machine.write(0x60, names["CALLED"].to_bytes(8) + names["CHECK"].to_bytes(8))
    stop = machine.run(100)
    assert (stop.cause, machine.general(2), machine.next_address) == ("wait", 1, 0xABC)
    assert old_psw(machine, 0x20) == "FF0100076F001006"
    assert old_psw(machine) == "FF010002AF00100A"
    machine.press("start")
    assert machine.run(1) == stop
    machine.jump(names["CALLED"])
    assert machine.run(1).cause == "budget"


def test_the_supervisor_state_sets_the_system_mask_and_finds_no_channel():
    machine, _ = loaded(" SSM =X'A5'\n SIO 12\n SSK 1,2")
    assert machine.run(2).cause == "budget"
    assert (machine.psw >> 56, machine.registers()["cc"]) == (0xA5, "3")
    assert "operation" in machine.run(1).message


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (" L 1,=A(X'8000')\n L 2,0(1)", "addressing"),
        (" L 1,=A(X'8000')\n MVI 0(1),1", "addressing"),
        (" L 1,=A(X'8000')\n BR 1", "addressing, at 008000"),
        (" L 1,=A(X'7FFE')\n MVI 0(1),X'58'\n BR 1", "addressing, at 007FFE"),
        (" B 1", "specification, at 000001"),
        (" LD 0,4", "specification"),
    ],
)
def test_a_bad_address_is_a_program_check(source, complaint):
    machine, _ = loaded(source, storage=32)
    assert complaint in machine.run(9).message


def test_a_handler_that_fails_at_once_is_a_named_stop():
    machine = S360()
    machine.deposit(0x68, "00000000 00002000")
    assert machine.run(100)[:2] == ("interruption-loop", 0x2000)


def test_a_stop_is_sticky_until_start_is_pressed():
    machine, _ = loaded(" SVC 9\n LA 1,5")
    stop = machine.run(10)
    assert (stop.cause, stop.key) == ("svc", "start")
    assert machine.run(0) == machine.run(10) == stop
    assert machine.instructions == 1
    machine.press("start")
    machine.run(1)
    assert machine.general(1) == 5


def test_psw_restart_loads_the_psw_at_zero():
    machine = S360()
    machine.deposit(0, "00010000 10000400")
    machine.press("psw-restart")
    assert machine.registers()["psw"] == "0001000010000400"


def test_the_host_serves_branches_and_halts():
    machine, names = loaded(" LA 1,ON\n SVC 1\n SVC 3\n DC H'0'\nON SVC 4\n DR 2,2", Supervised())
    assert machine.run(100)[:2] == ("pause", names["ON"])
    assert machine.seen[0] == Interruption("svc", 1, 1, 0x1004, 0x1006)
    assert (machine.printed, machine.read(0, 128)) == (["0a041d22"], bytes(128))
    machine.press("start")
    assert machine.run(100).cause == "program-check"
    assert machine.seen[-1][:2] == ("program", 9)


def test_words_and_addresses_are_hexadecimal():
    machine = S360()
    machine.deposit(machine.parse_address("0x101"), "c1 c2c3")
    machine.deposit(machine.parse_address("104"), "0x1F")
    assert (machine.examine(0x100), machine.examine(0x104)) == ("00C1C2C3", "0000001F")
    assert ebcdic.decode(machine.read(0x101, 3)) == "ABC"
    assert [machine.value_of(word) for word in ("FFFFFFFE", "0xFF", "F" * 16)] == [-2, 255, -1]
    assert all(isinstance(machine.value_of(word), int) for word in machine.registers().values())


@pytest.mark.parametrize(
    "mistake",
    [
        lambda machine: machine.deposit(0, "123"),
        lambda machine: machine.deposit(0, "12G4"),
        lambda machine: machine.deposit(0x3FFFE, "01020304"),
        lambda machine: machine.examine(-4),
        lambda machine: machine.parse_address("40000"),
        lambda machine: machine.jump(2**70),
        lambda machine: machine.value_of(""),
        lambda machine: machine.press("go"),
        lambda machine: machine.set_switch("precision", "9"),
        lambda machine: machine.set_switch("colour", "blue"),
        lambda machine: machine.load("reader", ["card"]),
    ],
)
def test_a_mistake_is_refused_and_changes_nothing(mistake):
    machine = S360()
    with pytest.raises(InputError):
        mistake(machine)
    assert machine.digest() == S360().digest()


def test_only_a_branch_and_link_that_branches_is_a_call():
    machine, _ = loaded(" BAL 14,0\n BALR 14,15\n BALR 12,0\n B 0")
    assert [machine.disassemble(at).returns_to for at in (0x1000, 0x1004, 0x1006, 0x1008)] == [
        0x1004,
        0x1006,
        None,
        None,
    ]
