"""The System/360's cards."""

from simulators.media.forms import MediaForms
from simulators.s360.card_images import read_cards

FORMS = MediaForms(read_cards, keypunch="029")
