"""States kept along a run, sharing what they have in common, and thinned to stay within bounds."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from simulators.debug.moments import Moment, RunPosition
from simulators.machine import State

MAX_CHECKPOINTS = 1024
MAX_BYTES = 100 * 2**20

_PIECE_LENGTH: dict[type, int] = {list: 256, str: 4096}
_OBJECT_BYTES = 64


class _Pieces(NamedTuple):
    """A long list or string, cut up so that the pieces that do not change are held once."""

    kind: type
    pieces: list[Any]


@dataclass(slots=True)
class Checkpoint:
    position: RunPosition
    effort: int  # what a replay from power-on would cost, in instructions
    lines: Mapping[str, int]  # of output
    packed: Any
    size: int  # roughly, the bytes that it does not share with the checkpoint before

    @property
    def moment(self) -> Moment:
        return self.position.moment

    def state(self) -> State:
        state: State = _unpack(self.packed)
        return state


class Checkpoints:
    """The checkpoints in order of time. The first is never thinned out; the others lie thickest around the latest."""

    def __init__(self) -> None:
        self._kept: list[Checkpoint] = []
        self.pinned: Checkpoint | None = None  # one that is not to be thinned out

    def __len__(self) -> int:
        return len(self._kept)

    @property
    def first(self) -> Checkpoint:
        return self._kept[0]

    def latest(self, moment: Moment) -> Checkpoint:
        """Find the last one at or before a moment; failing that, the first."""
        return self._kept[max(0, bisect_right(self._kept, moment, key=_moment) - 1)]

    def before(self, moment: Moment) -> Checkpoint | None:
        at = bisect_left(self._kept, moment, key=_moment)
        return self._kept[at - 1] if at else None

    def before_line(self, device: str, number: int) -> Checkpoint:
        """Find the last one made before a line of output; failing that, the first."""
        return self._kept[max(0, bisect_left(self._kept, number, key=lambda kept: kept.lines[device]) - 1)]

    def add(self, position: RunPosition, effort: int, lines: Mapping[str, int], state: State) -> None:
        at = bisect_right(self._kept, position.moment, key=_moment)
        packed, size = _pack(state, self._kept[at - 1].packed if at else None)
        self._kept.insert(at, Checkpoint(position, effort, dict(lines), packed, size))
        self._share(at + 1)
        while len(self._kept) > 3 and (len(self._kept) > MAX_CHECKPOINTS or self._size() > MAX_BYTES):
            self._drop_one(effort)

    def drop_after(self, moment: Moment) -> None:
        del self._kept[max(1, bisect_right(self._kept, moment, key=_moment)) :]

    def drop_before(self, moment: Moment) -> None:
        del self._kept[: bisect_left(self._kept, moment, key=_moment)]

    def _size(self) -> int:
        return sum(kept.size for kept in self._kept)

    def _drop_one(self, here: int) -> None:
        """Open the gap that is smallest for its distance from `here`."""
        efforts = [kept.effort for kept in self._kept]
        _, at = min(
            ((after - before) ** 2 / (abs(here - effort) + 1), at)
            for at, (before, effort, after) in enumerate(zip(efforts, efforts[1:], efforts[2:], strict=False), 1)
            if self._kept[at] is not self.pinned
        )
        del self._kept[at]
        self._share(at)

    def _share(self, at: int) -> None:
        """Pack a checkpoint afresh, because the one before it has changed."""
        if 0 < at < len(self._kept):
            kept = self._kept[at]
            kept.packed, kept.size = _pack(kept.state(), self._kept[at - 1].packed)


def _moment(checkpoint: Checkpoint) -> Moment:
    return checkpoint.position.moment


def _pack(value: Any, previous: Any) -> tuple[Any, int]:
    """Pack JSON data so that they reuse what `previous` already holds, and count the bytes that are new."""
    kind = type(value)
    if kind is dict:
        known = previous if type(previous) is dict else {}
        packed, size = {}, _OBJECT_BYTES * len(value)
        for key, item in value.items():
            packed[key], new = _pack(item, known.get(key))
            size += new
        return packed, size
    if kind not in _PIECE_LENGTH:
        return value, 0
    length = _PIECE_LENGTH[kind]
    if kind is str and len(value) <= length:
        return (previous, 0) if value == previous else (value, len(value) + _OBJECT_BYTES)
    old = previous.pieces if type(previous) is _Pieces else []
    pieces, size = [], _OBJECT_BYTES
    for at, first in enumerate(range(0, len(value), length)):
        piece = value[first : first + length]
        if at < len(old) and old[at] == piece:
            piece = old[at]
        else:
            size += len(piece) if kind is str else len(repr(piece)) + _OBJECT_BYTES * len(piece)
        pieces.append(piece)
    return _Pieces(kind, pieces), size + 8 * len(pieces)


def _unpack(packed: Any) -> Any:
    if type(packed) is dict:
        return {key: _unpack(item) for key, item in packed.items()}
    if type(packed) is _Pieces:
        return "".join(packed.pieces) if packed.kind is str else list(chain.from_iterable(packed.pieces))
    return packed
