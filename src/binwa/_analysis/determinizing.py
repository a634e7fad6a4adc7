"""The two conditions under which determinised children return the right values on a model."""

from collections.abc import Iterator
from typing import NamedTuple

from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives
from binwa._analysis.skeleton import Arc
from binwa._lowering.determinize import FRONTIER
from binwa._lowering.halves import DONE
from binwa._lowering.lower import Lowered


class _Arrival(NamedTuple):
    marks: int
    state: int


def has_best_runs(base: Layer[Arc], lowered: Lowered) -> bool:
    """Whether no call, as lowered for its best run, can choose among ever lower values."""
    sinking = lowered.ahead.sinking
    if not sinking:
        return True
    lives = Lives(base, lowered, recurring=False)
    mask = lives.layer.mask(lambda moment: moment.after.is_called and moment.after.state in sinking)
    return not lives.has_negative_cycle(mask)


def reaches_frontier(base: Layer[Arc], lowered: Lowered) -> bool:
    """Whether some call needs more states of a determinised child than were built."""
    return _reaches_frontier(base, lowered, True) or _reaches_frontier(base, lowered, False)


def _reaches_frontier(base: Layer[Arc], lowered: Lowered, forward: bool) -> bool:
    moves = (lowered.ahead if forward else lowered.behind).moves
    frontier = {state for state, row in enumerate(moves) if lowered.edge + FRONTIER in row}
    if not frontier:
        return False

    def step(state: int | None, arc: Arc) -> Iterator[tuple[int | None, _Arrival]]:
        if state is None:
            calls = (b for e in lowered.labels[arc.label] for b in e.starts.get(arc.letter, ()))
            targets = {begun.ahead if forward else begun.behind for begun in calls}
        else:
            targets = {target for target, _ in moves[state].get(arc.letter, ())}
        yield from ((target, _Arrival(0, target)) for target in targets - {DONE})

    layer, alive = (base, base.useful) if forward else (base.turned(base.useful), None)
    anywhere = range(layer.graph.nodes), None
    followed = layer.product(step, [], alive=alive, anywhere=anywhere, is_capped=False)
    return any(arrival.state in frontier for arrival in followed.labels)
