"""What the tests of the System/360 share."""

from simulators.media.source import Source
from simulators.s360.assembler import assemble
from simulators.s360.decks import read_deck
from simulators.s360.machine import S360


def loaded(source, machine=None, **switches):
    """A machine about to run some statements, with R15 as their base, and the addresses of their names."""
    assembly = assemble(Source.of_text("test.asm", f" USING *,15\n{source}"))
    program = read_deck(Source.of_text("test.obj", assembly.medium))
    machine = machine or S360(**switches)
    machine.write(program.origin, program.code)
    machine.set_general(15, program.origin)
    machine.jump(program.entry)
    return machine, assembly.symbols


class Supervised(S360):
    """SVC 1 prints the word at R1, SVC 2 clears it, SVC 3 branches to R1 and SVC 4 halts. Others are not served."""

    def __init__(self):
        super().__init__()
        self.printed = []
        self.seen = []

    def service(self, interruption):
        self.seen.append(interruption)
        if interruption.kind != "svc" or interruption.code not in (1, 2, 3, 4):
            return False
        if interruption.code == 1:
            self.printed.append(self.read(self.general(1), 4).hex())
            self.spend(5000)
        elif interruption.code == 2:
            self.write(self.general(1), bytes(4))
        elif interruption.code == 3:
            self.branch(self.general(1))
        else:
            self.halt("pause", "Paused.", "start")
        return True

    def lines_out(self):
        return {"printer": len(self.printed)}
