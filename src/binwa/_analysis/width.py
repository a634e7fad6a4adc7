"""The width: the most children that are active at one position of an accepting run.

Every child is made to pay 1 at each position that it reads, so that an edge weighs as much as the
children active on it. The width is infinite if a backward child can stay through accepting rounds
without end while new ones join it, unbounded if some cycle keeps a child and adds another, and else
the weight of the heaviest edge.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

from binwa._analysis.counting import Counter, backwards, calls_backward
from binwa._analysis.groups import JOINED, OneChild
from binwa._analysis.layer import BEHIND_ENDS, Layer
from binwa._analysis.minimise import rising_efforts
from binwa._analysis.prepay import prepaid
from binwa._analysis.routes import Leg, cycle_at, lasso, project, walk, word_around, word_through
from binwa._analysis.runs import runs_over
from binwa._analysis.skeleton import Arc
from binwa._analysis.steps import Step
from binwa._kernels.graph import Mask, both, scatter
from binwa._lowering.determinism import calls_of, is_deterministic
from binwa._lowering.effort import TooLarge
from binwa._lowering.lower import Aim, Lowered, lower
from binwa._model.spec import Spec
from binwa._model.words import Word

Size = int | Literal["unbounded", "infinite"]


class Measured(NamedTuple):
    width: Size
    witness: Word | None
    method: str


def width_of(spec: Spec, base: Layer[Arc]) -> Iterator[tuple[Measured, bool]]:
    """Widths that some run reaches, each with whether it is the greatest, as the last one is."""
    effort = base.effort
    may_loop = any(
        spec.children[name].direction == "twoway"
        and not is_deterministic(spec.children[name], ways)
        for name, ways in calls_of(spec).items()
    )
    aims: list[Aim] = ["width without loops", "width"] if may_loop else ["width"]
    for effort.limit in rising_efforts():
        for aim in aims:
            effort.cut_short = False
            with suppress(TooLarge):
                found = _measure(spec, base, lower(spec, aim, effort))
                is_whole = not effort.cut_short and (aim == "width" or found.witness is None)
                yield found, is_whole or found.width == "infinite"


def _measure(spec: Spec, base: Layer[Arc], lowered: Lowered) -> Measured:
    runs = runs_over(base, lowered, spec.parent.finite)
    runs = prepaid(runs, lowered, (0, 0))
    if 1 not in runs.accepting:
        return Measured(0, None, "no accepting cycle")
    followed = [OneChild(runs, lowered.ahead, runs.useful)]
    if calls_backward(runs, runs.useful):
        one = OneChild(backwards(runs, lowered.behind, runs.useful), lowered.behind, None)
        if (edge := (endless := one.endless_pumps()).find(1)) >= 0:
            marks = one.layer.required & ~BEHIND_ENDS | JOINED
            cycle = cycle_at(one.layer, one.layer.graph.source(edge), marks, endless)
            word = word_around(runs, project([Leg(cycle)], one.layer, runs))
            return Measured("infinite", word, "an accepting cycle whose calls reach back past it")
        followed.append(one)
    for one in followed:
        if (pump := one.pump()) is not None:
            route = project(pump, one.layer, runs)
            word = (word_around if runs.accepting[route[0].edges[0]] else word_through)(runs, route)
            return Measured("unbounded", word, "a cycle that keeps a child and adds another")
    if not all(one.layer.is_complete for one in followed):
        return Measured(0, lasso(runs), "")
    return Measured(*_most_active(runs, lowered), "the heaviest edge over counts of children")


def _most_active(runs: Layer[Step], lowered: Lowered) -> tuple[int, Word]:
    forward = counted = Counter(lowered.ahead, None).from_the_start(runs, runs.useful)
    alive: Mask = forward.useful
    if calls_backward(forward, alive):
        counted = Counter(lowered.behind, None).from_the_start(
            backwards(forward, lowered.behind, alive)
        )
        alive = b"\1" * counted.graph.edges
    if 1 not in alive or not counted.graph.edges:
        raise TooLarge
    most = max(step.weight for step in counted.labels_on(alive))
    edge = both(alive, counted.mask(lambda step: step.weight == most)).index(1)
    source = scatter(counted.graph.nodes, [counted.graph.source(edge)])
    route = [Leg([*walk(counted, counted.starts, source)[1], edge])]
    return most, word_through(forward, project(route, counted, forward))
