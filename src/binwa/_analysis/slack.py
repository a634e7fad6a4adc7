"""Bounded sums whose bounds the model never reaches are plain sums.

A bounded sum needs a state for each partial sum, and the runs a slot for each such state. A plain
sum needs neither, so a generous bound costs nothing where the model stays within it.
"""

from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives
from binwa._analysis.skeleton import Arc
from binwa._lowering.determinism import calls_of, is_deterministic
from binwa._lowering.effort import Effort
from binwa._lowering.lower import lower
from binwa._lowering.written import units_between
from binwa._model.automata import Child
from binwa._model.functions import BoundedSum
from binwa._model.spec import Spec, changed

_NARROW = 8
"""A sum that spans no more units than this is cheap enough as it is."""


def without_slack_bounds(spec: Spec, base: Layer[Arc]) -> Spec:
    """A spec with the same runs and values on the words that the skeleton accepts."""
    plain = {
        name: changed(spec.children[name], function="sum")
        for name, ways in calls_of(spec).items()
        if is_deterministic(spec.children[name], ways)
        and _stays_within_bounds(spec, spec.children[name], base)
    }
    return changed(spec, children={**spec.children, **plain})


def _stays_within_bounds(spec: Spec, child: Child, base: Layer[Arc]) -> bool:
    bounds = child.function
    if not isinstance(bounds, BoundedSum) or child.direction == "twoway":
        return False
    if units_between(bounds, (step.weight for step in child._table.labels)) <= _NARROW:
        return False
    alone = spec.override(child="sum", only=child.name)
    lowered = lower(alone, "best", Effort(base.effort.budget))
    lives = Lives(base, lowered, recurring=False)
    in_time_order = bounds.scope == ("prefix" if child.direction == "forward" else "suffix")
    extremes = [sign * lives.least_partial_sum(sign, in_time_order) for sign in (1, -1)]
    return all(
        isinstance(extreme, int) and bounds.low <= extreme * lowered.unit <= bounds.high
        for extreme in extremes
    )
