"""What the input and output statements tell to one who follows the flow of data. Columns count from 0."""

# Compiled by mypyc.
from simulators.fortran.runtime.state import Transfer
from simulators.fortran.runtime.units import Units


class Listener:
    def took(
        self,
        units: Units,
        unit: int,
        code: str,
        column: int,
        text: str,
        decimals: int,
        scale: int,
        address: int,
        size: int,
    ) -> None:
        """A field of the record last read has been converted and stored."""
        raise NotImplementedError

    def copied(self, units: Units, transfer: Transfer, address: int, size: int, column: int) -> None:
        """Some bytes of an unformatted record have been stored."""
        raise NotImplementedError

    def wrote(self, code: str, column: int, width: int, address: int, size: int) -> None:
        """An item has become a field of the record in hand."""
        raise NotImplementedError

    def ends_record(self, units: Units, unit: int) -> None:
        """The record in hand is about to be written."""
        raise NotImplementedError
