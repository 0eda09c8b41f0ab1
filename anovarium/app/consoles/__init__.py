"""Each machine's own console."""

from anovarium.app.consoles.console import Face
from anovarium.app.consoles.ibm650 import Ibm650Face
from anovarium.app.consoles.lgp30 import Lgp30Face
from anovarium.app.consoles.s360 import S360Face

FACES: dict[str, type[Face]] = {"ibm650": Ibm650Face, "lgp30": Lgp30Face, "s360": S360Face}
