"""A Model 44 with the FORTRAN run time as its supervisor."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Final

from simulators.errors import InputError
from simulators.fortran.calls import Call
from simulators.fortran.devices import REELS, UNITS
from simulators.fortran.runtime import errors, timing
from simulators.fortran.runtime.errors import Abort, RunError
from simulators.fortran.runtime.listener import Listener
from simulators.fortran.runtime.remarks import remarks_on, unseen_records
from simulators.fortran.runtime.state import Handling, Runtime, rebuild, save
from simulators.fortran.runtime.statements import Statements
from simulators.fortran.runtime.units import TAPE_MARK, UNFORMATTED, LimitReached, apply_carriage_control, printable
from simulators.machine import State, digest_of
from simulators.media import ebcdic
from simulators.media.page import Line, Span
from simulators.s360 import interruptions
from simulators.s360.cpu import ADDRESS_MASK
from simulators.s360.machine import S360, Interruption

MAX_ERRORS: Final = 100_000
LOGGED_ERRORS: Final = 20  # of each number; later ones are only counted

_UNDERFLOW_MASK: Final = 2
_SHORT_PRODUCTS: Final = (0x3C, 0x7C)  # MER and ME, whose results are long
_MAX_TEXT: Final = 255
_TAPES: Final = {f"tape{unit}": unit for unit in UNITS}
_STANDARD_HANDLING: Final = Handling()


class FortranMachine(S360):
    """A Model 44 with the FORTRAN run time and its devices.

    Its own stops are `stop` (STOP or EXIT), `pause`, `corrected`, `error` and `limit`.

    The start key goes on from `pause` and `corrected`. After `corrected` and `error`, the details are in `errors`.
    """

    timing = "an estimate, since few of the Model 44's instruction times are documented, and none for its I/O"

    def __init__(self, *, storage: int | str = 256, precision: int | str = 14, registers: str = "high-speed") -> None:
        super().__init__(storage=storage, precision=precision, registers=registers)
        self.set_program_mask(_UNDERFLOW_MASK)
        self._adopt(Runtime())

    def _adopt(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._statements = Statements(self, runtime, self._report)

    def listen(self, listener: Listener) -> None:
        """Report each field that is read or written, until the machine is next restored."""
        self._statements.records.listener = listener

    # The supervisor

    def _attend(self, end: int = 0) -> None:
        try:
            self._statements.serve(end)
            if self.cpu.event:
                super()._attend()
        except Abort as abort:
            self._abort(abort.error)
        except InputError as error:  # the program gave an address beyond storage
            self._abort(RunError(0, str(error), corrected=False))
        except LimitReached as limit:
            self._runtime.transfer = None
            self.halt("limit", f"Stopped at the limit of {limit}: the program may be in an endless loop.")

    def service(self, interruption: Interruption) -> bool:
        return self._call(interruption.code) if interruption.kind == "svc" else self._correct(interruption)

    def _call(self, call: int) -> bool:
        runtime = self._runtime
        if call in (Call.STOP, Call.PAUSE):
            shown = self._text_at(self.general(1)) if self.general(1) else str(self.general(0) or "")
            message = f"{Call(call).name} {shown}".rstrip()
            if shown or call == Call.PAUSE:
                runtime.units.type_out(message)
            self.halt(Call(call).name.lower(), message, "start" if call == Call.PAUSE else "")
        elif call == Call.LIBRARY_ERROR:
            self._report_number(self.general(0))
        elif call == Call.BAD_SUBSCRIPT:
            subscript = int.from_bytes(self.general(0).to_bytes(4), signed=True)
            name, _, dimension = self._text_at(self.general(1)).partition(" ")
            element = f"with {subscript} as subscript {dimension}" if dimension else subscript
            raise Abort(RunError(0, f"a subscript is out of range: the array {name} has no element {element}"))
        elif call == Call.TEST_INDICATOR:
            if self.general(0):
                answer, runtime.divide_check = runtime.divide_check, 2
            else:
                answer, runtime.overflow = runtime.overflow, 2
            self.set_general(0, answer)
        else:
            return False
        return True

    def _correct(self, interruption: Interruption) -> bool:
        code = interruption.code
        if code in (interruptions.FIXED_DIVIDE, interruptions.FLOATING_DIVIDE):
            self._runtime.divide_check = 1
            self._report_number(errors.DIVIDE_CHECK)
            return True
        if code not in (interruptions.EXPONENT_OVERFLOW, interruptions.EXPONENT_UNDERFLOW):
            return False
        operation, registers = self._peek(interruption.address, 2)
        old = self.floating(registers >> 4)
        overflow = code == interruptions.EXPONENT_OVERFLOW
        new = old | (1 << 63) - 1 if overflow else 0
        if operation & 0x10 and operation not in _SHORT_PRODUCTS:
            new = new >> 32 << 32 | old & 0xFFFFFFFF
        self.set_floating(registers >> 4, new)
        if not overflow and operation & 0x0F in (0xA, 0xB):  # a sum, which has set the condition code
            self.cpu.condition = 0
        self._runtime.overflow = 1 if overflow else 3
        self._report_number(errors.OVERFLOW if overflow else errors.UNDERFLOW)
        return True

    def _text_at(self, address: int) -> str:
        return printable(ebcdic.decode(self._peek(address & ADDRESS_MASK, _MAX_TEXT).partition(b"\0")[0]))

    def _report_number(self, number: int) -> None:
        self._report(RunError(number, errors.CAUSES.get(number, "an error in a library routine")))

    def _report(self, error: RunError) -> None:
        self.spend(timing.CORRECTION)
        handling = self._runtime.handling.get(error.number, _STANDARD_HANDLING)
        if handling.allowed and self.error_counts.get(error.number, 0) + 1 >= handling.allowed:
            error.cause += f". The job ends here, since ERRSET allows only {handling.allowed} of these"
            raise Abort(error)
        logged = LOGGED_ERRORS if handling.messages is None else min(handling.messages, LOGGED_ERRORS)
        if self._count(error) <= max(logged, error.bad_data):  # bad data are never kept quiet
            self._log(error)
            self.halt("corrected", error.describe(readers=self.readers), "start")
        if sum(self._runtime.error_counts.values()) >= MAX_ERRORS:
            raise LimitReached(f"{MAX_ERRORS:,} errors")

    def _abort(self, error: RunError) -> None:
        self._runtime.transfer = None
        self._count(error)
        self._log(error)
        self.halt("error", error.describe(readers=self.readers))

    def _count(self, error: RunError) -> int:
        counts = self._runtime.error_counts
        counts[error.number] = counts.get(error.number, 0) + 1
        return counts[error.number]

    def _log(self, error: RunError) -> None:
        error.address, error.instructions = self.cpu.address, self.instructions
        self._runtime.errors.append(error)

    @property
    def errors(self) -> Sequence[RunError]:
        """The errors in order: the first LOGGED_ERRORS of each number, and any that ended the job."""
        return self._runtime.errors

    @property
    def error_counts(self) -> Mapping[int, int]:
        """How often each numbered error has occurred, logged or not."""
        return self._runtime.error_counts

    @property
    def io_seconds(self) -> float | None:
        ticks = self._runtime.io_ticks
        return None if ticks is None else ticks * self.seconds_per_cycle

    # Devices

    def load(self, device: str, medium: Sequence[str]) -> None:
        units = self._runtime.units
        if device == "reader":
            units.load_cards(medium)
            if medium:
                self._go_on_reading()
        elif device in _TAPES and units.device(_TAPES[device]) in REELS:
            units.load(_TAPES[device], medium)
        else:
            raise InputError(f"the 360 has no input device {device!r}: it has the reader, and tapes such as tape1")

    def _go_on_reading(self) -> None:
        """If the job has just stopped for want of cards, take back that call and its errors, to be made again."""
        runtime, waiting = self._runtime, self._runtime.waiting
        runtime.waiting = None
        if not (waiting and self._stop and self._stop.cause == "error" and waiting.instructions == self.instructions):
            return
        while runtime.errors and runtime.errors[-1].instructions == waiting.instructions:
            number = runtime.errors.pop().number
            if count := runtime.error_counts.pop(number, 1) - 1:
                runtime.error_counts[number] = count
        runtime.transfer, runtime.units.cards_read = waiting.transfer, waiting.cards_read
        self._stop = None
        self.branch(waiting.address)

    def assign(self, devices: Mapping[int, str]) -> None:
        """Say what some units are, before anything is loaded on them."""
        self._runtime.units.assigned.update(devices)

    def device(self, unit: int) -> str:
        return self._runtime.units.device(unit)

    @property
    def readers(self) -> Sequence[int]:
        """The units that stand for the reader."""
        return self._runtime.units.readers()

    def remarks(self) -> list[str]:
        """Word what the output does not show, such as records that were written and never read."""
        return list(remarks_on(self._runtime, bool(self._stop and self._stop.cause == "stop")))

    def unseen_records(self, unit: int) -> str:
        """Give the remark, if there is one, on a unit's unread records."""
        return unseen_records(self._runtime.units, unit)

    @property
    def cards(self) -> Sequence[str]:
        """Every card ever put in the hopper, in order, with all 80 columns."""
        return self._runtime.units.cards

    @property
    def cards_read(self) -> int:
        return self._runtime.units.cards_read

    def tape(self, unit: int) -> list[str | bytes | None]:
        """A tape's records: text if formatted, bytes if not, and None for a tape mark."""
        tapes = self._runtime.units.tapes
        return [
            None if record == TAPE_MARK else ebcdic.encode(record[1:]) if record[0] == UNFORMATTED else record[1:]
            for record in (tapes[unit].records if unit in tapes else ())
        ]

    @property
    def console(self) -> Sequence[str]:
        """What STOP and PAUSE have typed."""
        return self._runtime.units.console

    def output(self) -> dict[str, list[str]]:
        units = self._runtime.units
        return {"printer": list(units.printer), "punch": list(units.punch)}

    def lines_out(self) -> Mapping[str, int]:
        units = self._runtime.units
        return {"printer": len(units.printer), "punch": len(units.punch)}

    def pages(self) -> dict[str, list[Line]]:
        units = self._runtime.units
        shown = {"printer": apply_carriage_control(units.printer), "punch": units.punch}
        return {device: [(Span(line),) for line in lines] for device, lines in shown.items()}

    # State

    def state(self) -> State:
        return {**super().state(), "fortran": save(self._runtime)}

    def digest(self) -> str:
        """The digest leaves out what every run records now, and a state of version 1 does not have."""
        state = self.state()
        del state["fortran"]["io_ticks"], state["fortran"]["waiting"], state["fortran"]["units"]["unseen"]
        return digest_of(state)

    def restore(self, state: State) -> None:
        runtime = rebuild(state.get("fortran") if isinstance(state, Mapping) else None)
        super().restore(state)
        self._adopt(runtime)
