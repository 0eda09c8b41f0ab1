"""A small program of each kind, as a curator would bring it."""

from pathlib import Path
from typing import NamedTuple

import anovarium
from simulators.media.page import plain

DOUBLE = """\
1000   RD1  1951
       RAL  1951
       ALO  1951
       STL  1977
       WR1  1977 1000
"""
COUNT = """\
       ORG  1000
START  P    <cr>
       Z    00??
PRINT  P    "0"
       Z    00??
       B    PRINT
       A    =1@21
       Y    PRINT
       S    LIMIT
       T    PRINT
       Z    0000
LIMIT  P    4200
       END  START
"""
ANSWER = "S360 1 001000 000006\nTXT 001000 4120002A 07FE\nEND 001000\n"
SQUARES = """\
      WRITE (6,5)
    5 FORMAT (8H1SQUARES)
      DO 20 I = 1, 3
      READ (5,10) N
   10 FORMAT (I3)
      M = N*N + 100
   20 WRITE (6,30) N, M
   30 FORMAT (1H0, I4, I8)
      STOP
      END
"""


class Specimen(NamedTuple):
    kind: str
    program: Path
    data: Path | None
    misreading: tuple[str, str]

    def run(self, **options):
        return anovarium.run_program(self.kind, self.program, data=self.data, **options)

    def output(self, form, **options):
        result = self.run(**options)
        if not result.output:
            return result.message + "\n"
        pages = {device: list(map(plain, page)) for device, page in result.pages.items()}
        return "".join(f"{line}\n" for line in next(iter((result.output if form == "raw" else pages).values())))

    def exhibit(self, folder, published=None, **more):
        page = self.program.with_name("page.txt")
        page.write_bytes(self.output("page").encode() if published is None else published)
        files = {"program": self.program, "data": self.data, "published": page}
        return anovarium.new_exhibit(folder, machine=self.kind, **files, **more)


def specimen(kind, folder):
    def file(name, text):
        (folder / name).write_text(text)
        return folder / name

    def assembled(name, text):
        return file(name, anovarium.assemble(kind, anovarium.Source.of_text("source.asm", text)).medium)

    if kind == "ibm650":
        numbers = file(
            "numbers.txt", "".join(word + " 0000000000" * 7 + "\n" for word in ("0000000003", "0000000021-"))
        )
        return Specimen(kind, assembled("double.dck", DOUBLE), numbers, ("151951", "161951"))
    if kind == "lgp30":
        return Specimen(kind, assembled("count.tape", COUNT), None, ("p4200", "p3400"))
    if kind == "s360":
        return Specimen(kind, file("answer.obj", ANSWER), None, ("2A", "28"))
    return Specimen(kind, file("squares.f", SQUARES), file("cards.txt", "  2\n 11\n  7\n"), ("100", "108"))
