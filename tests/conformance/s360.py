"""Run one System/360 vector: a state before, one instruction, and what has changed after it."""

from simulators.s360.cpu import PROBLEM_STATE
from simulators.s360.machine import S360
from simulators.s360.state import image_of

CODE = 0x1000
DATA = 0x2000
# By the stop that an interruption gives when there is no new PSW: its kind, and where the old PSW is.
INTERRUPTIONS = {"svc": ("svc", 0x20), "program-check": ("program", 0x28)}


def differences(vector):
    before, after = vector["before"], vector["after"]
    machine = S360()
    machine.deposit(CODE, vector["code"])
    machine.write(DATA, bytes.fromhex(before.get("mem", "")))
    for register, value in before["r"].items():
        machine.set_general(int(register), int(value, 16))
    for register, value in before["f"].items():
        machine.set_floating(int(register), int(value, 16))
    machine.set_psw(PROBLEM_STATE << 32 | before["cc"] << 28 | before["pm"] << 24 | CODE)
    registers, image = machine.registers(), bytearray(image_of(machine.cpu))

    stop = machine.run(1)

    psw, interruption = machine.psw, None
    if stop.cause in INTERRUPTIONS:
        kind, place = INTERRUPTIONS[stop.cause]
        image[place : place + 8] = old = machine.read(place, 8)
        psw = int.from_bytes(old)
        interruption = {"kind": kind, "code": psw >> 32 & 0xFFFF, "ilc": psw >> 30 & 3}
    changed = {name: value for name, value in machine.registers().items() if value != registers[name]}
    image[DATA : DATA + 16] = data = machine.read(DATA, 16)
    found = {
        "cc": psw >> 28 & 3,
        "pm": psw >> 24 & 15,
        "pc": f"{psw & 0xFFFFFF:06X}",
        **{bank: {name[1:]: value for name, value in changed.items() if name[0] == bank} for bank in "rf"},
        "mem": data.hex().upper(),
        "int": interruption,
        "other storage": "unchanged" if image == image_of(machine.cpu) else "changed",
    }
    expected = {"mem": before.get("mem", "00" * 16), "other storage": "unchanged"} | after
    return [f"{name} is {found[name]!r}, not {value!r}" for name, value in expected.items() if found[name] != value]
