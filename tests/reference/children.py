"""What a child returns at each position of a word, from the definitions.

A child's value function becomes a memory, so that a run is a path of nodes `(state, memory)` whose
costs add up. Costs are negated under `resolve max`: the best run is always the cheapest.

A *side* sums up all the letters to the left or to the right of a position. It maps each node in
which the head steps into it to the cheapest way of coming back in each node, and of stopping
there. One-way children are the case in which the head never comes back.
"""

from fractions import Fraction
from math import inf, lcm

from binwa import EDGE, BoundedSum, Fold
from tests.reference.graphs import explore, plain
from tests.reference.unknown import Unknown

STOP = "stop"
FRESH = "fresh"
"""The memory of a child that has taken no step."""

_MOST_NODES = {"forward": 300, "backward": 300, "twoway": 60}
_SUMS = {"sum": lambda w: w, "sum+": abs, "sum-": lambda w: -abs(w)}


def _as_fold(child):
    """The part of a child's value that is paid when it stops."""
    function = child.function
    if isinstance(function, Fold):
        return function
    if function in _SUMS:
        return Fold(0, lambda memory, weight: 0, lambda memory: 0)
    if not isinstance(function, BoundedSum):
        best = {"min": min, "max": max}[function]
        return Fold((), lambda seen, weight: (best([*seen, weight]),), lambda seen: seen[0])
    if function.scope == "prefix":
        return Fold((0, False), lambda sofar, w: _add(function, *sofar, w), lambda sofar: sofar[0])
    if function.scope == "infix":
        return _infix_fold(function)
    return _suffix_fold(function, [step.weight for *_, step in child.transitions])


def _add(bounded, total, stuck, weight):
    """A bounded sum, and whether it is stuck, after one more weight. None if it rejects."""
    if stuck:
        return total, True
    cut = min(max(total + weight, bounded.low), bounded.high)
    if cut == total + weight or bounded.rule == "clamp":
        return cut, False
    return (cut, True) if bounded.rule == "stick" else None


def _infix_fold(bounded):
    """Remembers the total, and the least and greatest sum of an infix that ends here."""

    def step(memory, weight):
        total, low, high = (part + weight for part in memory)
        inside = bounded.low <= low and high <= bounded.high
        return (total, min(low, 0), max(high, 0)) if inside else None

    return Fold((0, 0, 0), step, lambda memory: memory[0])


def _suffix_fold(bounded, weights):
    """Remembers the result for each sum that the weights still to be read might come to."""
    unit = Fraction(1, lcm(*(w.denominator for w in [*weights, bounded.low, bounded.high])))
    if (bounded.high - bounded.low) / unit > 100:
        raise Unknown("the range of a bounded sum is too wide")
    sums = [plain(i * unit) for i in range(int(bounded.low / unit), int(bounded.high / unit) + 1)]
    index = {total: i for i, total in enumerate(sums)}
    added = {w: [_add(bounded, total, False, w) for total in sums] for w in weights}

    def step(results, weight):
        return tuple(
            after and (after[0] if after[1] else results[index[after[0]]])
            for after in added[weight]
        )

    return Fold(tuple(sums), step, lambda results: results[index[0]])


class Walker:
    """A child as numbered nodes. With `sign` 0 all costs are 0, and only acceptance is left."""

    def __init__(self, child, sign):
        self.child = child
        self.moves, self.stops = {}, {}
        fold, rows, accepting = _as_fold(child), list(child.transitions), child.accepting[0]
        paid = _SUMS.get(child.function, lambda weight: 0)
        heading = {"forward": "right", "backward": "left"}.get(child.direction)
        steps = []

        def successors(node):
            for source, letter, target, step in rows:
                if source == node[0]:
                    memory = fold.step(fold.initial if node[1] == FRESH else node[1], step.weight)
                    if memory is not None:
                        cost = plain(sign * paid(step.weight))
                        steps.append((node, letter, cost, step.move or heading, (target, memory)))
                        yield target, memory

        nodes = explore(
            [(s, FRESH) for s in child.states], successors, _MOST_NODES[child.direction]
        )
        number = {node: i for i, node in enumerate(nodes)}
        for node, letter, cost, move, target in steps:
            self.moves.setdefault(letter, []).append((number[node], cost, move, number[target]))
        for (state, memory), i in number.items():
            if memory != FRESH and state in accepting and fold.result(memory) is not None:
                self.stops[i] = plain(sign * Fraction(fold.result(memory)))
        self.dead_end = {node: {STOP: cost} for node, cost in self.stops.items()}
        """The side that has no letters."""

    def starts(self, call):
        """The nodes in which a call starts."""
        states = self.child.initial if call.state is None else [call.state]
        return [self.child.states.index(state) for state in states]

    def may_be_silent(self, call):
        return any(self.child.states[i] in self.child.accepting[0] for i in self.starts(call))

    def left_edge(self):
        """The side to the left of position 1."""
        return self.cell(EDGE, left=self.dead_end)

    def costs(self, letter, left, right):
        """For each node on a letter between two sides, the cheapest accepting run from it."""
        return {node: ends[STOP] for node, ends in self.cell(letter, left, right).items()}

    def cell(self, letter, left=None, right=None):
        """The side that a letter makes with the side beyond it. The head leaves by the other."""
        table = {node: dict(ends) for node, ends in self.dead_end.items()}
        returns = []
        for node, cost, move, target in self.moves.get(letter, ()):
            side = left if move == "left" else right
            if side is None:
                _lower(table, node, target, cost)
                continue
            for end, more in side.get(target, {}).items():
                if end == STOP:
                    _lower(table, node, STOP, cost + more)
                else:
                    returns.append((node, cost + more, end))
        _close(table, returns)
        return table

    def endless(self, loop):
        """The side that a loop makes on the right, by letting the head go ever deeper.

        A cheapest run nests no entry within itself. So an entry that still falls after as many
        rounds as there are entries has no least value.
        """
        side, rounds = {}, 0
        while True:
            deeper = side
            for letter in reversed(loop):
                deeper = self.cell(letter, right=deeper)
            rounds += 1
            late = rounds > sum(map(len, deeper.values()))
            for node, ends in side.items():
                for end, cost in ends.items():
                    if cost == -inf or (late and deeper[node][end] < cost):
                        deeper[node][end] = -inf
            if deeper == side:
                return side
            side = deeper


def _lower(table, node, end, cost):
    ends = table.setdefault(node, {})
    if cost < ends.get(end, inf):
        ends[end] = cost
        return True
    return False


def _close(table, returns):
    """Add the runs that come back to the cell first. What keeps falling is -inf."""
    patience = len({node for node, _, _ in returns})
    changed = True
    while changed:
        changed = False
        for node, cost, back in returns:
            for end, more in list(table.get(back, {}).items()):
                if _lower(table, node, end, cost + more):
                    changed = True
                    if patience <= 0:
                        table[node][end] = -inf
        patience -= 1
