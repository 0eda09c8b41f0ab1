"""What a debugger asks a running core to watch for and to count."""

# Compiled by mypyc.
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, u8

BREAK: Final = 1
READ: Final = 2
WRITE: Final = 4

COMPILED: Final = not __file__.endswith(".py")


@final
class Probe:
    """Marks on addresses, and optional counts. It is no part of a machine's state, and never changes a result.

    A core that runs with a probe ends its run early, always between two instructions:

    - `breakpoint`, when an instruction completes and the next address is marked BREAK. So a run always makes progress,
      and a breakpoint is seen even when the budget ends at the same moment.
    - `watchpoint`, after an instruction that read as data a place marked READ or wrote one marked WRITE, whether by
      itself, by a block move or through a device. The core reports the access with `touch`.
    - `output`, if `stop_on_output`, after an instruction that raised the machine's `lines_out`.

    If several hold, a stop of the machine itself is named first, then `watchpoint`, `output` and `breakpoint`.
    The caller can see what else held from `touched`, `lines_out` and the mark on the next address.
    """

    def __init__(self, size: i64, profile: bool = False) -> None:
        self.marks: vec[u8] = vec[u8](bytes(size))
        self.stop_on_output = False
        self.touched: i64 = -1  # the first watched address that the last instruction used; a run starts by clearing it
        self.touched_as: i64 = 0  # READ or WRITE
        self.last_address: i64 = -1  # where the last instruction of the run came from
        self.profile = profile
        counted = bytes(size if profile else 0)
        self.executed: vec[i64] = vec[i64](counted)
        self.work: vec[i64] = vec[i64](counted)
        self.drum_wait: vec[i64] = vec[i64](counted)
        self.device_wait: vec[i64] = vec[i64](counted)

    def touch(self, address: i64, access: i64) -> None:
        """Note a READ or WRITE of an address below `size`."""
        if i64(self.marks[address]) & access and self.touched < 0:
            self.touched = address
            self.touched_as = access

    def count(self, address: i64, cycles: i64, drum_wait: i64, device_wait: i64) -> None:
        """Charge one instruction's cycles to its address; what was not waiting was work. Only if `profile`."""
        self.executed[address] += 1
        self.work[address] += cycles - drum_wait - device_wait
        self.drum_wait[address] += drum_wait
        self.device_wait[address] += device_wait
