"""Howard's policy iteration, which proposes a cycle of least ratio and potentials to prove it.

A policy picks one edge out of each node, and so leads every node to a cycle. Let p/q be the least
ratio of such a cycle so far, and let an edge gain p * count - q * weight. Each round works out what
each node gains by following the policy to the root of its cycle, and then lets every node switch to
an edge that gains more. A cycle that a switch closes gains in all, so it beats p/q. Once no node
can switch, the gains are potentials which show that no cycle does.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

import cython

from binwa._kernels.graph import Graph, Mask
from binwa._kernels.loading import Poll, pulse
from binwa._kernels.scratch import zeros

PULSE = cython.declare(cython.int, 0xFFFF)
BLOCK = cython.declare(cython.int, 0xFF)


@cython.final
@cython.cclass
class _Policy:
    first: cython.int[::1]
    target: cython.int[::1]
    weights: cython.longlong[::1]
    counts: cython.longlong[::1]
    alive: cython.const_uchar[::1]
    poll: Poll
    edge: cython.int[::1]  # The edge that each node picks, or -1 if it has none.
    next: cython.int[::1]  # Where that edge leads.
    gain: cython.longlong[::1]
    order: cython.int[::1]  # Each node before its next one, but for roots, written as -1 - root.
    ordered: cython.int
    entering: cython.int[::1]  # How many nodes that are not yet in `order` lead to each.
    p: cython.longlong
    q: cython.longlong  # 0 with p = 1 before any cycle counts, and with p = -1 at minus infinity.
    best: list[int] | None
    fetched: cython.longlong

    def __init__(
        self,
        graph: Graph,
        weights: cython.longlong[::1],
        counts: cython.longlong[::1],
        alive: Mask,
        gains: cython.longlong[::1],
        poll: Poll,
    ) -> None:
        nodes = graph.nodes
        self.first, self.target, self.alive, self.poll = graph.first, graph.target, alive, poll
        self.weights, self.counts, self.gain = weights, counts, gains
        self.edge, self.next = zeros("i", nodes), zeros("i", nodes)
        self.order, self.entering = zeros("i", nodes + 1), zeros("i", nodes)
        self.p, self.q, self.best = 1, 0, None

    @cython.cfunc
    def pick_lightest(self) -> cython.void:
        """The first policy."""
        node: cython.int
        edge: cython.int
        for node in range(len(self.edge)):
            pick: cython.int = -1
            for edge in range(self.first[node], self.first[node + 1]):
                if self.counts[edge] < 0:
                    raise ValueError("a count is negative")
                if self.alive[edge] and (pick < 0 or self.looks_better(node, edge, pick)):
                    pick = edge
            self.edge[node] = pick
            if pick >= 0:
                self.next[node] = self.target[pick]

    @cython.cfunc
    @cython.inline
    def looks_better(self, node: cython.int, edge: cython.int, other: cython.int) -> cython.bint:
        """Lighter, or as light and counting more. A loop that does not count comes last."""
        if self.target[other] == node and self.counts[other] == 0:
            return True
        if self.target[edge] == node and self.counts[edge] == 0:
            return False
        if self.weights[edge] == self.weights[other]:
            return self.counts[edge] > self.counts[other]
        return self.weights[edge] < self.weights[other]

    @cython.cfunc
    def peel(self) -> cython.void:
        """Put in order the nodes that are on no cycle of the policy, from the leaves inwards.

        Unlike a walk along the policy, this lets the processor work on many nodes at once. For the
        same reason it does not branch: it writes each node down, and moves on only if it is free.
        """
        size: cython.int = 0
        place: cython.int = 0
        node: cython.int
        for node in range(len(self.edge)):
            if self.edge[node] >= 0:
                self.entering[self.next[node]] += 1
        for node in range(len(self.edge)):
            self.order[size] = node
            size += (self.entering[node] == 0) & (self.edge[node] >= 0)
        while place < size:
            node = self.next[self.order[place]]
            self.entering[node] -= 1
            self.order[size] = node
            size += self.entering[node] == 0
            place += 1
        self.ordered = size

    @cython.cfunc
    def find_cycles(self) -> cython.bint:
        """Put all nodes in order, and say whether some cycle is better than the best so far.

        A cycle's root is its least node, so that it stays the same from round to round.
        """
        self.peel()
        pulse(self.poll)
        best_begin: cython.int = 0
        best_end: cython.int = 0
        root: cython.int
        for root in range(len(self.edge)):
            if self.entering[root]:
                begin: cython.int = self.ordered
                node: cython.int = root
                while self.entering[root]:
                    node = self.next[node]
                    self.entering[node] = 0
                    self.order[self.ordered] = node
                    self.ordered += 1
                if self.improves(begin, self.ordered):
                    best_begin, best_end = begin, self.ordered
                self.order[self.ordered - 1] = -1 - root
        if best_end:
            self.keep(best_begin, best_end)
        return best_end > 0

    @cython.cfunc
    @cython.overflowcheck(True)
    def improves(self, begin: cython.int, end: cython.int) -> cython.bint:
        """If the cycle in this part of `order` beats p/q, make its ratio the new p/q."""
        weight: cython.longlong = 0
        count: cython.longlong = 0
        place: cython.int
        for place in range(begin, end):
            weight = weight + self.weights[self.edge[self.order[place]]]
            count = count + self.counts[self.edge[self.order[place]]]
        if count == 0 and weight < 0:
            self.p, self.q = -1, 0
            return True
        if not _less(weight, count, self.p, self.q):
            return False
        divisor = gcd(weight, count)
        self.p, self.q = weight // divisor, count // divisor
        return True

    @cython.cfunc
    def keep(self, begin: cython.int, end: cython.int) -> cython.void:
        """Remember the cycle in this part of `order`, from its root on."""
        place: cython.int
        self.best = [self.edge[-1 - self.order[end - 1]]]
        for place in range(begin, end - 1):
            self.best.append(self.edge[self.order[place]])

    @cython.cfunc
    @cython.overflowcheck(True)
    def evaluate(self) -> cython.void:
        """Work out the gains. The edges are read first, in the order in which they are stored."""
        node: cython.int
        place: cython.int
        for node in range(len(self.edge)):
            edge: cython.int = self.edge[node]
            if edge >= 0:
                self.gain[node] = self.p * self.counts[edge] - self.q * self.weights[edge]
        for place in range(self.ordered - 1, -1, -1):
            node = self.order[place]
            if node < 0:
                self.gain[-1 - node] = 0
            else:
                self.gain[node] = self.gain[node] + self.gain[self.next[node]]

    @cython.cfunc
    @cython.overflowcheck(True)
    def switch(self) -> cython.bint:
        """Let each node take the edge that gains most, and say whether any changed.

        A node's gain rises at once, for the rest of the round to build on. Nodes are mostly
        numbered as they were discovered, so going backwards carries a gain along a whole path.
        """
        changed: cython.bint = False
        node: cython.int
        edge: cython.int
        for node in range(len(self.edge) - 1, -1, -1):
            if node & BLOCK == BLOCK:
                self.fetch(self.first[node - BLOCK], self.first[node + 1])
                if node & PULSE == PULSE:
                    pulse(self.poll)
            most: cython.longlong = self.gain[node]
            pick: cython.int = -1
            for edge in range(self.first[node], self.first[node + 1]):
                if self.alive[edge]:
                    gain: cython.longlong = self.p * self.counts[edge] - self.q * self.weights[edge]
                    gain = gain + self.gain[self.target[edge]]
                    if gain > most:
                        most, pick = gain, edge
            if pick >= 0:
                self.gain[node], self.edge[node], self.next[node] = most, pick, self.target[pick]
                changed = True
        return changed

    @cython.cfunc
    def fetch(self, begin: cython.int, end: cython.int) -> cython.void:
        """Bring the gains that some edges lead to into the cache.

        In a loop without branches the processor waits for many at once, not for each in turn.
        """
        mixed: cython.longlong = 0
        edge: cython.int
        if cython.compiled:
            for edge in range(begin, end):
                mixed ^= self.gain[self.target[edge]]
        self.fetched = mixed  # Kept only so that the compiler keeps the loop.


@cython.cfunc
@cython.overflowcheck(True)
def _less(
    a: cython.longlong, b: cython.longlong, c: cython.longlong, d: cython.longlong
) -> cython.bint:
    """Whether a/b < c/d. These products overflow long before anything else does."""
    try:
        return a * d < c * b
    except OverflowError:
        return cython.cast(object, a) * d < cython.cast(object, c) * b


def iterate_policies(
    graph: Graph,
    weights: cython.longlong[::1],
    counts: cython.longlong[::1],
    inner: Mask,
    rounds: int,
    patience: int,
    poll: Poll,
) -> tuple[list[int] | None, Sequence[int]]:
    """The best cycle found, and the gains at its ratio. Each edge of `inner` must lie on a cycle.

    It gives up after so many rounds, or once `patience` rounds in a row find no better cycle.
    """
    gains = zeros("q", graph.nodes) if cython.compiled else [0] * graph.nodes
    policy: _Policy = _Policy(graph, weights, counts, inner, gains, poll)
    policy.pick_lightest()
    idle = 0
    for _ in range(rounds):
        idle = 0 if policy.find_cycles() else idle + 1
        if policy.q == 0 and policy.p < 0:
            break
        policy.evaluate()
        if idle >= patience or not policy.switch():
            break
    return policy.best, gains
