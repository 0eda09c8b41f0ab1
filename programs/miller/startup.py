"""Compile a program, and load its deck. This needs no numpy, so that an archive can be replayed without it."""

from __future__ import annotations

from functools import lru_cache

from programs.framework.exhibit import ExhibitInput
from programs.framework.manifest import Manifest
from programs.miller.deck import Deck, read_deck
from programs.miller.layouts import LAYOUTS
from programs.miller.operator import start_job
from simulators.job import Job

# A job looks at its data at the start and at the end.
_read_deck = lru_cache(maxsize=2)(read_deck)


def start(inputs: ExhibitInput, manifest: Manifest) -> Job:
    return start_job(inputs.listing[manifest.files("listing")[0]], deck_of(inputs, manifest), inputs.settings)


def deck_of(inputs: ExhibitInput, manifest: Manifest) -> Deck:
    return _read_deck(LAYOUTS[manifest.name], inputs.medium, inputs.settings["tape"])
