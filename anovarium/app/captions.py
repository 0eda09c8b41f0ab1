"""What the kiosk says while an exhibit plays. An exhibit's own story is the account in its manifest."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Sequence

from anovarium.report.text import duration
from programs.framework.checks import Check
from programs.framework.manifest import Manifest

_LONGEST = 220  # characters: three lines of a small screen

MACHINES = {
    "ibm650": (
        "The IBM 650 counts in decimal. On its console each digit has seven lamps: one of the upper pair stands for "
        "0 or 5, and one of the column below adds 0 to 4.",
        "Its memory is a drum of 2,000 words that turns 12,500 times a minute. Each instruction names the place of "
        "the next, so that a programmer could have it arrive under the head just in time.",
        "Programs and data go in on punched cards, and the answers come out on more cards, eight ten-digit words to "
        "each.",
    ),
    "lgp30": (
        "The LGP-30 shows its registers on a small oscilloscope. The three traces are the counter, the instruction "
        "and the accumulator, and a raised stretch is a 1.",
        "It knows sixteen orders, each named by one letter, and keeps 4,096 words on a drum that turns about sixty "
        "times a second.",
        "An electric typewriter, the Flexowriter, reads its paper tape and types its answers, at about ten "
        "characters a second, in black or red.",
    ),
    "s360": (
        "The Model 44 was the System/360 for scientific work. Its programs were written in FORTRAN, and each "
        "statement here is shown beside the instructions that our compiler made of it.",
        "Its floating-point numbers are hexadecimal. A knob on the panel cuts long ones from 14 digits to 12, 10 or "
        "8, to gain speed at the cost of precision.",
        "Few of this model's instruction times are documented, so the pace that you see is an estimate.",
    ),
}
_ANALYSIS = (
    "An analysis of variance parts the scatter in a set of measurements among its sources, to tell real differences "
    "from chance. Every figure here is worked out by the old program's own instructions."
)
_INVITATION = "Do touch. Space pauses, s takes one step, and b takes one back, which the real machine never could."


def story(manifest: Manifest) -> list[str]:
    """The captions for a run, in order. They are shown round and round until it ends."""
    opening = f"{manifest.title}. {manifest.author}, {manifest.institution}, {manifest.date[:4]}."
    account = [part for paragraph in manifest.account.split("\n\n") for part in _parts(paragraph)]
    return [opening, *MACHINES.get(manifest.machine or "", ()), *account, _ANALYSIS, _INVITATION]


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
