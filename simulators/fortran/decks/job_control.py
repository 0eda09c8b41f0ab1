"""Sort the cards of a job deck for OS/360, DOS/360, 44PS or WATFOR into source, data and assignments of units.

No operating system is emulated. All the compile steps make one program, which runs once. Each card that has no part in
that is noted, with its line.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Literal

from simulators.fortran.decks.control_cards import (
    Control,
    Role,
    device_named,
    program_of,
    read_control,
    role_of_program,
    role_of_step,
)
from simulators.fortran.devices import DISK, PRINTER, PUNCH, READER, READER_UNIT, STANDARD_DEVICES, TAPE
from simulators.fortran.sources import Sources

DOS_DEVICES = {1: READER, 2: PUNCH, 3: PRINTER}
_DOS_FIRST_UNIT = 3  # SYS001 is unit 4

_DOLLAR_CARD = re.compile(r"\$[A-Z]{3,}")
_ENDS_DOLLAR_DATA = ("$JOB", "$STOP", "$IBSYS", "$EOF")
_DOS_CARD = re.compile(r"// +(JOB|EXEC|OPTION|ASSGN|PAUSE|DLBL|TLBL|EXTENT|MTC|UPSI|RESET)\b")
_DOS_JOB = re.compile(r"// +(JOB +(?!(NO)?DUMP\b)[A-Z0-9$#@]|EXEC +FFORTRAN\b)")
_NOT_DOS = re.compile(r"//\S* +(DD|ACCESS|ALLOC) |//\S* +EXEC +(\w+\(|RLNKEDT|PGM=|FORT[EGH])")
_LINKAGE_CARD = re.compile(r" {1,5}(PHASE|INCLUDE|ACTION|ENTRY|MODULE) ")
_UNIT_DD = re.compile(r"FT(?!00)([0-9]{2})F([0-9]{3})")

_NO_EFFECT = "passed over, as job control that has no effect here"
_NO_STEP = "passed over, as cards that belong to no step of the job"
_FOR_LINKER = "passed over, as cards for the linkage editor"
_FOR_OTHER = "passed over, as cards for a program or a data set that is not part of the FORTRAN job"
_OVERRIDDEN = "passed over, since FT05F001 takes the place of SYSIN"
_SECOND_RUN = "passed over, since the program is run once, on the data of the first step that has any"


@dataclass(slots=True)
class JobDeck:
    """What the files of a job come to. Cards are given by their line numbers."""

    fortran: list[list[int]] = field(default_factory=list)  # for each step
    assembler: list[list[int]] = field(default_factory=list)
    data: dict[int, list[list[int]]] = field(default_factory=dict)  # for each unit, its files
    devices: dict[int, str] = field(default_factory=dict)


@dataclass(slots=True)
class _Stream:
    """The cards between two control cards. Loose ones follow a /* card, and are data unless a later step runs."""

    use: Role | Literal["loose", "none"]
    step: int = 0
    unit: int = READER_UNIT
    sequence: int = 1  # of the file on its unit
    dd_name: str = ""  # without its step's
    lines: list[int] = field(default_factory=list)


def sort_cards(sources: Sources, lines: range, deck: JobDeck) -> None:
    """Add one file to a job. A file with no job control is all FORTRAN."""
    _Sorter(sources, lines, deck).sort()


class _Sorter:
    def __init__(self, sources: Sources, lines: range, deck: JobDeck) -> None:
        self.sources, self.lines, self.deck = sources, lines, deck
        controls = [card[:71].upper() for number in lines if (card := sources.lines[number - 1]).startswith("//")]
        self.dos = any(map(_DOS_JOB.match, controls)) and not any(map(_NOT_DOS.match, controls))
        self.has_job_card = False
        self.streams = [_Stream("fortran")]
        self.step = 0
        self.program = ""  # of the present step
        self.role: Role = "unknown"
        self.inner_steps: dict[str, Role] = {}  # of its procedure, if the deck defines that
        self.procedures: dict[str, dict[str, Role]] = {}
        self.defining: dict[str, Role] | None = None  # the steps of a procedure, between PROC and PEND
        self.compiled_step: int | None = None  # the last that had source; a further SYSIN in it is data
        self.last_run = 0  # the last step that links or runs
        self.dd_name = ""  # which a DD statement with no name adds to
        self.postponed: dict[str, int] = {}  # the units that DDNAME= has given to later statements
        self.sysin_unit = 0  # that DDNAME=SYSIN has made the reader
        self.delimiter = ""  # of DD DATA, within which nothing else is job control
        self.dollar_data = False
        self.has_source = any(deck.fortran)

    def sort(self) -> None:
        if self.dos:
            self.deck.devices |= DOS_DEVICES
        number = self.lines.start
        while number < self.lines.stop:
            number = self._take(number) + 1
        self._deliver()

    def _take(self, number: int) -> int:
        """Take the card on a line, with any that continue it, and give the last line taken."""
        self.sources.lines[number - 1] = card = self.sources.lines[number - 1].replace("\f", "")
        stream, head = self.streams[-1], card[:72].upper()
        is_data = stream.use in ("go", "loose")
        dollar = _DOLLAR_CARD.match(head)
        if self.delimiter:
            if head.startswith(self.delimiter):
                self.delimiter = ""
                self._end_of_file()
            else:
                self._add(number, head)
        elif head.startswith("//*"):
            pass  # a comment
        elif head.startswith("//") and not (self.dos and stream.use == "go" and not _DOS_CARD.match(head)):
            control = read_control(self.sources.lines, number, self.lines[-1])
            if not self._obey(control):
                self._pass_over(control.lines, _NO_EFFECT)
            return control.lines[-1]
        elif head.startswith("/*"):
            if head[2:].partition(" ")[0] or (stream.use != "fortran" and not stream.lines and head[2:].strip()):
                self.sources.note(number, _NO_EFFECT)
            self._end_of_file()
        elif head.startswith("/&"):
            self._open("none")
        elif dollar and (not is_data or self._ends_dollar_data(dollar[0], stream)):
            self._dollar_card(dollar[0], number)
        elif self.has_job_card and not self.step and _LINKAGE_CARD.match(head):
            self.sources.note(number, _FOR_LINKER)
        elif not (self.dos and stream.use in ("none", "loose", "link") and head.startswith("* ")):  # DOS's comment
            self._add(number, head)
        return number

    def _add(self, number: int, card: str) -> None:
        stream = self.streams[-1]
        stream.lines.append(number)
        if stream.use == "fortran" and card[:1] not in "C*!" and card.strip():
            self.has_source, self.compiled_step = True, self.step

    def _open(self, use: Role | Literal["loose", "none"], unit: int = READER_UNIT, sequence: int = 1) -> None:
        self.streams.append(_Stream(use, self.step, unit, sequence))
        self.dollar_data = False

    def _end_of_file(self) -> None:
        stream = self.streams[-1]
        if not self.has_source and stream.use == "fortran":
            return
        if stream.use in ("fortran", "assembler"):
            self._open("loose")
        elif self.dos and stream.use == "go":  # the program may read on, into the next file
            self._open("go", sequence=stream.sequence + 1)
        else:
            self._open("none")

    def _pass_over(self, lines: range | list[int], cause: str) -> None:
        for number in lines:
            if self.sources.lines[number - 1].strip():
                self.sources.note(number, cause)

    # WATFOR and IBSYS

    def _ends_dollar_data(self, word: str, stream: _Stream) -> bool:
        if self.dollar_data:
            return word in _ENDS_DOLLAR_DATA
        if word == "$JOB":  # to its step, WATFOR's whole deck is data
            return not (self.has_source or stream.lines)
        return word in ("$ENTRY", "$DATA") and stream.use == "loose" and not stream.lines

    def _dollar_card(self, word: str, number: int) -> None:
        if word in ("$ENTRY", "$DATA"):
            self.last_run = self.step = self.step + 1
            self._open("go")
            self.dollar_data = True
        elif word in ("$JOB", "$IBFTC", "$COMPILE"):
            self._open("fortran")
        elif word in _ENDS_DOLLAR_DATA and self.has_source:
            self._open("none")
        else:
            self.sources.note(number, _NO_EFFECT)
            if word in ("$IBMAP", "$IBLDR"):
                self._open("other")

    # OS, DOS and 44PS

    def _obey(self, control: Control) -> bool:
        """Say whether the statement has any effect."""
        match control.operation:
            case "JOB":
                self.has_job_card = True
                self._open("none" if self.streams[-1].use == "none" and self.step else "fortran")
            case "EXEC":
                return self._execute(control)
            case "DD":
                return self._define_data(control)
            case "ASSGN":
                return self._assign(control)
            case "PROC":
                self.defining = self.procedures[control.name] = {}
            case "PEND":
                self.defining = None
            case "ACCESS" if re.fullmatch("SYS00[1-9]", control.name):
                self._note_data_set(control, int(control.name[3:]))
            case "" if not control.name:
                self._open("none")
            case _:
                return False
        return True

    def _execute(self, control: Control) -> bool:
        name = program_of(control)
        self.program, self.inner_steps = name, self.procedures.get(name, {})
        self.role = next(iter(self.inner_steps.values()), role_of_program(name))
        if self.role == "unknown":  # the installation's own procedure, or the program under a name of its own
            self.role = "go" if self.has_source else "fortran"
        if self.defining is not None:
            self.defining[control.name] = self.role
            return True
        self.step += 1
        self.dd_name, self.postponed = "", {}
        if self.role in ("link", "go"):
            self.last_run = self.step
        self._open(self.role)
        return self.role != "other"

    def _define_data(self, control: Control) -> bool:
        added = not control.name
        self.dd_name = control.name or self.dd_name
        step, _, name = self.dd_name.rpartition(".")
        role = self._role_of(step)
        unit, sequence = self.postponed.get(name, 0), 1
        if for_unit := _UNIT_DD.fullmatch(name):
            unit, sequence = int(for_unit[1]), int(for_unit[2])
        elif name == "SYSIN" and (role == "go" or (control.name == name and self.compiled_step == self.step)):
            unit = READER_UNIT
        if control.first not in ("*", "DATA"):
            if self.streams[-1].lines:
                self._open("none")
            return bool(unit) and role != "other" and self._describe_unit(control, unit)
        if control.first == "DATA" or control.keyword("DLM"):
            self.delimiter = control.keyword("DLM") or "/*"
        if unit and role != "other":
            self.last_run = self.step
            self._open("go", unit, sequence)
            self.streams[-1].dd_name = name
        elif added and self.streams[-1].use == role == "fortran":
            pass  # one compilation goes on
        else:
            self._open(role if name == "SYSIN" or role == "link" else "other")
        return True

    def _role_of(self, step: str) -> Role:
        """Say what the step of a DD statement does. With no name it is a procedure's first."""
        if self.program.endswith("LNKEDT"):  # which takes no DD statements, so they are for the run that follows
            return "go"
        role = self.inner_steps.get(step) or role_of_step(step)
        return self.role if role == "unknown" else role

    def _describe_unit(self, control: Control, unit: int) -> bool:
        devices, standard = self.deck.devices, STANDARD_DEVICES.get(unit)
        if (output := control.keyword("SYSOUT")) is not None:
            devices[unit] = PUNCH if output == "B" else PRINTER
        elif later := control.keyword("DDNAME"):
            self.postponed[later] = unit
            if later == "SYSIN" and unit != READER_UNIT:
                devices[unit], self.sysin_unit = READER, unit
        elif control.first == "DUMMY":
            if standard != READER:
                devices[unit] = TAPE
        elif control.keyword("DISP") in ("OLD", "SHR", "MOD"):
            self._note_data_set(control, unit)
            if standard == PUNCH:
                devices[unit] = DISK
        elif standard != PRINTER and (control.keyword("UNIT", "DSN", "DSNAME", "SPACE")):
            devices[unit] = device_named(control.keyword("UNIT") or "") or DISK
        else:
            return False
        return True

    def _note_data_set(self, control: Control, unit: int) -> None:
        option = "--data" if unit == READER_UNIT else f"--tape{unit}"
        cause = f"the data set for unit {unit} is not in the deck; if the program reads it, give its file with {option}"
        self.sources.note(control.lines[0], cause)

    def _assign(self, control: Control) -> bool:
        logical = re.fullmatch("SYS0([0-8][0-9])", control.first)
        device = device_named(control.operands[1]) if len(control.operands) > 1 else None
        if not (logical and device and int(logical[1])):
            return False
        self.deck.devices[int(logical[1]) + _DOS_FIRST_UNIT] = device
        return True

    # The result

    def _deliver(self) -> None:
        data = []
        for stream in self.streams:
            if stream.use == "fortran":
                self.deck.fortran.append(stream.lines)
            elif stream.use == "assembler":
                self.deck.assembler.append(stream.lines)
            elif stream.use == "go" or (stream.use == "loose" and self.last_run < max(1, stream.step)):
                data.append(stream)
            elif stream.use == "link":
                self._pass_over(stream.lines, _FOR_LINKER)
            else:
                self._pass_over(stream.lines, _FOR_OTHER if stream.use == "other" else _NO_STEP)
        run = None if self.deck.data else next((stream.step for stream in data if stream.lines), None)
        files: dict[tuple[int, int], list[int]] = {}
        overridden = any(stream.step == run and stream.dd_name == "FT05F001" for stream in data)
        for stream in data:
            if stream.step != run:
                self._pass_over(stream.lines, _SECOND_RUN)
            elif overridden and stream.dd_name == "SYSIN":
                if self.sysin_unit:
                    files.setdefault((self.sysin_unit, 1), []).extend(stream.lines)
                else:
                    self._pass_over(stream.lines, _OVERRIDDEN)
            elif stream.lines or stream.unit != READER_UNIT:
                files.setdefault((stream.unit, stream.sequence), []).extend(stream.lines)
        for (unit, _), lines in sorted(files.items()):
            self.deck.data.setdefault(unit, []).append(lines)
