"""The least value over all words and runs: the one place that picks a method.

Everything is first tried with little effort, and again with more for as long as some construction
was cut short. A part of the runs still gives true upper bounds, so there is always an answer to
stop with, and a relaxation may show that it is already the best.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count

from binwa._analysis import obstacles
from binwa._analysis.determinizing import reaches_frontier
from binwa._analysis.guesses import try_best_call, try_lassos
from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives
from binwa._analysis.runs import runs_over
from binwa._analysis.search import Search, Settled
from binwa._analysis.skeleton import Arc
from binwa._analysis.steps import Step
from binwa._kernels.graph import gather
from binwa._lowering.determinism import parent_is_deterministic, silence_is_a_choice
from binwa._lowering.effort import TooLarge
from binwa._lowering.lower import Aim, Lowered, lower
from binwa._model.functions import AVERAGES
from binwa._model.words import is_family

FIRST_EFFORT = 5_000


def rising_efforts() -> Iterable[int]:
    return (FIRST_EFFORT * 6**level for level in count())


def minimise(search: Search, skeleton: Layer[Arc], aim: Aim, efforts: Iterable[int]) -> None:
    """Tighten the bounds until they are settled, or no more effort would help or is allowed."""
    effort = skeleton.effort
    lowered: Lowered | None = None
    runs: Layer[Step] | None = None
    has_relaxed = False
    for effort.limit in efforts:
        was_cut_short, effort.cut_short = effort.limit > FIRST_EFFORT, False
        with suppress(TooLarge):
            lowered = lowered or _lowered(search, skeleton, aim)
            if runs is None or not runs.is_complete:
                if was_cut_short and not has_relaxed:
                    has_relaxed = True
                    search.method = "a word that is as good as the best single call"
                    try_best_call(skeleton, lowered, search)
                    try_lassos(skeleton, search)
                apart = keeps_apart(lowered, search.function)
                runs = runs_over(skeleton, lowered, search.spec.parent.finite, apart)
            _apply_method(runs, lowered, search)
        if not effort.cut_short:
            return
        if lowered is None and not was_cut_short:
            search.method = "a word that has the least conceivable value"
            try_lassos(skeleton, search)


def _lowered(search: Search, skeleton: Layer[Arc], aim: Aim) -> Lowered:
    lowered = lower(search.spec, aim, skeleton.effort)
    if reaches_frontier(skeleton, lowered):
        skeleton.effort.cut_short = True
        raise TooLarge
    search.unit, search.trusts_floors = abs(lowered.unit), not lowered.loses_runs
    if lowered.loses_runs:
        search.method = "words evaluated one by one"
        search.may_not_end(obstacles.TWO_WAY_LOOPS)
        try_lassos(skeleton, search)
    return lowered


def keeps_apart(lowered: Lowered, function: str) -> bool:
    """Whether old children must be free to end while young ones in the same state go on.

    That matters only if each must get under a threshold, and may get as low as it likes.
    """
    return function in ("sup", "limsup") and bool(lowered.ahead.sinking)


def _apply_method(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    if 1 not in runs.accepting:
        if runs.is_complete:
            search.method = "no accepting cycle"
            search.prove_empty()
        return
    try:
        # Each method is imported when it is needed, which keeps a small run quick.
        if search.function in AVERAGES:
            from binwa._analysis.averages import least_average

            least_average(runs, lowered, search)
        else:
            from binwa._analysis.extremes import least_extreme

            least_extreme(runs, lowered, search)
    except Settled:
        if search.witness is not None and is_family(search.witness):
            search.is_unattainable |= _each_word_is_bounded_below(runs, lowered, search)
        raise


def _each_word_is_bounded_below(runs: Layer[Step], lowered: Lowered, search: Search) -> bool:
    """True only if no single word has the value minus infinity."""
    each_call_has_a_least_value = not lowered.loses_runs and not lowered.ahead.sinking
    if not (
        runs.is_complete and each_call_has_a_least_value and parent_is_deterministic(search.spec)
    ):
        return False
    if search.function == "sup" and not silence_is_a_choice(search.spec):
        return True  # The first value is a bound.
    lives = Lives(runs, lowered, recurring=False)
    return not lives.has_negative_cycle(gather(runs.accepting, lives.layer.origin))
