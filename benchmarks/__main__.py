"""Run the named benchmarks, or all of them, and print a Markdown table for each."""

import argparse
import os
import platform
from importlib import import_module
from pathlib import Path

from benchmarks.measure import Row
from simulators.probe import COMPILED


def table_line(row: Row) -> str:
    if row.value is None:
        return f"| {row.name} | not measured: {row.unit} | |"
    targets = []
    if row.at_least is not None:
        targets.append(f"{row.at_least:g} or more: {'met' if row.value >= row.at_least else 'MISSED'}")
    if row.at_most is not None:
        targets.append(f"{row.at_most:g} or less: {'met' if row.value <= row.at_most else 'MISSED'}")
    value = f"{row.value:,.0f}" if abs(row.value) >= 100 else f"{row.value:.3g}"
    return f"| {row.name} | {value} {row.unit} | {'; '.join(targets)} |"


def main() -> None:
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(prog="python bootstrap.py benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark {', '.join(sorted(unknown))}; choose from {', '.join(known)}")
    cores = "compiled" if COMPILED else "UNCOMPILED"
    print(f"{platform.machine()}, {os.cpu_count()} CPUs, Python {platform.python_version()}, {cores} cores")
    for name in names:
        print(f"\n| {name} | Measured | Target |\n|---|---|---|")
        for row in import_module(f"benchmarks.bench_{name}").measure():
            print(table_line(row), flush=True)


main()
