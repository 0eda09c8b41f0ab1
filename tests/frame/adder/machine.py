"""Each word is added to the total, which is then printed. A zero word stops the machine."""

from simulators.errors import InputError
from simulators.machine import Instruction, Machine, Stop

WORDS = 100


class Adder(Machine):
    name, title = "adder", "Adder"
    cycle_name, seconds_per_cycle, timing = "turns", 0.5, "invented"
    keys = ("clear",)
    storage, address_limit = (range(WORDS),), WORDS

    def __init__(self):
        self.restore({"words": [0] * WORDS, "at": 0, "total": 0, "count": 0, "printed": []})

    def run(self, budget, probe=None):
        for _ in range(budget):
            if not self.words[self.at]:
                break
            self.total += self.words[self.at]
            self.printed.append(f" {self.total}")
            self.at, self.count = (self.at + 1) % WORDS, self.count + 1
        return Stop("budget", self.at) if self.words[self.at] else Stop("halt", self.at, "Halted at a zero word.")

    instructions = cycles = property(lambda self: self.count)
    next_address = property(lambda self: self.at)

    def state(self):
        return {**vars(self), "words": list(self.words), "printed": list(self.printed)}

    def restore(self, state):
        vars(self).update(state, words=list(state["words"]), printed=list(state["printed"]))

    def press(self, key):
        self.total = 0

    def switches(self):
        return {}

    def set_switch(self, switch, position):
        raise InputError("the adder has no switches")

    def load(self, device, medium):
        self.words[: len(medium)] = map(int, medium)

    def output(self):
        return {"printer": list(self.printed)}

    def lines_out(self):
        return {"printer": len(self.printed)}

    def examine(self, address):
        return str(self.words[address])

    def deposit(self, address, word):
        self.words[address] = int(word)

    def jump(self, address):
        self.at = address

    def registers(self):
        return {"total": str(self.total)}

    def value_of(self, word):
        return int(word)

    def disassemble(self, address):
        return Instruction(self.examine(address), "ADD" if self.words[address] else "HALT")

    def parse_address(self, text):
        if not text.isdigit() or int(text) >= WORDS:
            raise InputError(f"{text!r} is not an address")
        return int(text)

    def format_address(self, address):
        return f"{address:02}"


MACHINE = Adder
