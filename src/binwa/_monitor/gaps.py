"""The time between neighbouring events of a key, as whole multiples of the coarsest unit."""

import math
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from binwa._kernels import scan
from binwa._kernels.loading import uncompiled
from binwa._monitor.logs.dates import NANO
from binwa._monitor.logs.times import runs_backwards
from binwa._monitor.numbers import Numbers
from binwa._monitor.tape import Batch, Column, Tape


class Timing(NamedTuple):
    unit: Fraction = Fraction(1)
    """The seconds that a gap of 1 stands for."""
    span: Fraction = Fraction(0)
    """The seconds from the log's least time to its greatest."""


def add_gaps(tape: Tape, sides: Collection[str]) -> Timing:
    """Check that no key's times run backwards. Add the columns `before` or `after` if asked."""
    if not tape.timed:
        return Timing()
    # The reader gives nanoseconds: an array, or a list with fractions or very large numbers.
    lists = [times for batch in tape.batches if isinstance(times := batch["times"], list)]
    finer = math.lcm(*{time.denominator for times in lists for time in times})
    kernel = uncompiled(scan) if lists else scan

    def ticks(batch: Batch) -> Column:
        return [int(time * finer) for time in batch["times"]] if lists else batch["times"]

    unit, first = NANO * finer, ticks(tape.batches[0])[0]
    least = greatest = first
    for batch in tape.batches:
        unit, low, high = kernel.common_divisor(ticks(batch), first, unit)
        least, greatest = min(least, low), max(greatest, high)
    numbers = Numbers.up_to((greatest - least) // unit)
    kernel = uncompiled(scan) if numbers.is_wide else kernel
    passes = ["before", "after"] if "after" in sides else ["before"]
    for side in passes:
        latest = numbers.column([-1], tape.key_count)
        for batch in tape.batches if side == "before" else reversed(tape.batches):
            keys, gaps = batch["keys"], numbers.column([0], batch.size)
            bad = kernel.find_gaps(ticks(batch), keys, side == "after", least, unit, latest, gaps)
            if bad >= 0:
                seconds = Fraction(-gaps[bad] * unit, NANO * finer)
                raise batch.blame(runs_backwards(seconds, tape.key_name(keys[bad])), bad)
            if side == passes[-1]:
                del batch["times"]
            if side in sides:
                batch[side] = gaps
    return Timing(Fraction(unit, NANO * finer), Fraction(greatest - least, NANO * finer))
