"""Which positions of a run get a column in its picture. The others fall into gaps."""

from bisect import bisect_right
from itertools import pairwise

from binwa._evaluation.trace import Invocation, Trace

_MOST_COLUMNS = 32
_MOST_LANDMARKS = 10


class Columns:
    """The columns from left to right, each a position or None for a gap.

    Position 0 comes first if `with_edge`. A last gap stands for the rest of the infinite word.
    """

    def __init__(self, trace: Trace, with_edge: bool) -> None:
        kept = [0] * with_edge + _kept(trace)
        self.positions: list[int | None] = []
        self._starts: list[int] = []
        for position, following in pairwise([*kept, None]):
            assert position is not None
            self.positions.append(position)
            self._starts.append(position)
            if following != position + 1:
                self.positions.append(None)
                self._starts.append(position + 1)

    def __len__(self) -> int:
        return len(self.positions)

    def index(self, position: int) -> int:
        """The column of a position, or of the gap that hides it."""
        return max(0, bisect_right(self._starts, position) - 1)

    def shows(self, position: int) -> bool:
        return self.positions[self.index(position)] == position


def _kept(trace: Trace) -> list[int]:
    """All positions of a short run. Of a long one, those nearest to where something happens."""
    last = len(trace.letters)
    if last <= _MOST_COLUMNS:
        return list(range(1, last + 1))
    landmarks = [p for p in dict.fromkeys(_landmarks(trace)) if 1 <= p <= last][:_MOST_LANDMARKS]
    kept: set[int] = set()
    for distance in range(_MOST_COLUMNS):
        for position in (p + step for p in landmarks for step in (distance, -distance)):
            if 1 <= position <= last and len(kept) < _MOST_COLUMNS - len(landmarks) // 2:
                kept.add(position)
    # A gap is as wide as the one position that it would hide.
    return sorted(kept | {p + 1 for p in kept if p + 2 in kept})


def _landmarks(trace: Trace) -> list[int]:
    """Positions worth seeing, the most telling first."""
    marks = [1, trace.failure or 1]
    for i, call in enumerate(trace.invocations):
        if i == trace.decisive or call.failure:
            marks += _ends(call)
    marks += [*trace.rounds[:2], len(trace.letters)]
    marks += [p for group in trace.groups[:2] for p in (group.first, group.last)]
    return marks + [p for call in trace.invocations[:_MOST_LANDMARKS] for p in _ends(call)]


def _ends(call: Invocation) -> list[int]:
    return [call.position, *(reading.position for reading in call.readings[-1:])]
