"""Small made-up trials, and their tables worked by the textbook's totals, apart from the code under test."""

import numpy as np

import anovarium
from anovarium import Source

SPLIT = "y ~ variety*nitrogen + (1|block) + (1|block:variety)"
COLUMNS = ("block", "variety", "nitrogen")
SOURCES = {
    "block": "Blocks",
    "variety": "Varieties",
    "block:variety": "Error (a)",
    "nitrogen": "Nitrogen",
    "variety:nitrogen": "V x N",
    "residual": "Error (b)",
    "total": "Total",
}
ERRORS = {"variety": "block:variety", "nitrogen": "residual", "variety:nitrogen": "residual"}


def split_plot(seed=1):
    """Yields by block, variety and nitrogen."""
    random = np.random.default_rng(seed)
    effects = random.normal(0, 12, (4, 3, 1)) + random.normal(0, 15, (4, 1, 1)) + np.array([0, 14, 30])
    return (100 + effects + random.normal(0, 9, (4, 3, 3))).round(1)


def columns_of(yields):
    places = np.indices(yields.shape).reshape(3, -1)
    data = {name: [f"{name[0].upper()}{at + 1}" for at in each] for name, each in zip(COLUMNS, places, strict=True)}
    return data | {"y": yields.ravel().tolist()}


def csv_of(yields):
    data = columns_of(yields)
    return "".join(",".join(map(str, row)) + "\n" for row in (data, *zip(*data.values(), strict=True)))


def worked(yields, rounded=lambda value: value):
    """Each line's d.f., SS, MS and F, with `rounded` applied at every step as a desk calculator's user would."""

    def crude(*summed):
        totals = yields.sum(axis=summed)
        return rounded(float((totals**2).sum() * totals.size / yields.size))

    correction = crude(0, 1, 2)
    ss = {name: crude(*{0, 1, 2} - {at}) - correction for at, name in enumerate(COLUMNS)}
    ss["block:variety"] = crude(2) - correction - ss["block"] - ss["variety"]
    ss["variety:nitrogen"] = crude(0) - correction - ss["variety"] - ss["nitrogen"]
    total = crude() - correction
    ss |= {"residual": total - sum(ss.values()), "total": total}
    df = dict(zip(SOURCES, (3, 2, 6, 2, 4, 18, 35), strict=True))
    ms = {name: rounded(ss[name] / df[name]) for name in SOURCES if name != "total"}
    f = {name: ms[name] / ms[error] for name, error in ERRORS.items()}
    return {name: [df[name], ss[name], ms.get(name), f.get(name)] for name in SOURCES}


def rows_of(table, form=".2f", sources=SOURCES):
    return [
        [sources[name], str(df), *("" if value is None else format(value, form) for value in figures)]
        for name, (df, *figures) in table.items()
    ]


def delimited(rows, mark=",", header=("Source", "df", "SS", "MS", "F")):
    return "".join(mark.join(row) + "\n" for row in (header, *rows))


def aligned(rows, header=("Source", "d.f.", "S.S.", "M.S.", "F")):
    return "".join(f"{row[0]:<28}" + "".join(f"{cell:>13}" for cell in row[1:]) + "\n" for row in (header, *rows))


def checked(text, yields=None, formula=SPLIT, **options):
    data = columns_of(split_plot() if yields is None else yields)
    published = Source.of_text("printed.txt", text) if isinstance(text, str) else text
    return anovarium.check(data, published, formula=formula, **options)


def wrong(result):
    return {(check.source, check.quantity): check.reason for check in result.checks if not check.ok}
