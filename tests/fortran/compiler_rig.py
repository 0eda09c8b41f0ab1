"""Compile and run small programs."""

import pytest

import anovarium
from simulators.errors import InputError
from simulators.fortran.compiler import compile_source
from simulators.media.source import Source


def cards(text):
    """Fixed-form cards from statements that are one a line, or parted by semicolons, with any number in front."""
    lines = []
    for statement in text.replace(";", "\n").split("\n"):
        label, _, rest = statement.strip().partition(" ")
        if not label.isdigit():
            label, rest = "", statement.strip()
        lines += [f"{'' if at else label:>5}{'1' if at else ' '}{rest[at : at + 66]}" for at in range(0, len(rest), 66)]
    return "\n".join(lines) + "\n"


def source(text):
    return Source.of_text("test.f", cards(text))


def run(text, **options):
    return anovarium.run_program("fortran", source(text), **options)


def printed(text, **options):
    """The words that a program prints."""
    result = run(text, **options)
    assert result.ok, result.message
    return " ".join(result.output["printer"]).split()


def refusal(text):
    with pytest.raises(InputError) as caught:
        compile_source(text if isinstance(text, Source) else source(text))
    return str(caught.value)
