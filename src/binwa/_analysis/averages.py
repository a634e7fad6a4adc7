"""The least long-run average.

Each attempt prepays what is small, counts the other children, and takes the least ratio of weight
to values over the cycles of the result. At bounded width the first attempt is exact. Otherwise
counts saturate: cycles that no doubt can raise give upper bounds, and if no doubt can lower any,
all cycles give a lower bound. Each further attempt prepays and counts twice as far.
"""

from contextlib import suppress
from itertools import count

from binwa._analysis import obstacles
from binwa._analysis.counting import (
    GAINS_AHEAD,
    LOSES_BEHIND,
    MAY_BE_HIGHER,
    MAY_BE_LOWER,
    Counter,
    backwards,
    calls_backward,
)
from binwa._analysis.groups import OneChild, endless_gain, focus
from binwa._analysis.layer import BEHIND_ENDS, Layer
from binwa._analysis.lives import backward_values_are_bounded, least_recurring
from binwa._analysis.prepay import prepaid
from binwa._analysis.routes import Leg, lasso, project, walk, word_around
from binwa._analysis.search import Search
from binwa._analysis.steps import Step
from binwa._kernels.graph import Mask, both, scatter
from binwa._kernels.ratio import Ratio, least_ratio
from binwa._lowering.effort import TooLarge
from binwa._lowering.lower import Lowered
from binwa._model.values import INF, Value
from binwa._model.words import Word


def least_average(runs: Layer[Step], lowered: Lowered, search: Search) -> None:
    """Tighten the bounds until they meet or the effort is spent."""
    effort = runs.effort
    search.method = "least cycle ratio over counts of children"
    _Attempt(_paid_if_cheap(runs, lowered), lowered, search, 2).run()
    if not runs.is_complete:
        return
    search.offer(INF, lambda: lasso(runs))
    search.extrapolate()
    search.prove(least_recurring(runs, lowered))
    by_value = backward_values_are_bounded(runs, lowered)
    search.method = "least cycle ratio over prepaid values and counts of children"
    for level in count():
        was_cut_short, effort.cut_short = effort.cut_short, False
        quota = 1 << level
        paid = prepaid(runs, lowered, (quota, INF if by_value else quota))
        _Attempt(paid, lowered, search, 2 + 2 * quota).run()
        if search.lower == -INF:
            search.extrapolate()
        if effort.cut_short:
            return
        effort.cut_short = was_cut_short


def _paid_if_cheap(runs: Layer[Step], lowered: Lowered) -> Layer[Step]:
    """Backward children by value where the model all but fixes their values, else nothing paid."""
    if lowered.behind.moves:
        with suppress(TooLarge):
            paid = prepaid(runs, lowered, (0, INF), most_nodes=4 * runs.graph.nodes + 32)
            if paid.is_complete:
                return paid
    return prepaid(runs, lowered, (0, 0))


class _Attempt:
    """One attempt on prepaid runs, with a cap for the counts that can grow without end."""

    def __init__(self, paid: Layer[Step], lowered: Lowered, search: Search, cap: int) -> None:
        self.paid = paid
        self.lowered = lowered
        self.search = search
        self.cap = cap
        self.is_lim_inf = search.function == "limavg"
        self.has_infinite_width = False
        search.budget.stage = "counting the children"

    def run(self) -> None:
        if 1 not in self.paid.accepting:
            return
        forward, gains = self._count_forward()
        if 1 not in forward.accepting:
            return
        both_ways = self._count_backward(forward)
        self.search.budget.stage = "searching for the best cycle"
        whole = before_cuts = self._offer_cycles(both_ways)
        cyclic = both_ways.accepting if both_ways is forward else both_ways.cycles(0)
        if self.is_lim_inf and both_ways is not forward:
            before_cuts = self._offer_cuts(both_ways, forward, cyclic)

        doubts = _doubts(both_ways, cyclic)
        is_sure = not doubts & MAY_BE_HIGHER
        has_clear_cuts = False
        if both_ways.is_complete and not doubts & MAY_BE_LOWER:
            has_clear_cuts = not self.is_lim_inf and _has_clear_cuts(both_ways, doubts, gains)
            if has_clear_cuts:
                self.search.prove(whole if is_sure else _least(both_ways, both_ways.accepting))
            elif not gains:
                is_known = is_sure and self.is_lim_inf
                self.search.prove(before_cuts if is_known else _least(both_ways, cyclic))
        if both_ways.is_complete:
            self.search.may_not_end(self._obstacle(doubts, has_clear_cuts))

    def _count_forward(self) -> tuple[Layer[Step], bool]:
        """The layer with counts of forward children, and whether (*) may hold."""
        paid, walkers = self.paid, self.lowered.ahead
        one = OneChild(paid, walkers, paid.accepting)
        gain = endless_gain(one.layer)
        if gain is not None:
            if self.is_lim_inf and 1 not in self._open_signs(ahead_only=True):
                route = project(gain, one.layer, paid)
                self._offer_endless(word_around(paid, route, 2), "condition (*)")
            self._offer_pile(one, paid)
        counter = Counter(walkers, self.cap if one.can_pile_up else None)
        forward = counter.in_the_long_run(paid)
        if gain is None or 1 not in self._open_signs(ahead_only=True):
            return forward, gain is not None or not one.layer.is_complete
        focused = focus(forward, counter)
        gain = endless_gain(focused, focused.mask(lambda trail: not trail.doubts & MAY_BE_HIGHER))
        if gain is not None and self.is_lim_inf:
            route = project(gain, focused, forward)
            self._offer_endless(word_around(forward, route, 2), "condition (*)")
        return forward, not focused.is_complete or endless_gain(focused) is not None

    def _count_backward(self, forward: Layer[Step]) -> Layer[Step]:
        if not calls_backward(forward, forward.accepting):
            return forward
        reverse = backwards(forward, self.lowered.behind, forward.accepting)
        one = OneChild(reverse, self.lowered.behind, None)
        self._offer_pile(one, forward)
        self.has_infinite_width = one.can_pile_up and 1 in one.endless_pumps()
        counter = Counter(self.lowered.behind, self.cap if one.can_pile_up else None)
        return counter.from_the_start(reverse)

    def _offer_pile(self, one: OneChild, layer: Layer[Step]) -> None:
        """n children that each collect -n outweigh a round of length n, if no others collect."""
        route = one.pump_then_gain()
        if route is None:
            return
        word = word_around(layer, project(route, one.layer, layer))
        if 1 in self._open_signs(ahead_only=False):
            self.search.probe(word)
        else:
            self._offer_endless(word, "children that pile up and then collect")

    def _offer_endless(self, word: Word, method: str) -> None:
        self.search.method = f"a cycle that can be pumped without end ({method})"
        self.search.offer(-INF, lambda: word)

    def _offer_cycles(self, layer: Layer[Step]) -> Value:
        """Offer the best cycle on which every child counts, as a lasso if one will do."""
        ratio = _ratio(layer, both(layer.accepting, _sure(layer)))
        if ratio is None:
            return INF

        def witness() -> Word:
            if ratio.value != -INF and 1 in (tight := layer.cycles(layer.required, ratio.tight())):
                return lasso(layer, tight)
            return word_around(layer, [Leg(ratio.cycle, "n")])

        self.search.offer(ratio.value, witness)
        return ratio.value

    def _offer_cuts(self, layer: Layer[Step], forward: Layer[Step], cyclic: Mask) -> Value:
        """Offer the best cycle before a cut: the backward children called later do not count."""
        ratio = _ratio(layer, both(cyclic, _sure(layer)))
        if ratio is None:
            return INF

        def witness() -> Word:
            entry = scatter(layer.graph.nodes, [layer.graph.source(ratio.cycle[0])])
            route = [Leg(walk(layer, layer.starts, entry)[1]), Leg(ratio.cycle, "N")]
            return word_around(forward, project(route, layer, forward), 2)

        self.search.offer(ratio.value, witness)
        return ratio.value

    def _open_signs(self, ahead_only: bool) -> set[int]:
        """The signs of the weights that children may still collect after prepaying."""
        signs: set[int] = set()
        for step in self.paid.labels_on(self.paid.accepting):
            signs.update(*(self.lowered.ahead.signs[state] for state in step.states))
            if not ahead_only:
                signs.update(*(self.lowered.behind.signs[value.behind] for value in step.values))
        return signs

    def _obstacle(self, doubts: int, has_clear_cuts: bool) -> str | None:
        """Why further attempts may never close the gap."""
        if self.lowered.has_bounded_values:
            return None
        if self.has_infinite_width:
            return obstacles.INFINITE_WIDTH
        if doubts & (MAY_BE_HIGHER | MAY_BE_LOWER) and len(self._open_signs(False)) > 1:
            return obstacles.MIXED_SIGNS
        if not self.is_lim_inf and not has_clear_cuts and not doubts & MAY_BE_LOWER:
            return obstacles.OVERLAP
        return None


def _has_clear_cuts(layer: Layer[Step], doubts: int, gains: bool) -> bool:
    """Whether every accepting run has infinitely many cuts at which the graph's sum is no higher
    than the true one, give or take a constant. Its lim sup is then at least the least ratio.
    """
    spoiling = doubts & (LOSES_BEHIND | GAINS_AHEAD * gains)
    if not spoiling:
        return True
    # Where counts saturate, a run may have no breakpoints of backward children.
    required = layer.required & ~BEHIND_ENDS if doubts & MAY_BE_HIGHER else layer.required
    return 1 not in layer.cycles(required, layer.mask(lambda step: step.doubts & spoiling))


def _doubts(layer: Layer[Step], edges: Mask) -> int:
    doubts = 0
    for step in layer.labels_on(edges):
        doubts |= step.doubts
    return doubts


def _sure(layer: Layer[Step]) -> bytearray:
    """The edges whose true weight is no higher than it seems."""
    return layer.mask(lambda step: not step.doubts & MAY_BE_HIGHER)


def _ratio(layer: Layer[Step], alive: Mask) -> Ratio | None:
    weights = layer.column(lambda step: step.weight)
    counts = layer.column(lambda step: len(step.values))
    return least_ratio(layer.graph, weights, counts, alive, layer.poll)


def _least(layer: Layer[Step], alive: Mask) -> Value:
    ratio = _ratio(layer, alive)
    return INF if ratio is None else ratio.value
