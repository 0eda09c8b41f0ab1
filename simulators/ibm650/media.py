"""The 650's cards."""

from simulators.errors import InputError
from simulators.ibm650.decks import read_deck, word_form, write_deck
from simulators.media.forms import MediaForms
from simulators.media.source import Source


def card_images(source: Source) -> list[str]:
    return [card.image for card in read_deck(source)]


def archival_form(source: Source) -> bytes:
    """Put a deck into SIMH's text form, which other emulators read too."""
    images = card_images(source)
    converted = Source.of_text(source.name, write_deck(images, "simh"))
    try:
        same = card_images(converted) == images
    except InputError:
        same = False
    if not same:
        raise InputError(f"{source.name}: SIMH's form cannot hold this deck; take out any blank card at either end")
    return converted.data


FORMS = MediaForms(card_images, keypunch="026", archival_form=archival_form, shown_card=word_form)
