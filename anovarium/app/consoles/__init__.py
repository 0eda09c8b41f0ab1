"""Each machine's own console."""

from anovarium.app.consoles.console import Console
from anovarium.app.consoles.ibm650 import Ibm650Console
from anovarium.app.consoles.lgp30 import Lgp30Console
from anovarium.app.consoles.s360 import S360Console

CONSOLES: dict[str, type[Console]] = {"ibm650": Ibm650Console, "lgp30": Lgp30Console, "s360": S360Console}
