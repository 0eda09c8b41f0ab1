"""Tapes as archives hold them: with titles, blank tape, stray holes and origins of their own."""

import os
import random
import subprocess
import sys

import pytest

from anovarium import Source, open_session, run_program
from simulators.errors import InputError
from simulators.lgp30.input_routine import bootstrap_tape
from simulators.lgp30.tapes import encode, read_tape
from tests.lgp30.rig import job_of, typed
from tests.support import environment

V = "b0003'xp3100'xz0000'xz0000'\n.0000000'\n"  # from its second word on, it types a v and stops at its fourth
AT_1000 = {"origin": "1000", "start": "1001"}
TITLE = "Sample routine, version 2.0a"
READS_A_WORD = "c0100'000p0000'\nc0104'000i0000'\nc0108'000c0110'\nc010j'000u0110'\nc0114'00000000'\nc0118'00000000'\n"
MAIN = "xr1704'xu1700'xp1700'xz0000'xz0000'\n.0001000'"  # calls 1700, and types an i
SUBROUTINE = "xp4900'xz0000'u0004'xz0000'u0000'\n.0000000'"  # types an h
BLANK = "{00}" * 20


def run(*tapes, **options):
    job = job_of(*tapes, **{"hide_loading": True} | options)
    outcome = job.run(20_000)
    return outcome, typed(job.machine), " ".join(entry.note for entry in outcome.log)


def image(text, suffix):
    frames = encode(text)
    if suffix == "asc":
        return text.replace("{00}", "\0").replace("{63}", "\x7f").replace("\n", "\r").replace("Σ", "&").encode()
    return bytes(frames if suffix == "flx" else (code >> 1 | (code & 1) << 5 for code in frames))


@pytest.mark.parametrize("after_u", ["", "'", "normal        '", "\n'"])
def test_the_empty_word_after_a_bootstraps_u_order_is_the_operators(after_u):
    outcome, page, _ = run(f"{READS_A_WORD}u0100'{after_u}\n000p3100'")
    assert (outcome.message, page[-1]) == ("Programmed stop Z0000 at 0106.", "h")


@pytest.mark.parametrize(("after_u", "options"), [("00000000'", {}), ("'", {"as_punched": True})])
def test_a_zero_for_the_bootstrap_to_load_is_left_to_it(after_u, options):
    job = job_of(f"{READS_A_WORD}u0100'{after_u}", **options)
    assert job.run().log[-1].address == "0104"


@pytest.mark.parametrize("padding", ["", "'"])
def test_an_origin_follows_the_users_input_routine(padding):
    outcome, page, _ = run(bootstrap_tape().replace("u3w00'\n", f"u3w00'{padding}\n"), V, **AT_1000)
    assert (outcome.message, page) == ("Programmed stop Z0000 at 1003.", "v")


@pytest.mark.parametrize(
    "tape",
    [
        f"{TITLE}\n\n{V}",
        f"{BLANK}{TITLE}{BLANK}{V}",
        f"sample routine x\t{V}",
        f"1959\n{V}",
        f"Mel's sample routine'\n/0001000'{V}",
        V.replace("xp3100'xz0000'", "xp3100' sample routine. a\nz0000'"),
        f"Sample routine\nm01k0001'f0005'12345678'\n{BLANK}s0000200'{BLANK}Decimal\n0000     {V}",
    ],
)
def test_a_title_is_wound_past_and_the_log_says_so(tape):
    outcome, page, log = run(tape, **AT_1000)
    assert (outcome.message, page) == ("Programmed stop Z0000 at 1003.", "v")
    assert "wound past" in log


@pytest.mark.parametrize("tail", [f"{BLANK}zh", "  and exit\n"])
def test_marks_after_the_last_word_are_passed_over_and_reported(tail):
    _, page, log = run(V.strip() + tail, **AT_1000)
    assert (page, "after the last stop code" in log) == ("v", True)


@pytest.mark.parametrize(
    ("tapes", "options", "said"),
    [
        ([f"{TITLE} {V}"], AT_1000, 'line 1, column 1: cannot tell whether "sample routine, version 2.0a b0003"'),
        ([f"{TITLE}'\n{V}"], AT_1000, "is a title or a word"),
        ([f"Mel's\n{V}"], AT_1000, "is a title or a word"),
        ([f"F4'\n{V}"], AT_1000, "is a title or a word"),
        ([f"1959'\n{V}"], AT_1000, "write the word as z1959"),
        ([f"{BLANK}'\n{V}"], AT_1000, "ends a title or the first word"),
        ([V + BLANK + ".0001001"], AT_1000, "the last word has no stop code"),
        (["m01k0001'f0005'12345678'"], {}, "relocatable hex"),
        ([f"{READS_A_WORD}u0100'\n'000p3100'"], {}, "line 8, column 1: cannot tell whether this empty word"),
        ([bootstrap_tape()], {"origin": "1000"}, "loads itself"),
        ([V], {"origin": "1000,1700"}, "2 origins are too many"),
        ([MAIN, SUBROUTINE], {"origin": "1000,1003"}, "2.tape: it would be loaded over 1.tape, at 1003-1004"),
        ([V], {"origin": "6362"}, "over the input routine"),
    ],
)
def test_a_tape_that_could_be_loaded_wrongly_is_refused(tapes, options, said):
    with pytest.raises(InputError, match=said):
        job_of(*tapes, **options)


def test_as_punched_gives_the_machine_the_title_too():
    assert run(f"{TITLE}\n{V}", as_punched=True, hide_loading=False, **AT_1000)[1].count(TITLE) == 1


def test_a_place_after_a_title_is_still_the_files():
    outcome, _, _ = run(f"{TITLE}\nb0003'\nw0000000'", **AT_1000)
    assert outcome.message.startswith("1.tape, line 3, column 1: the input routine stopped at 0062")


def test_a_tape_that_only_looks_like_a_bootstrap_goes_to_the_input_routine():
    assert run("c0005'c0005'u0003'xp3100'xz0000'xz0000'", origin="1000", start="1000")[1] == "v"
    fill = "v00k0f00'p3100'u0f08'" + "'" * 11
    assert run(fill, no_checksums=True, start="1000")[1] == "h"


@pytest.mark.parametrize(
    ("tapes", "options"),
    [
        ([MAIN, SUBROUTINE], {"origin": "1000,1700"}),
        ([SUBROUTINE, MAIN], {"origin": ["1700", "1000"], "six_bit": True}),
        ([MAIN, SUBROUTINE], {"origin": "1000,1700", "start": "1000"}),
        ([f";0001000'/0001000'{MAIN}", SUBROUTINE], {"origin": "1700"}),
        ([f";0001000'/0001000'{MAIN}", SUBROUTINE], {"origin": "-,1700"}),
        ([bootstrap_tape(), MAIN, SUBROUTINE], {"origin": "1000,1700"}),
    ],
)
def test_a_program_and_its_subroutine_load_in_one_command(tapes, options):
    _, page, log = run(*tapes, **options)
    assert (page, log.count("the program starts"), "starts at 1000" in log) == ("hi", 1, True)


def test_a_further_routine_with_no_origin_is_reported():
    assert "2.tape has no origin" in run(MAIN, SUBROUTINE, origin="1000", start="1000")[2]


@pytest.mark.parametrize("suffix", ["asc", "raw", "flx"])
def test_each_form_of_a_museums_image_loads_by_its_name(suffix):
    data = image(f"{BLANK}{{63}}{{63}}{TITLE} Σ\n{BLANK}{V}{BLANK}", suffix)
    if suffix == "raw":
        data = data[:5] + b"\x80" + data[5:] + b"\xc0\xf8"
    source = Source(f"V.{suffix.upper()}", data)
    result = run_program("lgp30", source, hide_loading=True, **AT_1000)
    assert (result.output, result.message) == ({"typewriter": ["v"]}, "Programmed stop Z0000 at 1003.")
    assert ("outside the six channels (frames: 3)" in result.log[0].note) == (suffix == "raw")
    saved = open_session(source, options={"hide_loading": True} | AT_1000).saved()
    session = open_session(Source.of_text("state", saved))
    session.run()
    assert session.machine.output() == result.output


def test_a_stray_hole_within_a_word_is_refused():
    data = bytearray(image(V, "raw"))
    data[3] |= 64
    with pytest.raises(InputError, match="frame 4: 0x41 has holes outside"):
        read_tape(Source("v.raw", bytes(data)), "auto")


def test_an_image_of_another_name_asks_for_its_dialect():
    with pytest.raises(InputError, match="--dialect binary or --dialect flx"):
        job_of(image(V, "flx"))


@pytest.mark.parametrize("suffix", ["asc", "raw", "flx"])
def test_a_damaged_image_is_loaded_or_refused_by_name(suffix):
    draw = random.Random(suffix)
    sound = [image(f"{BLANK}{TITLE}\n{text}{BLANK}", suffix) for text in (V, ",0000002'4'8'v0010f00'2'2'" + V)]
    sound.append(image(f"{READS_A_WORD}u0100''\n000p3100'", suffix))
    endings = set()
    for _ in range(250):
        data = bytearray(draw.choice(sound))
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(data))
            data[at : at + draw.randrange(3)] = draw.choices([*data, *draw.randbytes(20)], k=draw.randrange(3))
        try:
            ending = run_program("lgp30", Source(f"v.{suffix}", bytes(data)), max_instructions=1, **AT_1000).ending
        except InputError as error:
            ending = "refused" if f"v.{suffix}" in str(error) else str(error)
        endings.add(ending)
    assert endings == {"limit", "refused"}


@pytest.mark.parametrize(
    ("strokes", "line"), [("7\t\b1", "7\t1"), ("7\t2\b\b1", "7\t12"), ("78\b\b\t1", "78\t1"), ("\t\b1", "\t1")]
)
def test_a_backspace_never_removes_a_tab(strokes, line):
    orders = "".join(f"xp{code:02}00'xz0000'" for code in encode(strokes))
    assert run(f"{orders}xz0000'", origin="1000", start="1000")[1] == line


def test_a_stop_names_the_button_that_passes_it():
    assert "--break-points 4 passes it" in run("xz0400'", origin="1000", start="1000")[0].message


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_at_a_terminal_a_stop_offers_start_and_the_break_points(tmp_path):
    (tmp_path / "t.tape").write_text(";0001000'xz0400'xp4900'xz0000'xz0400'xp1700'xz0000'xz0400'xz0000'.0001000'")
    keyboard, terminal = os.openpty()
    with open(keyboard, "wb", buffering=0) as keys, open(terminal, "rb") as stdin:
        keys.write(b"\nwhat\n4\n\nq\n")
        arguments = [sys.executable, "-m", "anovarium", "lgp30", tmp_path / "t.tape", "--hide-loading"]
        done = subprocess.run(arguments, stdin=stdin, capture_output=True, text=True, env=environment(), check=False)
    assert (done.returncode, done.stdout) == (0, "hi\n")
    assert (done.stderr.count("stop> "), done.stderr.count("stop (4 down)> ")) == (3, 2)
    assert "Z0400 at 1006" not in done.stderr
