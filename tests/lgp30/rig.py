"""Small machines and tapes for the tests."""

from simulators.catalog import starter
from simulators.lgp30.machine import Lgp30
from simulators.media.source import Source
from simulators.options import resolve_options


def loaded(program, tape="", **switches):
    """A machine about to run `program` from 0000. That is its words in a row, or such rows by their first address."""
    machine = Lgp30()
    for first, words in ({"0000": program} if isinstance(program, str) else program).items():
        for address, word in enumerate(words.split(), machine.parse_address(first)):
            machine.deposit(address, word)
    for switch, position in switches.items():
        machine.set_switch(switch.replace("_", "-"), position)
    machine.load("reader", [tape])
    machine.jump(0)
    return machine


def press(machine, *keys):
    for key in keys:
        machine.press(key)


def typed(machine):
    return "\n".join(machine.output()["typewriter"])


def job_of(*tapes, **options):
    """The job of `anovarium lgp30`, on tapes named 1.tape, 2.tape and so on. `data` and `typed` are texts too."""
    sources = [
        Source(f"{number}.tape", tape if isinstance(tape, bytes) else tape.encode())
        for number, tape in enumerate(tapes, 1)
    ]
    options |= {name: Source.of_text(f"{name}.txt", options[name]) for name in ("data", "typed") if name in options}
    start = starter("lgp30")
    return start.start(sources, resolve_options(start.options, options, "lgp30"))


# Reads each word, adds it to the total in 0100, and types a k.
ADDER = "c0101 p0000 i0000 a0100 h0100 p5400 z0000 u0000"
