"""Seeded slips in a good file, for the fuzz tests of the readers."""

STRAYS = ["", " ", "\t", "\n", "\r", "\0", "\x1a", "\ufeff", "é", "²", "\u0663", "ß", "\u2019", "9" * 50]


def damaged(draw, text, pieces):
    """The text with one to three slips: a piece typed in or over it, or a line lost, repeated or moved."""
    for _ in range(draw.randint(1, 3)):
        if draw.random() < 0.75:
            at, piece = draw.randrange(len(text) + 1), draw.choice(STRAYS if draw.random() < 0.15 else pieces)
            text = text[:at] + piece + text[at + draw.choice((0, *[len(piece)] * 3)) :]
        else:
            lines = text.split("\n")
            at = draw.randrange(len(lines))
            line = lines.pop(at)
            for place in draw.choice(([], [at, at], [draw.randrange(len(lines) + 1)])):
                lines.insert(place, line)
            text = "\n".join(lines)
    return text
