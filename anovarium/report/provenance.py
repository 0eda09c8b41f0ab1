"""An exhibit's manifest and emendations, for the terminal."""

from collections.abc import Iterator, Sequence

from anovarium.report.text import heading, paragraph, styled
from programs.framework.emendations import Emendation
from programs.framework.manifest import Manifest


def provenance_lines(manifest: Manifest, emendations: Sequence[Emendation]) -> Iterator[str]:
    yield from (styled(line, bold=True) for line in paragraph(manifest.title))
    facts = {
        "Author": manifest.author,
        "Date": manifest.date,
        "Institution": manifest.institution,
        "Citation": manifest.citation,
        "Runs on": manifest.machine or "numpy alone",
        "Notice": manifest.notice,
    }
    for label, fact in facts.items():
        yield from paragraph(fact, f"{label:13}")
    for text in filter(None, manifest.account.split("\n\n")):
        yield ""
        yield from paragraph(text)
    yield from heading("Parts")
    for part in manifest.parts:
        yield from paragraph(f"{part.file} ({part.role}, {part.standing}). {part.note}", "- ")
        yield f"  SHA-256 {part.sha256}"
    sections = {
        "Caveats": manifest.caveats,
        "Emendations": [
            f"{each.place} ({each.kind}): scanned {each.scanned}; read {each.reading}. {each.evidence}"
            for each in emendations
        ],
        "Defects and limits, kept": [f"{flaw.name}: {flaw.text}" for flaw in manifest.defects],
        "Misprints": [f"{flaw.name}: {flaw.text}" for flaw in manifest.misprints],
        "Options": [f"{option.flag}: {option.help}" for option in manifest.options],
    }
    for title, items in sections.items():
        if items:
            yield from heading(title)
        for item in items:
            yield from paragraph(item, "- ")
