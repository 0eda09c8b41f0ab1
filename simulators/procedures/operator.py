"""The operator who follows a procedure. The phase is read from the job's list of phases, which is plain state."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from simulators.errors import InputError
from simulators.job import Job, Operator, Response
from simulators.machine import Action, Stop
from simulators.procedures.observations import filled, matches, observe
from simulators.procedures.procedure import Phase, Procedure, Rule, Step
from simulators.procedures.supplies import Outputs, Supplies, action_of

MAX_LOADED = 2_500_000  # cards or lines, so that a rule that loads a deck for ever does not fill the host's memory


@dataclass(frozen=True, slots=True)
class ProcedureOperator:
    job: Job
    procedure: Procedure
    supplies: Supplies
    routine_keys: Sequence[str]  # pressed without a word whenever a stop asks for one
    usual: Operator | None  # answers the stops that the procedure does not, if the program was started as usual

    @property
    def phase(self) -> Phase:
        numbers = [start.number for start in self.job.phases]
        if not numbers or max(numbers) >= len(self.procedure.phases):
            raise InputError("the saved state is damaged: its phases are not those of its procedure")
        return self.procedure.phases[self.job.phases[-1].number]

    def __call__(self, stop: Stop) -> Response:
        phase, look = self.phase, self.looking_at(stop)
        routine = stop.key in self.routine_keys
        for rule in (*phase.rules, *self.procedure.rules):
            if (not routine or "key" in rule.where) and matches(rule, stop, look):
                return self._by_rule(rule, stop, look)
        if stop.cause in phase.until and not routine:
            return self._next_phase("", look)
        if self.usual:
            response = self.usual(stop)
            return self._next_phase(response.note, look) if response.ending == "done" else response
        if routine:
            return Response("", (Action("press", stop.key),))
        last = self._last_read()
        where = f" The last read was {last}." if last else ""
        return Response(self._headed(f"The procedure does not expect this stop. {stop.message}{where}"), (), "fault")

    def looking_at(self, stop: Stop) -> Callable[[str], str]:
        """Give the observations at one stop. Each is made once, however many rules ask for it."""
        seen: dict[str, str] = {}

        def look(name: str) -> str:
            if name not in seen:
                seen[name] = observe(name, self.job.machine, stop, self.job.phases[-1], self._last_read)
            return seen[name]

        return look

    def outputs(self) -> Outputs:
        """Give the output of each phase that has been begun."""
        output, starts = self.job.machine.output(), self.job.phases
        ends = [*(start.lines_out for start in starts[1:]), {}]
        return {
            self.procedure.phases[start.number].name: {
                device: lines[start.lines_out.get(device, 0) : end.get(device)] for device, lines in output.items()
            }
            for start, end in zip(starts, ends, strict=False)
        }

    def actions(self, steps: Iterable[Step], outputs: Outputs) -> tuple[Action, ...]:
        return tuple(action_of(step, self.supplies, outputs) for step in steps)

    def _by_rule(self, rule: Rule, stop: Stop, look: Callable[[str], str]) -> Response:
        loads = any(step.verb == "load" for step in rule.steps)
        if loads and sum(given for _, given in self.job.machine.lines_in().values()) > MAX_LOADED:
            note = f"Stopped on loading more than {MAX_LOADED:,} lines: the procedure may be in an endless loop."
            return Response(note, (), "limit")
        actions = self.actions(rule.steps, self.outputs() if loads else {})
        note = filled(rule.note, look)
        if rule.ending == "next":
            response = self._next_phase(note, look)
            return response._replace(actions=actions + response.actions)
        if rule.ending == "done":
            return Response(self._account(note or stop.message, look), actions, "done")
        return Response(self._headed(note or (stop.message if rule.ending else "")), actions, rule.ending)

    def _next_phase(self, note: str, look: Callable[[str], str]) -> Response:
        outputs, phases = self.outputs(), self.procedure.phases
        account = self._account(note, look)
        for number in range(self.job.phases[-1].number + 1, len(phases)):
            if self.supplies.allows(phases[number].guard, outputs):
                complaints = self.supplies.complaints(phases[number], outputs)
                if refusals := [note for note, refuses in complaints if refuses]:
                    return Response(refusals[0], (), "bad-input")
                account = " ".join([account, *(note for note, _ in complaints)])
                return Response(account, self.actions(phases[number].steps, outputs), None, number)
        return Response(account or look("message"), (), "done")

    def _account(self, note: str, look: Callable[[str], str]) -> str:
        """Word the log's entry for a phase that is complete."""
        machine, start = self.job.machine, self.job.phases[-1]
        parts = [filled(self.phase.note, look), note]
        if len(self.procedure.phases) > 1:
            counts = [
                f"{device} {int(look(f'read {device}')):,}"
                + (f" with {given - taken:,} left unread" if given > taken else "")
                for device, (taken, given) in machine.lines_in().items()
            ]
            made = {device: count - start.lines_out.get(device, 0) for device, count in machine.lines_out().items()}
            counts += [f"{device} {count:,}" for device, count in made.items() if count]
            counts.append(f"{machine.instructions - start.instructions:,} instructions")
            parts.append(f"({'; '.join(counts)})")
        return self._headed(" ".join(filter(None, parts)))

    def _headed(self, note: str) -> str:
        return f"{self.phase.name}: {note}" if note and len(self.procedure.phases) > 1 else note

    def _last_read(self) -> str:
        """Name and quote the last card or line that the machine took of those that this phase began with."""
        start, outputs = self.job.phases[-1], self.outputs()
        for device, (taken, _) in self.job.machine.lines_in().items():
            loads = [step for step in self.phase.steps if step.verb == "load" and step.target == device]
            pieces = self.supplies.pieces([name for step in loads for name in step.words], device, outputs)
            if 0 <= (at := taken - start.lines_in.get(device, 0) - 1) < len(pieces):
                return str(pieces[at])
        return ""
