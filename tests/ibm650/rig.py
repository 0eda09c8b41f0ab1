"""Small machines for the tests."""

from simulators.ibm650.decks import punch_card
from simulators.ibm650.machine import Ibm650


def loaded(program, cards=(), **switches):
    """A machine about to run `program` from 0000, with `cards` ready to be read to the last."""
    machine = Ibm650()
    for address, word in program.items():
        machine.deposit(address, word)
    for switch, position in switches.items():
        machine.set_switch(switch.replace("_", "-"), position)
    machine.load("reader", cards)
    machine.press("end-of-file")
    machine.jump(0)
    return machine


def press(machine, *keys):
    for key in keys:
        machine.press(key)


def numbered(count):
    """Cards whose first words are 1, 2, 3 and so on."""
    return [punch_card([str(number)]) for number in range(1, count + 1)]


# Reads each card, squares its first word, and punches the square with a running total.
SQUARES = {
    0: "7019510001",
    1: "6019510002",
    2: "1919510003",
    3: "2019770004",
    4: "1519780005",
    5: "2019780006",
    6: "7119770000",
}
