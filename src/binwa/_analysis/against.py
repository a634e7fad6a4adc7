"""Going against `resolve`: the worst word, when each word takes its best run.

With one run a word, the weights are negated and the usual methods apply; children with choices are
made so first, where they can be. Otherwise the worst run bounds the answer on one side and any
word on the other. Under an extremal parent each threshold is then a Büchi inclusion.
"""

from contextlib import suppress
from fractions import Fraction

from binwa._analysis import obstacles
from binwa._analysis.determinizing import has_best_runs, reaches_frontier
from binwa._analysis.guesses import try_lassos
from binwa._analysis.layer import Layer
from binwa._analysis.minimise import FIRST_EFFORT, minimise, rising_efforts
from binwa._analysis.routes import lasso
from binwa._analysis.runs import accepted_runs
from binwa._analysis.search import Search
from binwa._analysis.skeleton import Arc
from binwa._lowering.determinism import children_with_choices, only_values_are_chosen
from binwa._lowering.effort import Effort, TooLarge
from binwa._lowering.lower import Aim, lower
from binwa._model.functions import AVERAGES, SUMS
from binwa._model.spec import Spec


def minimise_against(search: Search, base: Layer[Arc]) -> None:
    """Tighten the bounds on a value that `resolve` pushes the other way."""
    spec, is_average = search.spec, search.function in AVERAGES
    choosing = children_with_choices(spec)
    # Under `sup`, no word is lower here than the first value of any of its runs.
    search.is_unattainable = search.function == "sup"
    is_regular = all(child.function not in SUMS for child in choosing)
    can, is_easy = _can_determinize(spec, base, is_regular) if choosing else (True, True)
    has_one_run = can and only_values_are_chosen(spec)
    if has_one_run and is_easy:
        minimise(search, base, "worst", rising_efforts())
        return
    if is_average and not (has_one_run and is_regular):
        search.may_not_end(obstacles.AGAINST_AVERAGE)
    search.method = "the worst run of all, and words evaluated one by one"
    _bound_by_worst_run(search, base, "worst" if is_easy else "any worst")
    if not is_average:
        from binwa._analysis.universality import minimise_by_inclusion

        minimise_by_inclusion(search, base)
    elif has_one_run:
        minimise(search, base, "worst", rising_efforts())
    else:
        base.effort.limit = 6 * FIRST_EFFORT
        with suppress(TooLarge):
            try_lassos(accepted_runs(spec, base), search)


def _can_determinize(spec: Spec, base: Layer[Arc], is_regular: bool) -> tuple[bool, bool]:
    """Whether each call is known to have a best run, and whether few states suffice to find it."""
    effort = Effort(base.effort.budget, FIRST_EFFORT)
    can = is_regular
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
        with worst.until_settled():
            minimise(worst, base, aim, [FIRST_EFFORT])
    finally:
        search.lower = max(search.lower, worst.lower)
    if worst.is_empty:
        search.prove_empty()
    search.unit = Fraction(1)
    search.prove(search.lower)
    if worst.witness is not None:
        search.probe(worst.witness)
    try_lassos(base, search)
