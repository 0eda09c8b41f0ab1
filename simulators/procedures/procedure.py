"""A procedure, and its reading from TOML. Users keep these files, so a change of meaning needs a new VERSION."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple, cast

from simulators.errors import InputError
from simulators.media.source import Source
from simulators.media.toml_entries import Entry
from simulators.prose import unknown

VERSION = 1
MAX_PHASES = 100
INPUTS = ("program", "data")  # the media that the user gives
START = "start"  # the address that the user gives

_NAME = re.compile("[a-z][a-z0-9_-]{0,39}")
_TAKE = re.compile(r"(-?[1-9][0-9]{0,8})(?:\.\.(-?[1-9][0-9]{0,8}))?")
_ORIGINS = ("file", "software", "lines", "from")
_PHASE_KEYS = ("name", "note", "needs", "unless", "checks", "do", "stops", "until", "numbers", "listing")
_ENDINGS = ("next", "done", "bad-input", "fault")
# Each verb with its form, and the least and most words that follow it.
_VERBS = {
    "press": ("press KEY", 1, 1),
    "set": ("set SWITCH POSITION", 2, 9),
    "load": ("load DEVICE MEDIUM...", 2, 99),
    "unload": ("unload DEVICE", 1, 1),
    "deposit": ("deposit ADDRESS WORD", 2, 9),
    "jump": ("jump ADDRESS", 1, 1),
}

Verb = Literal["press", "set", "load", "unload", "deposit", "jump"]
RuleEnding = Literal["next", "done", "bad-input", "fault"]


class Step(NamedTuple):
    """One thing that the operator does."""

    verb: Verb
    target: str
    words: tuple[str, ...]
    entry: Entry


class Guard(NamedTuple):
    """Names of media or `start`: all of `needs` must be there, and none of `unless`. An empty medium is not there."""

    needs: tuple[str, ...]
    unless: tuple[str, ...]


class Medium(NamedTuple):
    """A deck or tape: a file, some lines, or a part of another medium or of a phase's output."""

    origin: str  # one of _ORIGINS
    name: str  # the path, or the name of what it is taken from
    lines: tuple[str, ...]
    sha256: str
    device: str  # whose output is taken from a phase; if empty, the machine's first
    take: tuple[int, int]  # the first and last line, counted from 1, or from -1 at the end
    only: tuple[str, ...]
    without: tuple[str, ...]
    guard: Guard
    entry: Entry


class Rule(NamedTuple):
    """A stop that the operator expects, and the answer to it."""

    causes: tuple[str, ...]  # any, if empty
    where: Mapping[str, tuple[str, ...]]  # for each thing that the operator looks at, the patterns that it may fit
    steps: tuple[Step, ...]
    note: str
    ending: RuleEnding | None
    entry: Entry


class Check(NamedTuple):
    """Something wrong with the media, which the operator looks for before a phase."""

    guard: Guard  # holds if it is wrong
    note: str
    refuses: bool  # the job ends there, with bad input


class Phase(NamedTuple):
    name: str
    note: str
    guard: Guard
    checks: tuple[Check, ...]
    steps: tuple[Step, ...]
    rules: tuple[Rule, ...]
    until: tuple[str, ...]  # the causes of the stops that complete it
    numbers: str  # how its output is read as numbers, by a name that the machine knows
    listing: str  # how its output is listed, likewise
    entry: Entry


class Procedure(NamedTuple):
    machine: str  # empty if any will do
    origin: str  # where its software is to be had
    media: Mapping[str, Medium]
    phases: tuple[Phase, ...]  # never empty
    rules: tuple[Rule, ...]  # for every phase, after its own
    uses: frozenset[str]  # which of INPUTS and START it names
    entry: Entry

    @property
    def starts_as_usual(self) -> bool:
        """Whether the machine's own command loads and starts the program, since the first phase does nothing."""
        return not self.phases[0].steps


def read_procedure(source: Source) -> Procedure:
    """Read a procedure's own file."""
    document = Entry.of_file(source)
    schema = document.at("schema")
    if schema.integer() > VERSION:
        raise schema.fault(f"{schema.value} is newer than this release reads ({VERSION}); upgrade")
    if schema.value != VERSION:
        raise schema.fault(f"a procedure must begin with the line `schema = {VERSION}`")
    return procedure_of(document, ("schema",))


def procedure_of(table: Entry, other_keys: Collection[str] = ()) -> Procedure:
    """Read a procedure from a table of any file. `other_keys` are those of the table that are not the procedure's."""
    table.table(("machine", "origin", "media", "phases", "stops", *other_keys))
    return _Reading(table).procedure()


class _Reading:
    def __init__(self, table: Entry) -> None:
        self.table = table
        self.media: dict[str, Medium] = {}
        self.uses: set[str] = set()
        # For each name, the number of the first phase that can have it.
        self.ready = dict.fromkeys(INPUTS, 0)

    def procedure(self) -> Procedure:
        table = self.table
        entries = table.at("phases").items()
        if len(entries) > MAX_PHASES:
            raise table.at("phases").fault(f"more than the limit of {MAX_PHASES}")
        for number, entry in enumerate(entries):
            entry.table(_PHASE_KEYS, ["name"])
            self._define(entry.at("name").text(), number + 1, entry.at("name"))
        for name, entry in table.at("media").table().items():
            medium = self.media[name] = self._medium(entry)
            named = [*medium.guard.needs, *medium.guard.unless, *([medium.name] if medium.origin == "from" else [])]
            self._define(name, max((self.ready.get(each, 0) for each in named), default=0), entry)
        phases = tuple(self._phase(entry, number) for number, entry in enumerate(entries))
        if phases and phases[0].guard != Guard((), ()):
            raise phases[0].entry.fault("the first phase cannot be left out, so it takes no 'needs' or 'unless'")
        rules = self._rules(table, 0)
        if not phases and not rules:
            raise table.fault("the procedure has neither [[phases]] nor [[stops]]")
        phases = phases or (Phase("run", "", Guard((), ()), (), (), (), (), "", "", table),)
        machine, origin = table.at("machine").text(), table.at("origin").text()
        return Procedure(machine, origin, self.media, phases, rules, frozenset(self.uses), table)

    def _define(self, name: str, ready: int, entry: Entry) -> None:
        if not _NAME.fullmatch(name):
            raise entry.fault(f"{name[:60]!r} is no name; use up to 40 small letters, digits and hyphens")
        if name in self.ready or name == START:
            raise entry.fault(f"the name {name!r} is already taken")
        self.ready[name] = ready

    def _use(self, name: str, phase: int, entry: Entry) -> str:
        if name not in self.ready:
            raise entry.fault(unknown("medium or phase", name, self.ready))
        if self.ready[name] > phase:
            raise entry.fault(f"{name!r} comes from a phase that has not yet run")
        if name in INPUTS:
            self.uses.add(name)
        return name

    def _guard(self, table: Entry, phase: int) -> Guard:
        for entry in (*table.at("needs").items(), *table.at("unless").items()):
            if entry.text() == START:
                self.uses.add(START)
            else:
                self._use(entry.text(), phase, entry)
        return Guard(table.at("needs").texts(), table.at("unless").texts())

    def _medium(self, table: Entry) -> Medium:
        given = table.table((*_ORIGINS, "sha256", "device", "take", "only", "without", "needs", "unless"))
        origins = [key for key in _ORIGINS if key in given]
        if len(origins) != 1:
            raise table.fault(f"a medium has exactly one of {', '.join(map(repr, _ORIGINS))}")
        (origin,) = origins
        name = "" if origin == "lines" else given[origin].text()
        if origin == "from":
            self._use(name, MAX_PHASES, given[origin])
        sha256 = table.at("sha256").text().lower()
        if "sha256" in given and not (origin in ("file", "software") and re.fullmatch("[0-9a-f]{64}", sha256)):
            raise given["sha256"].fault("takes the 64 hexadecimal digits of a file's checksum")
        take = _TAKE.fullmatch(table.at("take").text() or "1..-1")
        if not take:
            raise given["take"].fault('write a line as "1" or "-1" (the last), or a run of them as "2..-1"')
        return Medium(
            origin=origin,
            name=name,
            lines=table.at("lines").texts(),
            sha256=sha256,
            device=table.at("device").text(),
            take=(int(take[1]), int(take[2] or take[1])),
            only=table.at("only").patterns(),
            without=table.at("without").patterns(),
            guard=self._guard(table, MAX_PHASES),
            entry=table,
        )

    def _phase(self, table: Entry, number: int) -> Phase:
        steps = self._steps(table, number)
        if number and not steps:
            raise table.fault("every phase but the first needs a 'do', to start the machine again")
        return Phase(
            name=table.at("name").text(),
            note=table.at("note").text(),
            guard=self._guard(table, number),
            checks=tuple(self._check(entry, number) for entry in table.at("checks").items()),
            steps=steps,
            rules=self._rules(table, number),
            until=table.at("until").texts(),
            numbers=table.at("numbers").text(),
            listing=table.at("listing").text(),
            entry=table,
        )

    def _check(self, table: Entry, phase: int) -> Check:
        table.table(("needs", "unless", "note", "ending"), ["note"])
        refuses = bool(table.at("ending").text(["bad-input"], "ending"))
        return Check(self._guard(table, phase), table.at("note").text(), refuses)

    def _rules(self, owner: Entry, phase: int) -> tuple[Rule, ...]:
        rules = []
        for table in owner.at("stops").items():
            table.table(("cause", "where", "do", "note", "ending"))
            steps = self._steps(table, phase)
            ending = cast(RuleEnding, table.at("ending").text(_ENDINGS, "ending")) or None
            if not steps and not ending:
                raise table.fault("a stop needs a 'do', which starts the machine again, or an 'ending'")
            where = {name: entry.patterns() for name, entry in table.at("where").table().items()}
            rules.append(Rule(table.at("cause").texts(), where, steps, table.at("note").text(), ending, table))
        return tuple(rules)

    def _steps(self, owner: Entry, phase: int) -> tuple[Step, ...]:
        steps = []
        for entry in owner.at("do").items():
            verb, *words = entry.text().split() or [""]
            with entry.blamed():
                if verb not in _VERBS:
                    raise InputError(unknown("step", verb, _VERBS))
                form, least, most = _VERBS[verb]
                if not least <= len(words) <= most:
                    raise InputError(f"write this step as `{form}`")
            if verb == "load":
                for name in words[1:]:
                    self._use(name, phase, entry)
            elif verb == "jump" and words[0] == START:
                self.uses.add(START)
            steps.append(Step(cast(Verb, verb), words[0], tuple(words[1:]), entry))
        return tuple(steps)
