from analysis.tables.reading import read_table
from analysis.tables.roles import Reading, Roles

ROLES = Roles(("y",), ("site", "plot"))


def read(content, roles=ROLES, **reading):
    return read_table("t.csv", content.encode() if isinstance(content, str) else content, roles, Reading(**reading))


def rows_of(table):
    """Each row's labels, and then its values as exact decimals."""
    return [
        (
            *(factor.labels[factor.codes[row]] for factor in table.factors.values()),
            *(each.exact(row) if each.present[row] else None for each in table.responses.values()),
        )
        for row in range(len(table))
    ]
