"""Whole numbers for the scans: one scale for all values, and a proof that they fit in 64 bits."""

import math
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from types import ModuleType
from typing import Any

from binwa._kernels.loading import uncompiled
from binwa._model.values import INF, Value
from binwa._monitor.joins import Amount
from binwa._monitor.summary import FAILURES, Status
from binwa._monitor.tape import Column

NARROW_TOP = 1 << 61


@dataclass(frozen=True)
class Numbers:
    """A *cell* is `sign * scale` times a value, or from `top` on the reason why there is none."""

    scale: int
    sign: int
    top: int
    is_wide: bool
    """Whether they are Python's integers, in lists, since 64 bits might not do."""

    @classmethod
    def up_to(cls, bound: Amount, scale: int = 1, sign: int = 1) -> "Numbers":
        """Numbers for values up to `bound` in size, with room to add up a few of them."""
        top = max(NARROW_TOP, 1 << (math.ceil(bound * scale).bit_length() + 2))
        return cls(scale, sign, top, top > NARROW_TOP)

    def kernel(self, module: ModuleType) -> Any:
        """The kernel in the form that can hold these numbers."""
        return uncompiled(module) if self.is_wide else module

    def column(self, cells: Iterable[int], times: int = 1) -> Column:
        return (list(cells) if self.is_wide else array("q", cells)) * times

    def cell(self, result: Amount | str) -> int:
        """The cell for a machine's value, which has the sign already, or for a failure."""
        if isinstance(result, str):
            return self.top + FAILURES.index(result)
        return -self.top if isinstance(result, float) else int(result * self.scale)

    def value(self, cell: int) -> Value | None:
        if cell >= self.top:
            return None
        return -self.sign * INF if cell == -self.top else Fraction(self.sign * cell, self.scale)

    def status(self, cell: int) -> Status:
        return "returned" if cell < self.top else FAILURES[cell - self.top]
