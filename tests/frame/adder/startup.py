from simulators.catalog import Starter, new_machine
from simulators.job import Job, Response
from simulators.options import Option


def start(sources, settings):
    machine = new_machine("adder")
    machine.load("reader", [line for source in sources for line in source.lines()])
    machine.total = settings["carried"]
    return Job(machine, lambda stop: Response(stop.message, ending="done"))


STARTER = Starter((Option("carried", "The total to begin with.", "integer", 0),), start, "adder", (".sum",))
