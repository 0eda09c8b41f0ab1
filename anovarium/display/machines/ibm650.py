"""The 650: bi-quinary lights, knobs and the drum."""

from anovarium.display.portrait import Drum, Panel, Portrait, knob_angle
from simulators.ibm650 import addresses
from simulators.ibm650.console import POSITIONS, biquinary
from simulators.ibm650.machine import Ibm650
from simulators.machine import Machine

SWITCHES = {name: POSITIONS[name] for name in ("programmed", "half-cycle", "control", "display", "overflow", "error")}
_DIALS = ("console", "address")
_SIGNS = {"+": 0, "-": 180}


def _panel(machine: Machine, computing: bool) -> Panel:
    assert isinstance(machine, Ibm650)
    lights, switches = machine.lights(), machine.switches()
    lamps = ["minus" if lights.display.endswith("-") else "plus"]
    for name, digits in (
        ("display", lights.display[:10]),
        ("operation", lights.operation),
        ("address", lights.address),
    ):
        for place, digit in enumerate(digits):
            if pair := biquinary(digit):
                lamps += [f"{name}{place}b{pair[0]}", f"{name}{place}q{pair[1]}"]
    lamps += [f"operating-{name}" for name, lit in lights.operating.items() if lit]
    lamps += [f"checking-{name}" for name, lit in lights.checking.items() if lit]
    texts = {f"{dial} {place}": mark for dial in _DIALS for place, mark in enumerate(switches[dial])}
    knobs = {name: 36 * int(mark) if mark.isdigit() else _SIGNS[mark] for name, mark in texts.items()}
    knobs |= {name: knob_angle(positions, switches[name]) for name, positions in SWITCHES.items()}
    texts |= {name: switches[name].upper().replace("-", " ") for name in SWITCHES}
    return Panel(lamps, texts, knobs)


def _drum(machine: Machine) -> Drum:
    # An indexed address is left out, since it is not yet developed.
    data = machine.disassemble(machine.next_address).text.split()[1:2]
    places = machine.next_address, int(data[0]) if data and data[0].isdigit() else addresses.SWITCHES
    return Drum(
        list(range(addresses.BAND)), 10, *(at % addresses.BAND if at in machine.storage[0] else None for at in places)
    )


PORTRAIT = Portrait(
    captions=(
        "The IBM 650 counts in decimal. On its console each digit has seven lamps: one of the upper pair stands for "
        "0 or 5, and one of the column below adds 0 to 4.",
        "Its memory is a drum of 2,000 words that turns 12,500 times a minute. Each instruction names the place of "
        "the next, so that a programmer could have it arrive under the head just in time.",
        "Programs and data go in on punched cards, and the answers come out on more cards, eight ten-digit words to "
        "each.",
    ),
    panel=_panel,
    switches=SWITCHES,
    dials=_DIALS,
    drum=_drum,
)
