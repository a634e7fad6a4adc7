"""The product of a graph with a machine that is only built as far as it is needed.

Each edge of the graph has a kind, and the machine answers "what may this memory do on that kind?".
A configuration is a node with a memory. A model of a million states has few kinds and meets few
memories, so the machine, written in plain Python, is asked each question once; everything that
happens once per configuration happens here, in flat arrays.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence

import cython

from binwa._kernels.graph import Graph, Mask, filled
from binwa._model.errors import LimitError

_MOST_ITEMS = 2**31 - 2


@cython.final
@cython.cclass
class _Column:
    """A growing array of 32-bit integers."""

    store: object
    items: cython.int[::1]
    size: cython.int
    room: cython.int

    def __init__(self) -> None:
        self.size = 0
        self.room = 16
        self.store = filled(self.room)
        self.items = self.store

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def push(self, item: cython.int) -> cython.int:
        if self.size == self.room:
            self.grow()
        self.items[self.size] = item
        self.size += 1
        return 0

    def grow(self) -> None:
        more = min(self.room // 2, _MOST_ITEMS - self.room)
        if not more:
            raise LimitError("the graph has more than 2^31 nodes or edges")
        self.items = None  # An array cannot change its size while it is viewed.
        store: array[int] = self.store  # type: ignore[assignment]
        store.frombytes(bytes(more * store.itemsize))
        self.items = store
        self.room += more

    def finish(self) -> array[int]:
        self.items = None
        store: array[int] = self.store  # type: ignore[assignment]
        del store[self.size :]
        return store


@cython.final
@cython.cclass
class _Pairs:
    """Numbers pairs of integers in order of appearance, by hashing with linear probing.

    The first pair seen with each left part is found without hashing. Most products add little to
    their graph, and then keep its order in memory too.
    """

    left: _Column
    right: _Column
    earliest: cython.int[::1]
    slots: cython.int[::1]
    mask: cython.longlong
    hashed: cython.longlong

    def __init__(self, lefts: int) -> None:
        self.left = _Column()
        self.right = _Column()
        self.earliest = filled(lefts, -1)
        self.slots = filled(16, -1)
        self.mask = 15
        self.hashed = 0

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def number(self, left: cython.int, right: cython.int) -> cython.int:
        found: cython.int = self.earliest[left]
        slot: cython.longlong
        if found < 0:
            self.earliest[left] = self.left.size
        elif self.right.items[found] == right:
            return found
        else:
            slot = self.slot_of(left, right)
            if self.slots[slot] >= 0:
                return self.slots[slot]
            if 2 * self.hashed > self.mask:
                self.rehash()
                slot = self.slot_of(left, right)
            self.slots[slot] = self.left.size
            self.hashed += 1
        self.left.push(left)
        self.right.push(right)
        return self.left.size - 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def slot_of(self, left: cython.int, right: cython.int) -> cython.longlong:
        """The slot that holds the pair, or the free one where it belongs."""
        mixed: cython.ulonglong = left
        mixed = (mixed * 2024337845 + right) * 1597334677
        mixed = (mixed ^ (mixed >> 29)) * 1103515245
        slot: cython.longlong = (mixed >> 16) & self.mask
        found: cython.int = self.slots[slot]
        while found >= 0 and (self.left.items[found] != left or self.right.items[found] != right):
            slot = (slot + 1) & self.mask
            found = self.slots[slot]
        return slot

    def rehash(self) -> None:
        index: cython.int
        self.mask = 2 * self.mask + 1
        self.slots = filled(self.mask + 1, -1)
        for index in range(self.left.size):
            if self.earliest[self.left.items[index]] != index:
                self.slots[self.slot_of(self.left.items[index], self.right.items[index])] = index


def number_pairs(
    lefts: cython.int[::1], rights: cython.int[::1], limit: int
) -> tuple[array[int], list[tuple[int, int]]]:
    """A number for each row of two columns, and the pair that each number stands for.

    Every entry of the left column is below the limit.
    """
    pairs: _Pairs = _Pairs(limit)
    result = filled(len(lefts))
    numbers: cython.int[::1] = result
    row: cython.int
    for row in range(len(lefts)):
        numbers[row] = pairs.number(lefts[row], rights[row])
    return result, list(zip(pairs.left.finish(), pairs.right.finish(), strict=True))


def explore(
    graph: Graph,
    kinds: cython.int[::1],
    kind_count: int,
    alive: Mask | None,
    start_nodes: cython.int[::1],
    start_memories: cython.int[::1],
    expand: Callable[[int, int], Sequence[int] | None],
    report: Callable[[int], None],
) -> tuple[Graph, array[int], array[int]]:
    """Search breadth first from the starts, which must differ and become the first nodes.

    `expand(memory, kind)` lists the next memory and the new kind of each move, flat; None ends the
    search, and leaves the remaining nodes without edges. `report` is told now and then how many
    nodes there are. Returns the product, and the kind and the old edge of each of its edges.
    """
    first: cython.int[::1] = graph.first
    target: cython.int[::1] = graph.target
    usable: cython.const_uchar[::1] = alive
    nodes: _Pairs = _Pairs(graph.nodes)
    asked: _Pairs = _Pairs(kind_count)
    answers: _Column = _Column()  # Question q is answered by moves[answers[q]:answers[q + 1]].
    moves: _Column = _Column()
    new_first: _Column = _Column()
    new_target: _Column = _Column()
    new_kind: _Column = _Column()
    old_edge: _Column = _Column()
    node: cython.int
    old: cython.int
    memory: cython.int
    edge: cython.int
    question: cython.int
    move: cython.int
    next_report: cython.longlong = 0
    stopped: cython.bint = False

    for node in range(len(start_nodes)):
        nodes.number(start_nodes[node], start_memories[node])
    answers.push(0)
    node = 0
    while node < nodes.left.size:
        new_first.push(new_target.size)
        old, memory = nodes.left.items[node], nodes.right.items[node]
        node += 1
        if stopped:
            continue
        if new_target.size >= next_report:
            next_report = new_target.size
            next_report += min(16384, 64 + next_report // 4)
            report(nodes.left.size)
        for edge in range(first[old], first[old + 1]):
            if usable is not None and not usable[edge]:
                continue
            question = asked.number(kinds[edge], memory)
            if question == answers.size - 1:
                answer = expand(memory, kinds[edge])
                if answer is None:
                    stopped = True
                    break
                for move in answer:
                    moves.push(move)
                answers.push(moves.size)
            move = answers.items[question]
            while move < answers.items[question + 1]:
                new_target.push(nodes.number(target[edge], moves.items[move]))
                new_kind.push(moves.items[move + 1])
                old_edge.push(edge)
                move += 2
    new_first.push(new_target.size)
    product = Graph(new_first.finish(), new_target.finish())
    return product, new_kind.finish(), old_edge.finish()
