"""The LGP-30: the scope, the buttons, the drum and the Flexowriter's tape."""

from anovarium.display.portrait import Drum, Panel, Portrait, TapeInReader
from simulators.lgp30 import timing, words
from simulators.lgp30.console import POSITIONS
from simulators.lgp30.machine import Lgp30
from simulators.lgp30.media import punched_frames
from simulators.lgp30.operations import OPS
from simulators.machine import Machine

_SWITCHES = {name: positions for name, positions in POSITIONS.items() if name != "paper"}
_TAPE_IN_VIEW = 32  # frames on each side of the reader


def _panel(machine: Machine, computing: bool) -> Panel:
    assert isinstance(machine, Lgp30)
    cpu, switches = machine.cpu, machine.switches()
    lamps = ["compute" if computing else "stop", switches["mode"]]
    lamps += [name for name, positions in _SWITCHES.items() if switches[name] == positions[1]]
    if cpu.flexowriter.lamp:
        lamps.append("type")
    traces = {"c": _trace(cpu.counter << 2), "r": _trace(cpu.r), "a": _trace(cpu.accumulator)}
    return Panel(lamps, machine.registers(), traces=traces)


def _trace(word: int) -> str:
    """Give the path of a square wave, in which a raised stretch is a 1."""
    return "M-.5 1h.5" + "".join(f"V{1 - int(bit)}h1" for bit in f"{word:032b}") + "V1h.5"


def _tape(machine: Machine) -> TapeInReader:
    assert isinstance(machine, Lgp30)
    tape, read = machine.tape, machine.tape_position
    first = max(0, read - _TAPE_IN_VIEW)
    return TapeInReader(punched_frames(tape[first : read + _TAPE_IN_VIEW]), read - first, read, len(tape))


def _drum(machine: Machine) -> Drum:
    assert isinstance(machine, Lgp30)
    word = machine.word_at(machine.next_address)
    operand = timing.seek(0, words.address_of(word)) if OPS[words.order_of(word)].access else None
    sectors = sorted(range(words.SECTORS), key=lambda sector: timing.seek(0, sector))
    return Drum(sectors, 8, timing.seek(0, machine.next_address), operand)


PORTRAIT = Portrait(
    captions=(
        "The LGP-30 shows its registers on a small oscilloscope. The three traces are the counter, the instruction "
        "and the accumulator, and a raised stretch is a 1.",
        "It knows sixteen orders, each named by one letter, and keeps 4,096 words on a drum that turns about sixty "
        "times a second.",
        "An electric typewriter, the Flexowriter, reads its paper tape and types its answers, at about ten "
        "characters a second, in black or red.",
    ),
    panel=_panel,
    switches=_SWITCHES,
    drum=_drum,
    tape=_tape,
)
