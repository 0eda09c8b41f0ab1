"""Each machine's own console."""

from anovarium.app.faces.face import Face
from anovarium.app.faces.ibm650 import Ibm650Face
from anovarium.app.faces.lgp30 import Lgp30Face
from anovarium.app.faces.s360 import S360Face

FACES: dict[str, type[Face]] = {"ibm650": Ibm650Face, "lgp30": Lgp30Face, "s360": S360Face}
