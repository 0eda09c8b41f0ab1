"""Run one LGP-30 vector: an instruction with its state before and after, or with its word times."""

from simulators.lgp30.machine import Lgp30
from simulators.lgp30.operations import OPS
from simulators.lgp30.timing import INTERLACE, seek
from simulators.lgp30.words import SIGN

CAUSES = {"budget": None, "programmed": "stop", "divide": "divide_check"}
ORDERS = {op.letter: op.code for op in OPS.values()}


def differences(vector):
    found, expected = (timed if vector["kind"] == "timing" else executed)(vector)
    return [f"{name} is {found[name]!r}, not {value!r}" for name, value in expected.items() if found[name] != value]


def step(machine, address):
    """Execute one instruction. Gives the stop, and the word times to its end and to the next fetch."""
    machine.jump(address)
    fetched = 64 + INTERLACE * address % 64
    machine.cpu.now = fetched - 1
    stop = machine.run(1)
    return stop, machine.cycles - fetched, seek(machine.cycles + 1, machine.next_address) - fetched


def executed(vector):
    machine = Lgp30()
    cpu, flexowriter = machine.cpu, machine.cpu.flexowriter
    for address, word in vector["mem"].items():
        machine.deposit(int(address), f"0x{word}")
    cpu.accumulator = int(vector["a"], 16)
    cpu.transfer_control, cpu.break_points, cpu.six_bit = bool(vector["tc"]), vector["bp"], bool(vector["six"])
    if "tape" in vector:
        flexowriter.tape = bytes(vector["tape"])
        flexowriter.start_reader(0)
    stop, _, word_times = step(machine, vector["c"])
    drum = list(cpu.drum)
    changed = {str(address) for address, word in enumerate(drum) if word}
    found = {
        "c": cpu.counter,
        "a": f"{cpu.accumulator:08x}",
        "mem": {address: f"{drum[int(address)]:08x}" for address in changed.union(vector["mem"])},
        "stop": CAUSES.get(stop.cause, stop.cause),
        "typed": [stroke % 64 for stroke in flexowriter.strokes],
        "reader": int(flexowriter.reading),
        "wt": word_times,
    }
    expected = dict(vector["after"])
    if expected["a"] is None:
        del expected["a"]
    if vector.get("wt") is not None:
        expected["wt"] = vector["wt"]
    return found, expected


def timed(vector):
    machine = Lgp30()
    letter = vector["op"].lower()
    address, operand = 64 + vector["sector"], 32 * 64 + vector["operand"]
    machine.deposit(address, f"0x{ORDERS[letter] << 16 | operand << 2:x}")
    machine.deposit(operand, "0x40000000")  # a divisor that gives no divide check
    machine.set_switch("break-32", "down")
    machine.cpu.accumulator = SIGN if vector["taken"] else 0
    stop, done, word_times = step(machine, address)
    found = {"stop": stop.cause, "done": done, "wt": word_times}
    return found, {"stop": "budget", "done": vector["done"], "wt": vector["wt"]}
