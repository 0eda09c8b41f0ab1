import random

import pytest

from simulators.errors import InputError
from simulators.media.source import Source
from simulators.s360.assembler import assemble, assemble_module
from simulators.s360.disassembler import disassemble
from simulators.s360.operations import MISSING, OPS, length_of

PROGRAM = """\
* Every kind of statement
MAIN     CSECT
         ENTRY SECOND
         EXTRN FAR
         USING MAIN,R15
         L     1,=A(SECOND+4)
SECOND   LD    0,=D'1'           a remark, with commas = fine
         L     2,=V(OTHER)
         CLI   TEXT+L'TEXT-1,C' '
         CNOP  2,8
         BR    14
         LTORG
TEXT     DC    C'A''B'
         DC    A(FAR,*,5)
R15      EQU   LAST
LAST     EQU   15
         END   MAIN
"""


def module(text):
    return assemble_module(Source.of_text("test.asm", text))


def code(text):
    return module(text).code.hex().upper()


def test_a_module_has_its_entries_relocations_and_externals():
    made = module(PROGRAM)
    assert made.code == bytes.fromhex(
        "5810F020 6800F018 5820F024 9540F02A 0700 07FE 00000000"
        "4110000000000000 00000008 00000000 C17DC200 00000000 00000030 00000005"
    )
    assert made[1:] == ({"MAIN": 0, "SECOND": 4}, [0x20, 0x30], {0x24: "OTHER", 0x2C: "FAR"})


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (" DC F'-1,2',H'3'", "FFFFFFFF000000020003"),
        (" DC X'1',F'1',X'1',FL3'1'", "010000000000000101000001"),
        (" DC CL3'A',CL1'BC',C'a&&, '", "C14040C281506B40"),
        (" DC 2XL2'ABCDE',B'101',(1+1)BL1'1'", "BCDEBCDE050101"),
        (" DC E'0.1',E'-0',D'-.1E1'", "4019999A80000000C110000000000000"),
        (" DC E'0.99999999',DL3'1.5'", "41100000411800"),
        (" DC AL1(2*(3+4),-7/2,C',',1/0),Y(X'102')", "0EFD6B000102"),
        (" DC X'1'\n DS 0F\n DS CL2\n DC X'2'\n LR 1,2", "01000000000002001812"),
        ("A DC F'1,2'\n ORG A+1\n DC X'FF'\n ORG\n DC AL1(*-A)", "00FF00010000000208"),
        (" L 1,8(2)\n L 1,8(,2)\n L 1, 8(2,3)\n SLL 1,3(2)", "581200085810200858123008" + "89102003"),
        (" USING *,10,11\n L 1,*+4100(2)\n USING *,9\n B *", "5812B00447F09000"),
        (" USING 8192,3\n L 1,8200", "58103008"),
        (" USING *,9\n LH 1,=H'1,2'+2(3)\n LH 1,=H'1,2'", "4813900A4810900800010002"),
        (" BNZR 1\n NOPR 0\n SVC 255\n SPM 3\n TS 1(2)", "077107000AFF043093002001"),
        (" DC X'1'\nB CSECT\n DC X'2'\n END\n what follows END is not read", "010000000000000002"),
    ],
)
def test_a_statement_gives_its_bytes(source, expected):
    assert code(source) == expected


def test_cards_may_be_numbered_continued_tabbed_or_in_lower_case():
    numbered = "".join(f"{line:72}PROG{number:04}\r\n" for number, line in enumerate(PROGRAM.splitlines()))
    assert module(numbered) == module(PROGRAM)
    assert code("a\tlr\t1,2\n\tdc\tx'aB',al1(*-A)") == "1812AB03"
    assert code(f"{' DC H' + chr(39) + '1' + chr(39) + ', remark':71}X\n{'':15}H'2' more") == "00010002"
    assert code(f" DC C'{'A' * 65}X00000010\n{'':15}B'") == "C1" * 65 + "C2"
    assert code(f" DC C'{'A' * 70}'") == "C1" * 70


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (" L 1,NOWHERE", "column 6: NOWHERE is not defined"),
        (" L 16,0", "column 4: a register must be from 0 to 15"),
        (" LD 1,0", "must be 0, 2, 4 or 6"),
        (" L 1", "an operand is missing"),
        (" LR 1,2,3", "too many operands"),
        ("A B A", "no base register"),
        (" USING *,1\n DROP 1\n B *", "no base register"),
        (" L 1,4096(0,2)", "displacement"),
        ("A LR 1,2\nA LR 1,2", "line 2, column 1: A is already defined"),
        ("LR 1,2", "column 1 is for names"),
        (" FROB 1", "unknown operation"),
        (" DC H'32768'", "out of range"),
        (" DC D'1E99'", "out of range"),
        (" DC F'1.5'", "whole number"),
        (" DC C'A", "closing quote"),
        (" DC C'€'", "EBCDIC"),
        (" DC P'1'", "type of constant"),
        (" DC AL3(*)", "4 bytes"),
        (" DC A(*+*)", "neither a number nor an address"),
        (" DS 200000F", "largest storage"),
        ("A EQU B\nB EQU A", "not defined"),
        (f" LA 1,{'(' * 60}1{')' * 60}", "limit of 50"),
        ("A DC 4XL65535'1'\n" + " ORG A\n DC 4XL65535'1'\n" * 20, "limit of 4 MiB"),
        *((f" {name} 1,2", f"Model 44 has no {name}") for name in MISSING.values()),
    ],
)
def test_a_fault_is_named_with_its_place(source, complaint):
    with pytest.raises(InputError, match=complaint):
        module(source)


def test_all_faults_are_reported_at_once_and_none_twice():
    with pytest.raises(InputError) as caught:
        module(" USING *,1\nA FROB\n B A\n LR 1,X")
    assert str(caught.value).count("^") == 2


@pytest.mark.parametrize(("source", "complaint"), [("", "no instructions"), (" DC V(FAR)", "linked with no other")])
def test_a_whole_program_must_be_complete(source, complaint):
    with pytest.raises(InputError, match=complaint):
        assemble(Source.of_text("test.asm", source))


def test_disassembled_bytes_assemble_to_themselves():
    chance = random.Random(360)
    codes = [
        bytes([op, *(chance.getrandbits(8) & chance.choice((0xFF, 0x66, 0xF0, 0)) for _ in range(length_of(op) - 1))])
        for op in [*OPS] * 30 + [*range(256)]
    ]
    texts = [disassemble(one) for one in codes]
    assert module("".join(f" {text}\n" for text in texts)).code == b"".join(codes)
    assert {text.split()[0] for text in texts} >= {op.mnemonic for op in OPS.values()}


def test_a_chain_of_equates_has_a_limit():
    def chain(length):
        return "".join(f"E{n} EQU E{n + 1}\n" for n in range(length)) + f"E{length} EQU 7\n DC F'0',A(E0)"

    assert code(chain(50)) == "0000000000000007"
    with pytest.raises(InputError, match="limit of 50 EQUs"):
        module(chain(51))
