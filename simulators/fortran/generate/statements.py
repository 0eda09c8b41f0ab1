"""Code for a program unit, statement by statement."""

from __future__ import annotations

from simulators.assembly import Token
from simulators.fortran.calls import Call
from simulators.fortran.check.labels import Labels
from simulators.fortran.check.storage import wrong_subscripts
from simulators.fortran.check.symbols import Scope
from simulators.fortran.check.type_rules import Typer, assignable
from simulators.fortran.check.values import StatementFunction, Value, stored_at
from simulators.fortran.generate import transfers
from simulators.fortran.generate.emitter import ALL_FREE, ALWAYS, EQUAL, HIGH, LOW, Emitter
from simulators.fortran.generate.expressions import assign, branch_if, call, evaluate, locate, test
from simulators.fortran.generate.linkage import Entry, Linkage
from simulators.fortran.generate.loops import OpenLoop, close_loop, open_loop
from simulators.fortran.object_code import ENTRY, LINK, Anchor, Place, Section
from simulators.fortran.parse import syntax
from simulators.fortran.parse.datatypes import INTEGER
from simulators.fortran.parse.tokens import MAX_NESTING, Fault


class Generator:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.code = Emitter(scope)
        self.typer = Typer(scope)
        self.labels = Labels(scope)
        self.linkage = Linkage(self.code)
        self._is_main = scope.unit.heading.keyword == "PROGRAM"
        self._loops: list[tuple[Token, OpenLoop | None]] = []  # a faulty DO has no code, but still an end
        bodies = enumerate((statement.body for statement in scope.unit.statements), 1)
        self._definitions = [(number, body) for number, body in bodies if isinstance(body, syntax.DefineFile)]
        self._body = Anchor()
        self._executing = False  # whether the first executable statement has been met

    def generate(self) -> Section:
        self.linkage.entries.append(Entry(1, self.scope.unit.heading, self._body))
        for number, statement in enumerate(self.scope.unit.statements, 1):
            with self.scope.noting_faults():
                self._statement(number, statement)
        for label, _ in self._loops:
            self.scope.shared.faults.add(label, f"no executable statement {label.text} follows to end this DO")
        return self.linkage.section()

    def _statement(self, number: int, statement: syntax.Statement) -> None:
        _, label, body = statement
        if isinstance(body, syntax.Heading) and body.keyword == "ENTRY":
            self._entry(number, body)
        elif isinstance(body, syntax.Assignment) and self._defines_function(body.target):
            with self.code.statement(number):
                self._statement_function(body)
            if label:
                self.labels.targets.pop(label.text, None)
        elif isinstance(body, syntax.Faulty):
            self._loops = [loop for loop in self._loops if not label or loop[0].text != label.text]
        elif isinstance(body, syntax.Action):
            if not self._executing:
                self._executing = True
                self.code.mark(self._body)
                self._define_files()
            with self.code.statement(number):
                if label:
                    self.code.mark(self.labels.target(label))
                with self.scope.noting_faults():
                    self._action(body)
                if label:
                    self._close_loops(label)

    def _entry(self, number: int, heading: syntax.Heading) -> None:
        if self._is_main or self._loops:
            raise Fault(heading.name, "an ENTRY cannot be in a main program or in the range of a DO")
        entry = Entry(number, heading, Anchor() if self._executing else self._body)
        if self._executing:
            self.code.mark(entry.body)
            self._define_files()
        self.linkage.entries.append(entry)

    def _define_files(self) -> None:
        """Define the unit's direct files on the way in, wherever its DEFINE FILE statements stand."""
        for number, statement in self._definitions:
            with self.code.statement(number), self.scope.noting_faults():
                transfers.define_files(self.code, statement)

    def _defines_function(self, target: syntax.Reference) -> bool:
        return not self._executing and target.arguments is not None and not self.scope.symbol(target.token).bounds

    def _statement_function(self, definition: syntax.Assignment) -> None:
        """Compile a statement function as a routine within the unit, with its own storage for its arguments."""
        code, (name, arguments) = self.code, definition.target
        symbol = self.scope.symbol(name)
        dummies: dict[str, Value] = {}
        for argument in arguments or ():
            if not isinstance(argument, syntax.Reference) or argument.arguments or argument.token.text in dummies:
                raise wrong_subscripts(symbol, name)
            type = self.scope.symbol(argument.token).type
            dummies[argument.token.text] = stored_at(code.data.reserve(type.size, type.part.size), type)
        if symbol.role or symbol.function or symbol.dummy:
            raise Fault(
                name, f"{name.text} is in use, so it cannot be a statement function; an array needs a DIMENSION"
            )
        function, link = StatementFunction(Anchor(name.text), list(dummies.values())), code.data.reserve(4)
        code.mark(function.entry)
        code.emit("LR", 0, LINK)  # a store that is out of reach would itself use the link register
        code.emit("ST", 0, link)
        with self.scope.noting_faults():
            value = Typer(self.scope, dummies).value(definition.value)
            evaluate(code, assignable(value, symbol.type, definition.value.token))
        code.emit("L", LINK, link)
        code.emit("BCR", ALWAYS, LINK)
        code.retire_temporaries()
        if symbol.role:
            raise Fault(name, f"{name.text} is used in its own definition; an array needs a DIMENSION")
        symbol.function = function

    def _action(self, action: syntax.Action) -> None:
        code = self.code
        match action:
            case syntax.Assignment(reference, expression):
                target = self.typer.target(reference)
                assign(code, target, assignable(self.typer.value(expression), target.type, reference.token))
            case syntax.Transfer():
                transfers.transfer(code, self.labels, action)
            case syntax.Do(label, loop):
                self._loops.append((label, None))
                if len(self._loops) > MAX_NESTING:
                    faults = self.scope.shared.faults
                    faults.add(label, f"DO loops are nested beyond the limit of {MAX_NESTING} levels")
                    faults.check()  # at once, since every DO inside would be the same fault
                self._loops[-1] = (label, open_loop(code, loop))
            case syntax.GoTo(label):
                code.branch(ALWAYS, self.labels.target(label))
            case syntax.LogicalIf():
                self._logical_if(action)
            case syntax.ArithmeticIf():
                self._arithmetic_if(action)
            case syntax.ComputedGoTo():
                self._computed_go_to(action)
            case syntax.Assign(label, variable):
                code.load_address(ALL_FREE.general, Place(self.labels.target(label)))
                code.emit("ST", ALL_FREE.general, locate(code, self._switch(variable), ALL_FREE.after(INTEGER)))
            case syntax.AssignedGoTo():
                self._assigned_go_to(action)
            case syntax.CallStatement():
                self._call(action)
            case syntax.Return(selector):
                self._return(selector)
            case syntax.End():
                self._return(None)
            case syntax.Halt():
                transfers.halt(code, action)
            case syntax.Find(unit, record):
                transfers.seek(code, unit, record)
                code.supervisor_call(Call.ASSOCIATE)
            case syntax.Positioning():
                transfers.positioning(code, action)

    def _close_loops(self, label: Token) -> None:
        while self._loops and self._loops[-1][0].text == label.text:
            if loop := self._loops.pop()[1]:
                close_loop(self.code, loop)
        if any(end.text == label.text for end, _ in self._loops):
            inner = self._loops[-1][0]
            self._loops = [loop for loop in self._loops if loop[0].text != label.text]
            if inner.text in self.labels.targets:
                line = self.scope.shared.faults.own_number(inner.line)
                raise Fault(label, f"a DO ends here while the DO inside it, on line {line}, has not ended")

    def _logical_if(self, statement: syntax.LogicalIf) -> None:
        condition = self.typer.value(statement.condition)
        if condition.type.kind != "LOGICAL":
            raise Fault(statement.condition.token, f"a logical IF needs a logical value, not {condition.type}")
        if isinstance(statement.action, syntax.GoTo):
            branch_if(self.code, condition, True, self.labels.target(statement.action.label))
        else:
            after = Anchor()
            branch_if(self.code, condition, False, after)
            self._action(statement.action)
            self.code.mark(after)

    def _arithmetic_if(self, statement: syntax.ArithmeticIf) -> None:
        value = self.typer.value(statement.value)
        if value.type.kind not in ("INTEGER", "REAL"):
            raise Fault(statement.value.token, f"an arithmetic IF needs an integer or a real number, not {value.type}")
        test(self.code, value)
        masks: dict[Anchor, int] = {}
        for label, mask in zip(statement.labels, (LOW, EQUAL, HIGH), strict=True):
            with self.scope.noting_faults():
                target = self.labels.target(label)
                masks[target] = masks.get(target, 0) | mask
        for target, mask in masks.items():
            self.code.branch(mask, target)

    def _computed_go_to(self, statement: syntax.ComputedGoTo) -> None:
        """Compile a computed GO TO. With a value out of range, the next statement is taken."""
        code = self.code
        table = code.data.address_list([Place(self.labels.target(label)) for label in statement.labels])
        register = evaluate(code, self.typer.integer(statement.selector, "the index of a computed GO TO"))
        code.emit("BCTR", register, 0)
        code.emit("CL", register, code.integer(len(statement.labels)))
        with code.skipped_if(EQUAL | HIGH):
            code.shift("SLL", register, 2)
            code.emit("L", LINK, table._replace(register=register))
            code.emit("BCR", ALWAYS, LINK)

    def _switch(self, name: Token) -> Value:
        variable = self.typer.target(syntax.Reference(name))
        if variable.type != INTEGER:
            raise Fault(
                name, f"a statement number can be held only in an INTEGER*4, and {name.text} is {variable.type}"
            )
        return variable

    def _assigned_go_to(self, statement: syntax.AssignedGoTo) -> None:
        """Compile an assigned GO TO.

        The link is not for returning: it lets a message name this statement if nothing was assigned.
        """
        for label in statement.labels:
            self.labels.target(label)
        self.code.emit("BALR", LINK, evaluate(self.code, self._switch(statement.variable)))

    def _call(self, statement: syntax.CallStatement) -> None:
        call(self.code, self.typer.call(statement.name, statement.arguments, has_result=False))
        for number, label in enumerate(statement.returns, 1):
            self.code.emit("C", ENTRY, self.code.integer(4 * number))
            self.code.branch(EQUAL, self.labels.target(label))

    def _return(self, selector: syntax.Expression | None) -> None:
        code = self.code
        if selector and self.scope.unit.heading.keyword != "SUBROUTINE":
            raise Fault(selector.token, "only a SUBROUTINE can have a number after RETURN")
        if self._is_main:
            transfers.halt(code, syntax.Halt(Call.STOP))
            return
        if selector:
            code.emit("LR", ENTRY, evaluate(code, self.typer.integer(selector, "the number after RETURN")))
            code.shift("SLL", ENTRY, 2)
        else:
            code.emit("SR", ENTRY, ENTRY)
        self.linkage.leave()
