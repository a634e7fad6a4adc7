"""The width of a spec on a lasso, by counting children at each position of its first rounds."""

from binwa import EDGE
from tests.reference.graphs import by_source, coreachable, explore
from tests.reference.runs import Runs


def width_within(machine, lasso, rounds):
    """The most children that an accepting run has at one position.

    Only children that start and stop within about that many rounds are counted. So this is a lower
    bound, which reaches any finite width once there are enough rounds.
    """
    runs = Runs(machine, lasso, rounds)
    window = len(lasso.prefix) + rounds * len(lasso.loop)
    arcs = [arc for arc in runs.useful if arc.source[0] < window]
    reach = {
        name: _Reach(walker, runs.letters[:window]) for name, walker in machine.walkers.items()
    }
    calls = {(call, arc.source[0]) for arc in arcs for call in arc.calls}
    read = {(call, i): reach[call.child].positions(call, i) for call, i in calls}
    return max(_most_active(arcs, read, position) for position in range(window))


def _most_active(arcs, read, position):
    most = {}
    for arc in arcs:
        active = sum(position in read[call, arc.source[0]] for call in arc.calls)
        most[arc.target] = max(most.get(arc.target, 0), most.get(arc.source, 0) + active)
    return max(most.values(), default=0)


class _Reach:
    """Where the accepting runs of one child can go on some letters."""

    def __init__(self, walker, letters):
        self._walker = walker
        arcs = [
            ((node, i), (target, i + (1 if move == "right" else -1)))
            for i, letter in enumerate((EDGE, *letters), -1)
            for node, _, move, target in walker.moves.get(letter, ())
        ]
        hopeful = coreachable([target for _, target in arcs if target[0] in walker.stops], arcs)
        self._leaving = by_source(arc for arc in arcs if arc[1] in hopeful)

    def positions(self, call, i):
        """The positions that some accepting run of a call at position i reads."""
        starts = [(node, i) for node in self._walker.starts(call)]
        places = explore(starts, lambda place: (target for _, target in self._leaving[place]))
        return {place[1] for place in places if self._leaving[place]}
