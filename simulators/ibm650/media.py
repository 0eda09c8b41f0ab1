"""The 650's cards, wiring files, tapes and disks."""

from simulators.errors import InputError
from simulators.ibm650.decks import read_deck, shown_form, write_deck
from simulators.ibm650.machine import DISKS, TAPES
from simulators.ibm650.panels import panel_lines
from simulators.ibm650.volumes import read_disk, read_reel
from simulators.media.forms import MediaForms
from simulators.media.source import Source


def card_images(source: Source, notes: list[str] | None = None) -> list[str]:
    return [card.image for card in read_deck(source, notes)]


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


FORMS = MediaForms(
    card_images,
    keypunch="026",
    archival_form=archival_form,
    shown_card=shown_form,
    devices={
        "reader": card_images,
        "panel": lambda source, notes: panel_lines(source),
        **dict.fromkeys(TAPES, lambda source, notes: read_reel(source)),
        **dict.fromkeys(DISKS, lambda source, notes: read_disk(source)),
    },
)
