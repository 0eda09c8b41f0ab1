from simulators.media.forms import MediaForms

FORMS = MediaForms(keypunch="029")
