"""Anyone's tapes, from the operator's first button to the last stop."""

import json
import os
import subprocess
import sys

import pytest

from simulators.errors import InputError
from simulators.lgp30.input_routine import bootstrap_tape
from simulators.lgp30.tapes import encode
from tests.lgp30.rig import job_of, typed
from tests.support import command, environment

AT_1000 = ";0001000'/0001000'"
HI = "xp4900'xz0000'xp1700'xz0000'xz0000'\n"
GO = ".0001000'\n"
# Reads a word into 1006 and types a k, again and again.
ECHO = AT_1000 + "c0006'xp0000'xi0000'xp5400'xz0000'u0000'" + GO
# Types h if Transfer Control is down, and i if Break Point 16 is.
BUTTONS = AT_1000 + "800t0002'u0004'xp4900'xz0000'xz1600'xp1700'xz0000'xz0000'" + GO
BY_HAND = "c0000'000p3100'\nc0004'00000000'\nc0008'00000000'\n"


def run(*tapes, **options):
    job = job_of(*tapes, **{"hide_loading": True} | options)
    return job.run(20_000), typed(job.machine)


def test_a_tape_is_loaded_by_the_input_routine_and_typed_as_it_is_read():
    outcome, page = run(AT_1000 + HI + GO, hide_loading=False)
    assert (outcome.ending, page) == ("done", f"{AT_1000}{HI}.0001000'hi")
    assert [entry.note for entry in outcome.log] == ["Loaded; the program starts at 1000.", outcome.message]
    assert outcome.message == "Programmed stop Z0000 at 1004."


@pytest.mark.parametrize(
    ("tapes", "options"),
    [
        ([AT_1000, HI, GO], {}),
        ([(AT_1000 + HI + GO).upper()], {}),
        (["Title, and a leader      " + AT_1000 + HI + GO], {}),
        ([HI], {"origin": "2000", "start": "2000"}),
        ([";0002000'.0002000'", AT_1000 + HI + ".0002000'"], {"start": "1000"}),
        (["v0050f00'p3100''p1100'''" + GO], {"no_checksums": True}),
        (["<" + AT_1000 + ">!00" + HI + GO], {"dialect": "simh"}),
        ([bytes(code >> 1 | (code & 1) << 5 for code in [0, *encode(AT_1000 + HI + GO), 0])], {"dialect": "binary"}),
        ([bootstrap_tape(), AT_1000 + HI + GO], {}),
        ([bootstrap_tape() + AT_1000 + HI + GO], {}),
        (["c0000'xz0000'u0000'" + AT_1000 + HI + GO], {"format": "10.4"}),
    ],
)
def test_a_program_can_reach_the_drum_in_many_ways(tapes, options):
    outcome, page = run(*tapes, **options)
    assert (outcome.ending, page) == ("done", "hi")


@pytest.mark.parametrize(
    ("tape", "options"),
    [(BY_HAND + "u0000'", {}), (BY_HAND, {}), (BY_HAND + "2'", {"format": "bootstrap"})],
)
def test_a_bootstrap_tape_is_filled_by_hand_and_entered_by_a_u_order_or_at_0000(tape, options):
    outcome, page = run(tape, **options)
    assert (outcome.ending, outcome.log[-1].instructions, page) == ("done", 3, "h")


def test_a_bootstraps_loop_reads_the_rest_of_its_tape():
    job = job_of(bootstrap_tape())
    assert job.run().ending == "done"
    assert job.machine.tape_position == len(job.machine.tape)
    assert job.machine.disassemble(62).text == "Z0000"
    assert job.machine.disassemble(2).text.startswith("P00")


@pytest.mark.parametrize(
    ("options", "shown"),
    [({}, ""), ({"transfer_control": True}, "h"), ({"break_points": "16,32"}, "i"), ({"restarts": 1}, "i")],
)
def test_the_buttons_are_set_for_the_program(options, shown):
    assert run(BUTTONS, **options)[1] == shown


def test_six_bit_input_begins_when_loading_is_over():
    job = job_of(ECHO, data="ab'", six_bit=True)
    job.run()
    assert job.machine.examine(job.machine.parse_address("1006")) == "00000q44"


def test_the_program_reads_its_data_tape_and_then_what_is_typed():
    outcome, page = run(ECHO, data="2'\n4'\n", typed="Yes \r\n\r\n6'8'\r\n")
    assert (outcome.ending, page) == ("done", "2'k\n4'kYes'k'k6'k8'k")


@pytest.mark.parametrize(("order", "said"), [("d0005", "Divide check"), ("a0005", "Overflow")])
def test_a_fault_ends_the_run_unless_a_restart_was_asked_for(order, said):
    tape = AT_1000 + f"b0005'{order}'xp4900'xz0000'xz0000',0000001'40000000'" + GO
    outcome, _ = run(tape)
    assert outcome.ending == "fault"
    assert outcome.message.startswith(said)
    assert "at 1001" in outcome.message
    assert "--restarts 1" in outcome.message
    outcome, page = run(tape, restarts=1)
    assert (outcome.ending, page) == ("done", "h")


@pytest.mark.parametrize(
    ("tape", "ending", "said"),
    [
        (AT_1000 + HI, "bad-input", "1.tape, line 1, column 54: the tape has run out before a word such as"),
        (AT_1000 + "xp49", "bad-input", "in a word that has no stop code"),
        (ECHO + "2'", "bad-input", "line 2, column 3: the tape has run out and the I order at 1002 waits"),
        (AT_1000 + "\nw0000000'", "bad-input", "1.tape, line 2, column 1: the input routine stopped at 0062"),
        ("v0010f00'2'4'", "bad-input", "column 12: the input routine stopped at 0062"),
        (AT_1000 + "xi0000'" + GO, "fault", "No P00 order started the reader"),
        (AT_1000 + "u0000'" + GO, "limit", "Stopped at 1000"),
        (AT_1000 + "xp4900'" + HI + GO, "done", "1 of its P orders came too early"),
        (AT_1000 + GO + "2'4'", "done", "with 2 of the words on tape unread"),
    ],
)
def test_every_ending_names_its_place_and_cause(tape, ending, said):
    outcome, _ = run(tape)
    assert outcome.ending == ending
    assert said in outcome.message


@pytest.mark.parametrize(
    ("tapes", "options", "said"),
    [
        ([""], {}, "1.tape: the tape has no stop code"),
        (["2'4", GO], {}, "1.tape, line 1, column 4: the last word has no stop code"),
        (["\n;0000263'" + HI], {}, "1.tape, line 2, column 1: nothing can be loaded at 0263"),
        ([HI], {"origin": "0"}, "--origin: nothing can be loaded at 0000"),
        ([HI], {"format": "bootstrap"}, "a bootstrap tape begins with"),
        ([HI], {"typed": "a\n&"}, "typed.txt, line 2, column 1"),
        ([HI], {"start": "6400"}, "--start"),
        ([HI], {"tabs": "9,3"}, "--tabs"),
        ([HI], {"restarts": -1}, "--restarts"),
        ([HI], {"break_points": "2"}, "--break-points"),
    ],
)
def test_bad_input_is_refused_before_the_run(tapes, options, said):
    with pytest.raises(InputError, match=said):
        job_of(*tapes, **options)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_at_a_terminal_the_command_asks_again_for_a_line_that_cannot_be_typed(tmp_path):
    (tmp_path / "echo.tape").write_text(ECHO)
    keyboard, terminal = os.openpty()
    with open(keyboard, "wb", buffering=0) as keys, open(terminal, "rb") as stdin:
        keys.write(b"12\nR&D\n\n\x04")
        arguments = [sys.executable, "-m", "anovarium", "lgp30", tmp_path / "echo.tape", "--hide-loading"]
        done = subprocess.run(arguments, stdin=stdin, capture_output=True, text=True, env=environment(), check=False)
    assert (done.returncode, done.stdout, done.stderr.count("type> ")) == (0, "12'k'k\n", 4)
    assert "the keyboard, line 1, column 2: the Flexowriter cannot type '&'" in done.stderr


def test_the_command_types_standard_input_and_gives_its_status(tmp_path):
    (tmp_path / "\u00e9cho 1.tape").write_text(ECHO)
    done = command("lgp30", "\u00e9cho 1.tape", "--hide-loading", "--json", cwd=tmp_path, stdin="12\nHello\n")
    assert (done.returncode, json.loads(done.stdout)["output"]) == (0, {"typewriter": ["12'kHello'k"]})
    done = command("lgp30", "\u00e9cho 1.tape", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, ECHO)
    assert "the tape has run out" in done.stderr
