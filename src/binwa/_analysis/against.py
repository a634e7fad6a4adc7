"""Going against `resolve`: the worst word, when each word takes its best run.

With one run a word, the weights are negated and the usual methods apply; children with choices are
made so first, where they can be. Otherwise the worst run bounds the answer on one side and any
word on the other. Under an extremal parent each threshold is then a Büchi inclusion.
"""

from contextlib import suppress
from fractions import Fraction

from binwa._analysis import obstacles
from binwa._analysis.bisection import bisect
from binwa._analysis.determinizing import has_best_runs, reaches_frontier
from binwa._analysis.guesses import try_lassos
from binwa._analysis.inclusion import missed_word
from binwa._analysis.layer import Layer
from binwa._analysis.minimise import FIRST_EFFORT, keeps_apart, minimise, rising_efforts
from binwa._analysis.routes import lasso
from binwa._analysis.runs import accepted_runs, runs_over
from binwa._analysis.search import Search, Settled
from binwa._analysis.skeleton import Arc, skeleton
from binwa._analysis.steps import Step
from binwa._analysis.thresholds import Passing
from binwa._lowering.determinism import children_with_choices, only_values_are_chosen
from binwa._lowering.effort import Effort, TooLarge
from binwa._lowering.lower import Aim, Lowered, lower
from binwa._model.functions import AVERAGES, DUALS, SUMS
from binwa._model.spec import Spec


def minimise_against(search: Search, base: Layer[Arc]) -> None:
    """Tighten the bounds on a value that `resolve` pushes the other way."""
    spec, is_average = search.spec, search.function in AVERAGES
    choosing = children_with_choices(spec)
    # Under `sup`, no word is lower here than the first value of any of its runs.
    search.is_unattainable = search.function == "sup"
    can, is_easy = _can_determinize(spec, base) if choosing else (True, True)
    has_one_run = can and only_values_are_chosen(spec)
    if has_one_run and is_easy:
        minimise(search, base, "worst", rising_efforts())
        return
    is_regular = all(child.function not in SUMS for child in choosing)
    if is_average and not (has_one_run and is_regular):
        search.may_not_end(obstacles.AGAINST_AVERAGE)
    search.method = "the worst run of all, and words evaluated one by one"
    _bound_by_worst_run(search, base, "worst" if is_easy else "any worst")
    if not is_average:
        _by_inclusion(search, base)
    elif has_one_run:
        minimise(search, base, "worst", rising_efforts())
    else:
        base.effort.limit = 6 * FIRST_EFFORT
        with suppress(TooLarge):
            try_lassos(accepted_runs(spec, base), search)


def _can_determinize(spec: Spec, base: Layer[Arc]) -> tuple[bool, bool]:
    """Whether each call is known to have a best run, and whether few states suffice to find it."""
    effort = Effort(base.effort.budget, FIRST_EFFORT)
    can = all(child.function not in SUMS for child in children_with_choices(spec))
    try:
        can = can or has_best_runs(base, lower(spec, "best", effort))
        return can, can and not reaches_frontier(base, lower(spec, "worst", effort))
    except TooLarge:
        return can, False


def _bound_by_worst_run(search: Search, base: Layer[Arc], aim: Aim) -> None:
    """No word is worse than the worst run, and the word of that run is a good guess."""
    search.probe(lasso(base))
    worst = Search(search.spec, search.system, search.sign, search.budget)
    worst.speaks_of_words = False
    try:
        with suppress(Settled):
            minimise(worst, base, aim, [FIRST_EFFORT])
    finally:
        worst.close()
        search.lower = max(search.lower, worst.lower)
    if worst.is_empty:
        search.prove_empty()
    search.unit = Fraction(1)
    search.prove(search.lower)
    if worst.witness is not None:
        search.probe(worst.witness)
    try_lassos(base, search)


def _by_inclusion(search: Search, base: Layer[Arc]) -> None:
    """A word is as bad as a threshold just if none of its runs does better than that."""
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
