"""Run one IBM 650 vector: a state before, a number of instructions, and the state and word times after."""

from simulators.ibm650.addresses import STORAGE
from simulators.ibm650.machine import Ibm650
from simulators.ibm650.words import MINUS, digits_of, parse_word


def differences(vector):
    before = vector["before"]
    machine = prepared(before)
    stored = storage_of(machine)
    stop = machine.run(vector["steps"])
    found = observed(machine, stored) | {"stop": None if stop.cause == "budget" else stop.cause}
    expected = vector["after"] | {"stop": vector["stop"]}
    for optional in ("next", "pr"):
        if expected[optional] is None:
            del expected[optional]
    # A read that finds no card is attempted, but the machine counts it only when it ends.
    found["steps"], expected["steps"] = machine.instructions + (stop.cause == "reader"), vector["steps"]
    if vector["wt"] is not None:
        halted = vector["kind"] == "program" and stop.cause == "programmed"
        end = machine.cycles if halted else machine.cpu.clock.next_start(machine.next_address)
        found["wt"], expected["wt"] = end - before["t"], vector["wt"]
    return [f"{name} is {found[name]!r}, not {value!r}" for name, value in expected.items() if found[name] != value]


def prepared(before):
    machine = Ibm650()
    cpu = machine.cpu
    for address, word in before["mem"].items():
        machine.deposit(int(address), word)
    machine.set_switch("console", before["switches"])
    machine.set_switch("programmed", before["programmed"])
    machine.set_switch("overflow", before["overflow"])
    machine.load("reader", before["cards"])
    machine.press("end-of-file")
    cpu.accumulator.minus = before["acc"][0] == "-"
    cpu.accumulator.upper, cpu.accumulator.lower = int(before["acc"][1:11]), int(before["acc"][11:])
    cpu.distributor = parse_word(before["dist"])
    cpu.overflow = bool(before["ov"])
    for register, value in enumerate(before["ir"]):
        cpu.index[register] = value
    cpu.ring = before["ring"]
    cpu.next_address = before["next"]
    cpu.clock.finish(before["t"])
    return machine


def observed(machine, stored):
    cpu = machine.cpu
    accumulator = cpu.accumulator
    changed = {}
    for addresses, old, new in zip(STORAGE, stored, storage_of(machine), strict=True):
        if old != new:
            changed |= {
                f"{at:04}": written(now) for at, was, now in zip(addresses, old, new, strict=True) if was != now
            }
    return {
        "next": machine.next_address,
        "acc": f"{sign(accumulator.minus)}{accumulator.upper:010}{accumulator.lower:010}",
        "rem": sign(accumulator.remainder_minus) if accumulator.has_remainder else None,
        "dist": written(cpu.distributor),
        "ov": int(cpu.overflow),
        "ir": list(cpu.index),
        "ring": cpu.ring,
        "pr": machine.registers()["program"],
        "mem": changed,
        "cards_read": machine.cards_read,
        "punched": machine.output()["punch"],
    }


def storage_of(machine):
    return [list(machine.cpu.storage[addresses.start : addresses.stop]) for addresses in STORAGE]


def written(word):
    return sign(word & MINUS) + digits_of(word)


def sign(minus):
    return "-" if minus else "+"
