"""The worst word under an extremal parent, for a spec with choices, by language inclusion.

A word is as bad as a threshold just if none of its runs does better. The runs that do better are a
Büchi automaton, so such a word is one that this automaton misses.
"""

from binwa._analysis import obstacles
from binwa._analysis.bisection import bisect
from binwa._analysis.guesses import try_lassos
from binwa._analysis.inclusion import missed_word
from binwa._analysis.layer import Layer
from binwa._analysis.minimise import FIRST_EFFORT, keeps_apart
from binwa._analysis.runs import accepted_runs, runs_over
from binwa._analysis.search import Search
from binwa._analysis.skeleton import Arc, skeleton
from binwa._analysis.steps import Step
from binwa._analysis.thresholds import Passing
from binwa._lowering.effort import Effort
from binwa._lowering.lower import Lowered, lower
from binwa._model.functions import DUALS


def minimise_by_inclusion(search: Search, base: Layer[Arc]) -> None:
    """Tighten the bounds by one inclusion for each threshold."""

    base.effort.limit = None
    words = accepted_runs(search.spec, base)
    if 1 not in words.accepting:
        search.prove_empty()
    search.method = "Büchi inclusion for each threshold, by antichains"
    try_lassos(words, search)
    lowered = lower(search.spec, "best", base.effort)
    search.unit = abs(lowered.unit)
    runs = _all_runs(search, lowered, base)

    def is_met(threshold: int) -> bool | None:
        reach = abs(threshold) + 2
        while True:
            for is_generous in (False, True):
                machine = Passing(
                    lowered, DUALS[search.function], -threshold - 1, reach, is_generous
                )
                word = missed_word(words, machine.over(runs))
                if word is None and not is_generous:
                    return False
                if word is not None:
                    search.probe(word)
                    if search.upper <= search.real(threshold):
                        return True
                    if is_generous or not machine.has_rounded:
                        return None  # It has a better run than those followed.
            reach *= 4

    bisect(search, lowered, is_met)
    if lowered.loses_runs:
        search.may_not_end(obstacles.TWO_WAY_LOOPS)


def _all_runs(search: Search, lowered: Lowered, base: Layer[Arc]) -> Layer[Step]:
    """The runs on all words if they are few, since a system's choices make inclusion harder."""
    spec, apart = search.spec, keeps_apart(lowered, DUALS[search.function])
    effort = Effort(search.budget, FIRST_EFFORT)
    runs = runs_over(skeleton(spec, None, effort), lowered, spec.parent.finite, apart)
    effort.limit = None
    return runs if runs.is_complete else runs_over(base, lowered, spec.parent.finite, apart)
