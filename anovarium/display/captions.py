"""What the kiosk and the tour say while an exhibit plays. An exhibit's own story is the account in its manifest."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Sequence

from anovarium.display.portrait import portrait_of
from anovarium.report.text import duration
from programs.framework.checks import Check
from programs.framework.manifest import Manifest

_LONGEST = 220  # characters: three lines of a small screen

ANALYSIS = (
    "An analysis of variance parts the scatter in a set of measurements among its sources, to tell real differences "
    "from chance. Every figure here is worked out by the old program's own instructions."
)


def story(manifest: Manifest) -> list[str]:
    """The captions for a run, in order. They are shown round and round until it ends."""
    credit = ", ".join(filter(None, (manifest.author, manifest.institution, manifest.date[:4])))
    opening = f"{manifest.title}. {credit}." if credit else f"{manifest.title}."
    account = [part for paragraph in manifest.account.split("\n\n") for part in _parts(paragraph)]
    of_machine = portrait_of(manifest.machine).captions if manifest.machine else ()
    return [opening, *of_machine, *account, ANALYSIS]


def passed_over(seconds: float) -> str:
    return f"We join the run after {duration(seconds)} of loading and working. From here it goes at its own pace."


def closing(checks: Sequence[Check], seconds: float) -> str:
    counts = Counter(check.verdict for check in checks)
    wrong = counts["defect"] + counts["mismatch"]
    return (
        f"The job took {duration(seconds)} of the machine's time. Checked against a modern analysis, "
        f"{counts['exact']:,} of its {len(checks):,} figures are exact, {counts['arithmetic']:,} differ only as its "
        f"arithmetic allows, and {wrong or 'none'} {'is' if wrong < 2 else 'are'} wrong."
    )


def _parts(paragraph: str) -> list[str]:
    """Whole sentences, as many together as a caption holds. One that is too long alone is cut between words."""
    parts: list[str] = []
    for sentence in re.split(r"(?<=[a-z0-9)]{2}[.?!]) (?=[A-Z])", " ".join(paragraph.split())):
        if parts and len(parts[-1]) + len(sentence) < _LONGEST:
            parts[-1] += f" {sentence}"
        else:
            *first, last = textwrap.wrap(sentence, _LONGEST if len(sentence) <= _LONGEST else 2 * _LONGEST // 3) or [""]
            parts += [*(f"{piece} …" for piece in first), f"… {last}" if first else last]
    return parts
