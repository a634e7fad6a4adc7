"""Relations between the answers for a spec and for a changed one."""

from fractions import Fraction
from math import inf

import binwa
from binwa._model.functions import SUMS
from tests.crosscheck import twin
from tests.crosscheck.case import Skip, expect, needs
from tests.crosscheck.rewrites import as_two_way, disguised, scaled
from tests.crosscheck.sketch import Sketch

_FACTORS = [3, Fraction(1, 7), 2**31 + 1, 2**59 + 1, 2**62 - 1, 10**25, Fraction(2, 2**64 + 1)]


def renaming(case):
    """Renaming and reordering change nothing."""
    needs(case.is_settled)
    _same_optima(case, disguised(case.spec, case.random("renaming")))


def two_way(case):
    """A one-way child gives the same answers when it is written as a two-way child."""
    needs(any(child.direction != "twoway" for child in case.spec.children.values()))
    other = as_two_way(case.spec)
    _same_values(case, other)
    if case.is_settled:
        _same_optima(case, other)
    widths = {binwa.width(spec, timeout=case.timeout).width for spec in (case.spec, other)}
    expect(len(widths - {None}) < 2, "the widths differ", widths)


def scaling(case):
    """Scaling the weights scales the values, also across the 64-bit limit."""
    factor = case.random("scaling").choice(_FACTORS)
    other = scaled(case.spec, factor)
    _same_values(case, other, factor)
    if case.is_settled:
        _same_optima(case, other, factor)


def negation(case):
    """Negating, with the dual parent and `resolve`, swaps the minimum and the maximum."""
    other = scaled(case.spec, -1)
    _same_values(case, other, -1)
    if case.is_settled:
        _same_optima(case, other, -1)


def restriction(case):
    """Restricting the system never widens the range."""
    needs(case.is_settled)
    letters = case.spec.alphabet
    drawn = binwa.random_spec(-case.seed - 1, letters=len(letters), system=True).system
    (least, greatest), (low, high) = case.optima, case.optima_on(drawn)
    text = binwa.dumps(drawn)
    expect(least.lower <= low.upper, "a restriction lowers the minimum", least, low, text)
    expect(high.lower <= greatest.upper, "a restriction lifts the maximum", greatest, high, text)
    for whole, part in ((least, low), (greatest, high)):
        expect((whole.status, part.status) != ("empty", "exact"), "a restriction adds a word", part)


def flattening(case):
    """The flattened spec has no children, reads back, and keeps every value."""
    needs(all(child.function not in SUMS for child in case.spec.children.values()))
    try:
        flat = binwa.flatten(case.spec, timeout=10 * case.timeout)
    except binwa.LimitError:
        raise Skip from None
    expect(not flat.children, "a flat spec has children")
    flat = binwa.parse(binwa.dumps(flat))
    _same_values(case, flat)
    if case.is_settled:
        _same_optima(case, flat)


def round_trip(case):
    """A spec that is written and read again is the same spec."""
    needs(case.spec.only is None)
    text = binwa.dumps(case.spec)
    before, after = Sketch.of(case.spec), Sketch.of(binwa.parse(text))
    expect(before.alphabet == after.alphabet, "the alphabet changes", after.alphabet)
    parts = [[part.unordered() for part in sketch.parts] for sketch in (before, after)]
    expect(parts[0] == parts[1], "the spec changes", after)


def cores(case):
    """The compiled and the uncompiled core agree."""
    needs(case.is_settled)
    for ours, theirs in zip(case.optima, twin.optima(case.spec, case.timeout), strict=True):
        _agree(ours, theirs)


def _same_values(case, other, factor=1):
    for lasso in case.lassos:
        theirs = binwa.evaluate(other, lasso.word, timeout=case.timeout)
        _agree(case.evaluate(lasso.word), theirs, factor, lasso)


def _same_optima(case, other, factor=1):
    """Asks again only what was answered exactly, since the rest would wait for the timeout."""
    asks = [binwa.minimum, binwa.maximum][:: 1 if factor > 0 else -1]
    for ours, ask in zip(case.optima, asks, strict=True):
        if ours.status != "bounds":
            theirs = ask(other, timeout=case.timeout)
            case.notes["exact answers that a change of form loses"] += theirs.status == "bounds"
            _agree(ours, theirs, factor)


def _agree(ours, theirs, factor=1, where=""):
    """Two answers do not contradict each other, once ours is multiplied by the factor."""
    low, high = sorted(_times(end, factor) for end in (ours.lower, ours.upper))
    details = ours, theirs, f"factor {factor}", where
    expect(low <= theirs.upper and theirs.lower <= high, "the values differ", *details)
    expect({ours.status, theirs.status} != {"exact", "empty"}, "only one is empty", *details)
    if ours.status == theirs.status == "exact":
        expect({ours.attained, theirs.attained} != {True, False}, "attained differs", *details)


def _times(value, factor):
    if abs(value) == inf:
        return value if factor > 0 else -value
    return value * factor
