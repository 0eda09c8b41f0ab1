"""A table as plain CSV, which reads back as the same table."""

from __future__ import annotations

import csv
import io

from analysis.tables.table import Response, Table


def table_text(table: Table) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*table.factors, *table.responses])
    labels = (map(factor.labels.__getitem__, factor.codes.tolist()) for factor in table.factors.values())
    writer.writerows(zip(*labels, *map(_values, table.responses.values()), strict=True))
    return text.getvalue()


def _values(response: Response) -> list[str]:
    return [f"{response.exact(row):f}" if given else "" for row, given in enumerate(response.present.tolist())]
