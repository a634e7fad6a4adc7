"""The paper's graph of k-configurations, for children with a sum and one direction.

A configuration stands between two positions. It lists the forward and the backward children that
cross there, each in order of invocation; backward ones are invoked further right. Here k limits
each of the two lists, and a plain number is a child that returns at once.
"""

from collections import defaultdict
from functools import cache
from itertools import product
from typing import NamedTuple

from binwa import EDGE, Call
from tests.reference.graphs import by_source, coreachable, explore, plain, reachable
from tests.reference.unknown import Unknown

MOST_CONFIGURATIONS = 2000
ENDED = None
_WEIGHT = {"sum": lambda w: w, "sum+": abs, "sum-": lambda w: -abs(w)}


class Move(NamedTuple):
    """A transition of the parent and the system, with the states in which its children start."""

    source: tuple
    target: tuple
    letter: str
    forward: tuple
    backward: tuple
    numbers: object
    count: int


class Walk(NamedTuple):
    """What the children of one direction do on a move: from `before` to `after`, in their order.

    `weights` and `stays` tell of each child in `before` what it collects and whether it goes on.
    `total` also has the weights of the children that the move invokes.
    """

    before: tuple
    after: tuple
    weights: tuple
    stays: tuple
    total: object


class Arc(NamedTuple):
    """One step between configurations `(control, forward children, backward children)`."""

    source: tuple
    target: tuple
    move: Move
    forward: Walk
    backward: Walk


class Configurations:
    """The reachable k-configurations, with all weights times `sign`.

    `enough` says that no accepting run needs more than k. It is found by walking with the children
    of each direction, in that direction, from wherever none is active: each finite group of
    children that crosses one place is met on such a walk.
    """

    def __init__(self, spec, system, k, sign):
        if any(
            c.function not in _WEIGHT or c.direction == "twoway" for c in spec.children.values()
        ):
            raise Unknown("only sums in one direction are covered")
        self._spec, self._k, self._sign = spec, k, sign
        self._steps = cache(self._steps)
        self.enough = True
        starts = list(product(spec.parent.initial, system.initial if system else [None]))
        moves = list(self._moves(system))
        controls = reachable(starts, moves)
        moves = [move for move in moves if move.source in controls]
        forward = self._walks(starts, moves, "forward")
        backward = self._walks(controls, moves, "backward")
        self.arcs = self._join(starts, moves, forward, backward)

    def _moves(self, system):
        spec = self._spec
        model = [(None, letter, None) for letter in spec.alphabet]
        if system:
            model = [(s, spec._alphabet.letter_of(a), t) for s, a, t, _ in system.transitions]
        for source, letter, target, label in spec.parent.transitions:
            numbers = [e for e in label if not isinstance(e, Call) and spec._counts(e)]
            calls = [entry for entry in label if isinstance(entry, Call)]
            for starts in product(*map(self._starts, calls)):
                speaking = [start for start in starts if start is not ENDED]
                forward, backward = (
                    tuple(s for s in speaking if spec.children[s[0]].direction == direction)
                    for direction in ("forward", "backward")
                )
                count = len(numbers) + sum(spec._counts(Call(name)) for name, _ in speaking)
                rest = letter, forward, backward, plain(self._sign * sum(numbers)), count
                yield from (
                    Move((source, s), (target, t), *rest) for s, a, t in model if a == letter
                )

    def _starts(self, call):
        """Each `(child, state)` in which a call can start, and ENDED if it can stay silent."""
        child = self._spec.children[call.child]
        states = child.initial if call.state is None else [call.state]
        silent = [ENDED] if set(states) & set(child.accepting[0]) else []
        return [(call.child, state) for state in states] + silent

    def _steps(self, active, letter):
        """The choices of one child on a letter: its weight, and where it is then."""
        name, state = active
        child = self._spec.children[name]
        arcs = [(source, target) for source, _, target, _ in child.transitions]
        hopeful = coreachable(child.accepting[0], arcs)
        going = {source for source, target in arcs if target in hopeful}
        choices = []
        for source, read, target, step in child.transitions:
            if (source, read) == (state, letter):
                weight = self._sign * _WEIGHT[child.function](step.weight)
                weight = plain(weight) if self._spec._counts(Call(name)) else 0
                choices += [(weight, ENDED)] * (target in child.accepting[0])
                choices += [(weight, (name, target))] * (target in going)
        return choices

    def _walks(self, controls, moves, direction):
        """For each move, the walks of all lists of children that can come to it."""
        ahead = direction == "forward"
        leaving = by_source(
            (m.source, m.target, m) if ahead else (m.target, m.source, m) for m in moves
        )
        walks = defaultdict(list)

        def successors(node):
            control, children = node
            for _, other, move in leaving[control]:
                for walk in self._walk(children, move, ahead):
                    if len(walk.after) > self._k:
                        self.enough = False
                    else:
                        walks[move, children if ahead else walk.after].append(walk)
                        yield other, walk.after

        explore([(control, ()) for control in controls], successors, MOST_CONFIGURATIONS)
        return walks

    def _walk(self, children, move, ahead):
        everyone = children + move.forward if ahead else move.backward + children
        old = slice(len(children)) if ahead else slice(len(move.backward), None)
        for choice in product(*(self._steps(child, move.letter) for child in everyone)):
            yield Walk(
                before=children,
                after=tuple(child for _, child in choice if child is not ENDED),
                weights=tuple(weight for weight, _ in choice[old]),
                stays=tuple(child is not ENDED for _, child in choice[old]),
                total=sum(weight for weight, _ in choice),
            )

    def _join(self, starts, moves, forward, backward):
        """Run both directions from left to right, so that backward children are guessed."""
        leaving, arcs = by_source(dict.fromkeys(moves)), []

        def successors(node):
            control, ahead, behind = node
            for move in leaving[control]:
                for one, other in product(forward[move, ahead], backward[move, behind]):
                    arcs.append(Arc(node, (move.target, one.after, other.before), move, one, other))
                    yield arcs[-1].target
            if len(arcs) > 10 * MOST_CONFIGURATIONS:
                raise Unknown("too many steps")

        first = [
            (move.source, (), behind)
            for move, behind in backward
            if move.source in starts and all(map(self._ends_at_edge, behind))
        ]
        explore(first, successors, MOST_CONFIGURATIONS)
        return arcs

    def _ends_at_edge(self, child):
        return any(after is ENDED for _, after in self._steps(child, EDGE))
