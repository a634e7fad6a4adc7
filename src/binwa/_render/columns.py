"""Which positions of a run get a column in its picture. The others fall into gaps."""

from bisect import bisect_right
from itertools import pairwise

from binwa._evaluation.trace import Invocation, Trace
from binwa._model.words import growth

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
    """As many whole rounds as fit. Failing one, the positions near where something happens."""
    last = len(trace.letters)
    ends = [start - 1 for start in trace.rounds[1:]] + [last]
    whole = max((end for end in ends if end <= _MOST_COLUMNS), default=0)
    if whole:
        later = [call for call in trace.invocations if call.position > whole and call.readings]
        shows_growth = whole == ends[0] and growth(trace.word.loop) is not None
        landmarks = _turning_points(trace) + [
            p for call in later[:shows_growth] for p in _ends(call)
        ]
        kept = {*range(1, whole + 1), *(p + step for p in landmarks for step in (-1, 0, 1))}
    else:
        kept = _around([1, *_turning_points(trace), *_boundaries(trace)], last)
    # A gap is as wide as the one position that it would hide.
    return sorted(p for p in kept | {p + 1 for p in kept if p + 2 in kept} if 1 <= p <= last)


def _around(positions: list[int], last: int) -> set[int]:
    """The first few of these positions, and as much on either side of each as there is room for."""
    landmarks = [p for p in dict.fromkeys(positions) if 1 <= p <= last][:_MOST_LANDMARKS]
    kept: set[int] = set()
    for distance in range(_MOST_COLUMNS):
        for position in (p + step for p in landmarks for step in (distance, -distance)):
            if 1 <= position <= last and len(kept) < _MOST_COLUMNS - len(landmarks) // 2:
                kept.add(position)
    return kept


def _turning_points(trace: Trace) -> list[int]:
    """Where the run fails, and both ends of the call that decides."""
    points = [] if trace.failure is None else [trace.failure]
    return points if trace.decisive is None else points + _ends(trace.invocations[trace.decisive])


def _boundaries(trace: Trace) -> list[int]:
    """Where the first rounds, groups and calls start and end."""
    marks = [*trace.rounds[:2], len(trace.letters)]
    marks += [p for group in trace.groups[:2] for p in (group.first, group.last)]
    return marks + [p for call in trace.invocations[:_MOST_LANDMARKS] for p in _ends(call)]


def _ends(call: Invocation) -> list[int]:
    return [call.position, *(reading.position for reading in call.readings[-1:])]
