"""Stops in words: the cause, the place and the way forward."""

from simulators.lgp30 import stops
from simulators.lgp30.cpu import Cpu
from simulators.lgp30.disassembler import disassemble
from simulators.lgp30.flexowriter import MAX_STROKES
from simulators.lgp30.words import format_address
from simulators.machine import Stop

_BY_MODE = (
    "Start sets it running.",
    "in One Operation, Start executes one instruction.",
    "in Manual Input, what is typed or read goes into the accumulator.",
)


def describe(cpu: Cpu) -> Stop:
    cause = stops.NAMES[cpu.stop]
    order = f"{disassemble(cpu.instruction)} at {format_address(cpu.address)}"
    if cpu.stop == stops.CONSOLE:
        message = f"Stopped from the console before {format_address(cpu.counter)}; {_BY_MODE[cpu.mode]}"
        return Stop(cause, cpu.counter, message, "start")
    if cpu.stop == stops.READER:
        return Stop(cause, cpu.address, f"The tape has run out, and {order} waits for more. Load a tape, or type.")
    if cpu.stop == stops.KEYBOARD:
        message = f"{order} waits for typing, as the reader is not running. Type, then press Start Computer."
        return Stop(cause, cpu.address, message, "start-computer")
    if cpu.stop == stops.PAPER:
        return Stop(cause, cpu.address, f"{order} would pass the limit of {MAX_STROKES:,} characters on the paper.")
    if cpu.stop == stops.OVERFLOW:
        message = f"Overflow: the result of {order} does not fit the accumulator."
    elif cpu.stop == stops.DIVIDE:
        message = f"Divide check: the divisor of {order} is no larger than the dividend."
    else:
        message = f"Programmed stop {order}."
        if cpu.flexowriter.missed:
            message += " The Flexowriter's last start signal came before this stop, and was lost."
    return Stop(cause, cpu.address, f"{message} Start goes on with {format_address(cpu.counter)}.", "start")
