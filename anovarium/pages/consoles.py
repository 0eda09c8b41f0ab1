"""The drawings of the consoles. Each stands by itself with no script, and a live page then works its lamps."""

from jinja2 import Environment
from markupsafe import Markup

from anovarium.display.portrait import portrait_of
from simulators.machine import Machine


def console_picture(environment: Environment, machine: Machine, key: str = "") -> Markup:
    """Draw a machine's console as it now stands, or nothing if it has no drawing.

    The pictures on one page need a `key` each, which keeps their ids apart.
    """
    describe = portrait_of(machine.name).panel
    if describe is None:
        return Markup()
    template = environment.get_template(f"consoles/{machine.name}.html")
    return Markup(template.render(panel=describe(machine, False), key=key or machine.name))
