"""Howard's policy iteration, which finds a cycle of low ratio, and most often the lowest.

A policy picks one edge out of each node, and so leads every node to a cycle. Let p/q be the least
ratio of such a cycle so far, and let an edge cost q * weight - p * count. Each round works out what
it costs to follow the policy from each node to the root of its cycle, and then lets every node
switch to an edge that costs less. A cycle that a switch closes has negative cost: it beats p/q.
"""

from __future__ import annotations

from array import array
from math import gcd

import cython

from binwa._kernels.graph import Graph, Mask, filled
from binwa._kernels.loading import Poll, pulse

PULSE = cython.declare(cython.int, 0xFFFF)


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
    cost: cython.longlong[::1]
    order: cython.int[::1]  # Each node after its next one, but for roots, written as -1 - root.
    ordered: cython.int
    trail: cython.int[::1]
    visit: cython.uchar[::1]  # 0 if new, 1 on the trail, 2 once in `order`.
    p: cython.longlong
    q: cython.longlong  # 0 with p = 1 before any cycle counts, and with p = -1 at minus infinity.
    best: list[int] | None

    def __init__(
        self,
        graph: Graph,
        weights: cython.longlong[::1],
        counts: cython.longlong[::1],
        alive: Mask,
        poll: Poll,
    ) -> None:
        nodes = graph.nodes
        self.first, self.target, self.alive, self.poll = graph.first, graph.target, alive, poll
        self.weights, self.counts = weights, counts
        self.edge, self.next = filled(nodes, -1), filled(nodes)
        self.order, self.trail = filled(nodes), filled(nodes)
        self.cost = array("q", [0]) * nodes if cython.compiled else [0] * nodes
        self.p, self.q, self.best = 1, 0, None

    @cython.cfunc
    def pick_lightest(self) -> cython.void:
        """The first policy."""
        node: cython.int
        edge: cython.int
        for node in range(len(self.edge)):
            pick: cython.int = -1
            for edge in range(self.first[node], self.first[node + 1]):
                if self.alive[edge] and (pick < 0 or self.weights[edge] < self.weights[pick]):
                    pick = edge
            if pick >= 0:
                self.edge[node], self.next[node] = pick, self.target[pick]

    @cython.cfunc
    def find_cycles(self) -> cython.bint:
        """Put the nodes in order, and say whether some cycle is better than the best so far."""
        self.visit = bytearray(len(self.edge))
        self.ordered = 0
        better: cython.int = -1
        start: cython.int
        for start in range(len(self.edge)):
            if start & PULSE == PULSE:
                pulse(self.poll)
            if self.visit[start] or self.edge[start] < 0:
                continue
            length: cython.int = 0
            node: cython.int = start
            while not self.visit[node]:
                self.visit[node] = 1
                self.trail[length] = node
                length += 1
                node = self.next[node]
            if self.visit[node] == 2:
                self.unwind(0, length)
                continue
            root: cython.int = self.place_of_root(node, length)
            self.visit[self.trail[root]] = 2
            self.order[self.ordered] = -1 - self.trail[root]
            self.ordered += 1
            self.unwind(0, root)
            self.unwind(root + 1, length)
            if self.improves(node):
                better = node
        if better >= 0:
            self.keep(better)
        return better >= 0

    @cython.cfunc
    @cython.inline
    def unwind(self, begin: cython.int, end: cython.int) -> cython.void:
        place: cython.int
        for place in range(end - 1, begin - 1, -1):
            self.visit[self.trail[place]] = 2
            self.order[self.ordered] = self.trail[place]
            self.ordered += 1

    @cython.cfunc
    def place_of_root(self, entry: cython.int, length: cython.int) -> cython.int:
        """A cycle's root is its least node, so that it stays the same from round to round."""
        place: cython.int = length - 1
        root: cython.int = place
        while self.trail[place] != entry:
            place -= 1
            if self.trail[place] < self.trail[root]:
                root = place
        return root

    @cython.cfunc
    @cython.overflowcheck(True)
    def improves(self, start: cython.int) -> cython.bint:
        """If the cycle through a node has a lower ratio than p/q, make that the new p/q."""
        weight: cython.longlong = 0
        count: cython.longlong = 0
        node: cython.int = start
        while True:
            weight = weight + self.weights[self.edge[node]]
            count = count + self.counts[self.edge[node]]
            node = self.next[node]
            if node == start:
                break
        if count == 0 and weight < 0:
            self.p, self.q = -1, 0
            return True
        if weight * self.q >= self.p * count:
            return False
        divisor = gcd(weight, count)
        self.p, self.q = weight // divisor, count // divisor
        return True

    @cython.cfunc
    def keep(self, start: cython.int) -> cython.void:
        self.best = [self.edge[start]]
        node: cython.int = self.next[start]
        while node != start:
            self.best.append(self.edge[node])
            node = self.next[node]

    @cython.cfunc
    @cython.inline
    @cython.overflowcheck(True)
    def cost_by(self, edge: cython.int, head: cython.int) -> cython.longlong:
        return self.q * self.weights[edge] - self.p * self.counts[edge] + self.cost[head]

    @cython.cfunc
    def evaluate(self) -> cython.void:
        place: cython.int
        for place in range(self.ordered):
            node: cython.int = self.order[place]
            if node < 0:
                self.cost[-1 - node] = 0
            else:
                self.cost[node] = self.cost_by(self.edge[node], self.next[node])

    @cython.cfunc
    def switch(self) -> cython.bint:
        """Let each node take its cheapest edge, and say whether any changed.

        A node's cost falls at once, so that later nodes of the same round gain from it.
        """
        changed: cython.bint = False
        node: cython.int
        edge: cython.int
        for node in range(len(self.edge) - 1, -1, -1):
            if node & PULSE == PULSE:
                pulse(self.poll)
            least: cython.longlong = self.cost[node]
            pick: cython.int = -1
            for edge in range(self.first[node], self.first[node + 1]):
                if self.alive[edge]:
                    cost: cython.longlong = self.cost_by(edge, self.target[edge])
                    if cost < least:
                        least, pick = cost, edge
            if pick >= 0:
                self.cost[node], self.edge[node], self.next[node] = least, pick, self.target[pick]
                changed = True
        return changed


def iterate_policies(
    graph: Graph,
    weights: cython.longlong[::1],
    counts: cython.longlong[::1],
    inner: Mask,
    rounds: int,
    patience: int,
    poll: Poll,
) -> list[int] | None:
    """The best cycle found in so many rounds, or until `patience` rounds in a row find no better.

    Every edge of `inner` must lie on a cycle of such edges.
    """
    policy: _Policy = _Policy(graph, weights, counts, inner, poll)
    policy.pick_lightest()
    idle = 0
    for _ in range(rounds):
        idle = 0 if policy.find_cycles() else idle + 1
        if idle >= patience or (policy.q == 0 and policy.p < 0):
            break
        policy.evaluate()
        if not policy.switch():
            break
    return policy.best
