"""The command line."""

from anovarium.shadowing import claim_packages


def main() -> None:
    claim_packages(whole_process=True)
    from anovarium.cli.root import run_root

    raise SystemExit(run_root())
