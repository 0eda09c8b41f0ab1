"""python -m tests.conformance MACHINE FILE"""

import argparse
import sys
from pathlib import Path

from tests.conformance import failures, read_vectors


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.conformance", description="Run a file of test vectors.")
    parser.add_argument("machine", choices=sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py")))
    parser.add_argument("file", help="one JSON object a line, plain or gzipped")
    arguments = parser.parse_args()
    try:
        vectors = read_vectors(arguments.file)
    except (OSError, EOFError, ValueError) as error:
        parser.error(f"{arguments.file}: {error}")
    if not vectors:
        parser.error(f"{arguments.file}: holds no vectors")
    failed = failures(arguments.machine, vectors)
    print(*failed, f"{len(vectors) - len(failed)} passed, {len(failed)} failed", sep="\n")
    return 1 if failed else 0


sys.exit(main())
