"""The System/360's cards."""

from simulators.media.forms import MediaForms

FORMS = MediaForms(keypunch="029")
