"""Packing of intervals into rows, for arrows that must not overlap."""

from collections import defaultdict
from itertools import count


class Lanes:
    """Rows, numbered from 0, and the intervals that each holds."""

    def __init__(self) -> None:
        self._held: dict[int, list[tuple[float, float]]] = defaultdict(list)

    def first_free(self, low: float, high: float, height: int = 1) -> int:
        """The first of `height` neighbouring lanes in which the interval meets no other."""
        return next(
            lane
            for lane in count()
            if all(high < a or b < low for i in range(height) for a, b in self._held[lane + i])
        )

    def take(self, low: float, high: float, height: int = 1) -> int:
        lane = self.first_free(low, high, height)
        for i in range(height):
            self._held[lane + i].append((low, high))
        return lane
