"""A directed graph in two flat arrays, and the whole-array operations that go with it.

Nodes and edges are numbers. The edges that leave a node are consecutive, so a graph costs four
bytes a node and four an edge, and a search reads each node's edges from one place. Whatever else
is known of them lies in arrays beside the graph. A mask holds a byte, 0 or 1, for each node or
edge; a subgraph is a mask `alive` of edges, with None for all of them.
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence, Sized
from typing import Any, TypeAlias, TypeVar

import cython

from binwa._kernels.loading import Poll, pulse

Mask: TypeAlias = bytes | bytearray
Numbers: TypeAlias = "array[int] | list[int]"
Values = TypeVar("Values", "array[int]", bytearray, "list[Any]")

PULSE = cython.declare(cython.int, 0xFFFF)
_FLIPPED = bytes([1]) + bytes(255)


class Graph:
    """The edges of node n are first[n] up to first[n + 1], and edge e leads to target[e]."""

    __slots__ = ("first", "target")

    def __init__(self, first: array[int], target: array[int]) -> None:
        if not first or first[len(first) - 1] != len(target):
            raise ValueError("the offsets of a graph must end at its number of edges")
        self.first = first
        self.target = target

    @staticmethod
    def from_edges(
        nodes: int, sources: Iterable[int], targets: Iterable[int]
    ) -> tuple[Graph, array[int]]:
        """The graph of edges given in any order, and for each of its edges the index it had."""
        first, order = grouped(_indices(sources), nodes)
        target = gather(_indices(targets), order)
        return Graph(first, target), order

    @property
    def nodes(self) -> int:
        return len(self.first) - 1

    @property
    def edges(self) -> int:
        return len(self.target)

    def source(self, edge: int) -> int:
        """The node that an edge leaves."""
        return bisect_right(self.first, edge) - 1

    def out(self, node: int) -> range:
        """The edges that leave a node."""
        return range(self.first[node], self.first[node + 1])

    def sources(self) -> array[int]:
        """For each edge, the node that it leaves."""
        result = filled(self.edges)
        source: cython.int[::1] = result
        first: cython.int[::1] = self.first
        node: cython.int
        edge: cython.int
        for node in range(len(first) - 1):
            for edge in range(first[node], first[node + 1]):
                source[edge] = node
        return result

    def reversed(self, alive: Mask | None = None, poll: Poll = None) -> tuple[Graph, array[int]]:
        """The alive edges turned round, and for each new edge the old one."""
        self.check_per_edge(alive)
        first, order = grouped(self.target, self.nodes, alive, poll)
        return Graph(first, gather(self.sources(), order)), order

    def from_nodes(self, values: Values | bytes) -> Values:
        """For each edge, the value of its source."""
        return gather(values, self.sources())

    def to_nodes(self, values: Values | bytes) -> Values:
        """For each edge, the value of its target."""
        return gather(values, self.target)

    def check_per_edge(self, *columns: Sized | None) -> None:
        """Refuse an array of the wrong length, which a compiled loop would read past."""
        for column in columns:
            if column is not None and len(column) != len(self.target):
                raise ValueError(f"{len(column)} values were given for {self.edges} edges")


def filled(size: int, value: int = 0) -> array[int]:
    """An array('i') that holds one value throughout."""
    return array("i", [value]) * size


def packed(numbers: Sequence[int]) -> Numbers:
    """Integers as an array('q'), or as a list if they do not fit one."""
    index: cython.Py_ssize_t
    if isinstance(numbers, array) and numbers.typecode == "q":
        return numbers
    if isinstance(numbers, array) and numbers.typecode == "i":
        result = array("q", [0]) * len(numbers)
        narrow: cython.int[::1] = numbers
        wide: cython.longlong[::1] = result
        for index in range(len(narrow)):
            wide[index] = narrow[index]
        return result
    try:
        return array("q", iter(numbers))
    except OverflowError:
        return list(numbers)


def gather(values: Values | bytes, indices: Iterable[int]) -> Values:
    """values[i] for each index i, in a container like that of the values."""
    at = _indices(indices)
    result: Any
    if isinstance(values, bytes | bytearray):
        result = bytearray(len(at))
        _gather_bytes(values, at, result)
    elif not isinstance(values, array):
        result = [values[index] for index in at]
    elif values.typecode == "i":
        result = filled(len(at))
        _gather_ints(values, at, result)
    elif values.typecode == "q":
        result = array("q", [0]) * len(at)
        _gather_longs(values, at, result)
    else:
        result = array(values.typecode, [values[index] for index in at])
    gathered: Values = result
    return gathered


@cython.boundscheck(True)
def scatter(size: int, indices: Iterable[int]) -> bytearray:
    """The mask that is set at the given indices."""
    result = bytearray(size)
    mask: cython.uchar[::1] = result
    at: cython.int[::1] = _indices(indices)
    index: cython.Py_ssize_t
    for index in range(len(at)):
        mask[at[index]] = 1
    return result


def where(mask: Mask) -> array[int]:
    """The indices at which a mask is set, in order."""
    result = filled(len(mask) - mask.count(0))
    indices: cython.int[::1] = result
    flags: cython.const_uchar[::1] = mask
    found: cython.int = 0
    index: cython.int
    for index in range(len(flags)):
        if flags[index]:
            indices[found] = index
            found += 1
    return result


def both(one: Mask, other: Mask) -> bytearray:
    """The mask that is set where both are."""
    return _at_least(2, one, other)


def either(one: Mask, other: Mask) -> bytearray:
    """The mask that is set where one or both are."""
    return _at_least(1, one, other)


def invert(mask: Mask) -> bytearray:
    """The mask that is set where this one is not."""
    return bytearray(mask).translate(_FLIPPED)


@cython.boundscheck(True)
def grouped(
    keys: cython.int[::1], groups: cython.int, only: Mask | None = None, poll: Poll = None
) -> tuple[array[int], array[int]]:
    """Sort indices by their keys, stably: those of key k are order[first[k]:first[k + 1]]."""
    chosen: cython.const_uchar[::1] = only
    offsets = filled(groups + 1)
    first: cython.int[::1] = offsets
    index: cython.int
    for index in range(len(keys)):
        if index & PULSE == PULSE:
            pulse(poll)
        if chosen is None or chosen[index]:
            first[keys[index]] += 1
    if first[groups]:
        raise IndexError("a key is out of range")
    for index in range(groups):
        first[index + 1] += first[index]
    result = filled(first[groups])
    order: cython.int[::1] = result
    for index in range(len(keys) - 1, -1, -1):
        if index & PULSE == PULSE:
            pulse(poll)
        if chosen is None or chosen[index]:
            first[keys[index]] -= 1
            order[first[keys[index]]] = index
    return offsets, result


def _indices(values: Iterable[int]) -> array[int]:
    if isinstance(values, array) and values.typecode == "i":
        return values
    return array("i", list(values))


def _at_least(needed: cython.uchar, one: Mask, other: Mask) -> bytearray:
    if len(one) != len(other):
        raise ValueError("the masks differ in length")
    result = bytearray(one)
    mask: cython.uchar[::1] = result
    second: cython.const_uchar[::1] = other
    index: cython.Py_ssize_t
    for index in range(len(mask)):
        mask[index] = mask[index] + second[index] >= needed
    return result


@cython.boundscheck(True)
def _gather_bytes(
    values: cython.const_uchar[::1], at: cython.int[::1], into: cython.uchar[::1]
) -> None:
    index: cython.Py_ssize_t
    for index in range(len(at)):
        into[index] = values[at[index]]


@cython.boundscheck(True)
def _gather_ints(values: cython.int[::1], at: cython.int[::1], into: cython.int[::1]) -> None:
    index: cython.Py_ssize_t
    for index in range(len(at)):
        into[index] = values[at[index]]


@cython.boundscheck(True)
def _gather_longs(
    values: cython.longlong[::1], at: cython.int[::1], into: cython.longlong[::1]
) -> None:
    index: cython.Py_ssize_t
    for index in range(len(at)):
        into[index] = values[at[index]]
