"""The best run of a parent that has choices, for each key of a log: Viterbi's algorithm.

The children's values are known, so a run is a path through (event, state). Its cost is five
numbers, compared in order: calls without a value, a score, rejected calls, minus the number of
values, their sum. A *node* is `2 * state + marked`, where a run is marked once it has emitted a
value up to the key's mark. A key's *aim* is four numbers: the mark, a cap that no value may exceed,
and p and q, for the score that adds up `q * value - p`. Cells are as in `scan`. A score can
be far larger than any cell, so the arithmetic here is checked.
"""

import cython

# What the score is: the sum above, or the least or the greatest value.
ADD = cython.declare(cython.int, 0)
LEAST = cython.declare(cython.int, 1)


@cython.overflowcheck(True)
def advance(
    letters: cython.ushort[::1],
    keys: cython.uint[::1],
    values: cython.longlong[::1],
    first_move: cython.int[::1],
    moves: cython.int[::1],
    first_slot: cython.int[::1],
    slots: cython.int[::1],
    counted: cython.int[::1],
    score: cython.int,
    top: cython.longlong,
    aims: cython.longlong[::1],
    costs: cython.longlong[::1],
    fresh: cython.longlong[::1],
    trail: cython.int[::1],
) -> cython.Py_ssize_t:
    """Carry the least cost of each key's nodes over a batch. A negative first number: no run.

    `values` has a column per slot. A letter's moves are triples (source, target, label), and a
    label's slots are listed likewise. Unless `trail` is empty, it gets `2 * move + marked` for
    each event and node. Returns the first event that no run can read, or -1.
    """
    n: cython.Py_ssize_t = len(letters)
    nodes: cython.Py_ssize_t = len(fresh) // 5
    i: cython.Py_ssize_t
    own: cython.Py_ssize_t
    aim: cython.Py_ssize_t
    way: cython.Py_ssize_t
    at: cython.Py_ssize_t
    label: cython.Py_ssize_t
    entry: cython.Py_ssize_t
    marked: cython.Py_ssize_t
    alive: cython.bint
    value: cython.longlong
    failed: cython.longlong
    points: cython.longlong
    rejected: cython.longlong
    fewer: cython.longlong
    total: cython.longlong
    for i in range(n):
        own, aim, alive = 5 * nodes * keys[i], 4 * cython.cast(cython.Py_ssize_t, keys[i]), False
        for at in range(nodes):
            fresh[5 * at] = -1
        for way in range(2 * first_move[letters[i]], 2 * first_move[letters[i] + 1]):
            marked, label = way & 1, moves[3 * (way >> 1) + 2]
            at = own + 5 * (2 * moves[3 * (way >> 1)] + marked)
            failed, points, rejected = costs[at], costs[at + 1], costs[at + 2]
            fewer, total = costs[at + 3], costs[at + 4]
            for entry in range(first_slot[label], first_slot[label + 1]):
                value = values[slots[entry] * n + i]
                if failed < 0:
                    break
                if value >= top:
                    failed += 1
                    rejected += value == top + 2
                elif counted[slots[entry]]:
                    failed = failed if value <= aims[aim + 1] else -1
                    marked |= value <= aims[aim]
                    fewer -= 1
                    if score != ADD:
                        points = min(points, value) if score == LEAST else max(points, value)
                    elif value > -top:
                        points += aims[aim + 3] * value - aims[aim + 2]
                        total += value
            if failed < 0:
                continue
            alive = True
            at = 5 * (2 * moves[3 * (way >> 1) + 1] + marked)
            if _beats(failed, points, rejected, fewer, total, fresh, at):
                fresh[at], fresh[at + 1], fresh[at + 2] = failed, points, rejected
                fresh[at + 3], fresh[at + 4] = fewer, total
                if len(trail):
                    trail[i * nodes + at // 5] = way
        if not alive:
            return i
        for at in range(5 * nodes):
            costs[own + at] = fresh[at]
    return -1


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _beats(
    failed: cython.longlong,
    points: cython.longlong,
    rejected: cython.longlong,
    fewer: cython.longlong,
    total: cython.longlong,
    costs: cython.longlong[::1],
    at: cython.Py_ssize_t,
) -> cython.bint:
    if costs[at] != failed:
        return costs[at] < 0 or failed < costs[at]
    if costs[at + 1] != points:
        return points < costs[at + 1]
    if costs[at + 2] != rejected:
        return rejected < costs[at + 2]
    return fewer < costs[at + 3] if costs[at + 3] != fewer else total < costs[at + 4]


def retrace(
    keys: cython.uint[::1],
    trail: cython.int[::1],
    moves: cython.int[::1],
    ends: cython.int[::1],
    labels: cython.ushort[::1],
) -> None:
    """Follow the trail back from each key's node in `ends`, and write each event's label."""
    nodes: cython.Py_ssize_t = len(trail) // len(keys)
    i: cython.Py_ssize_t
    way: cython.Py_ssize_t
    for i in range(len(keys) - 1, -1, -1):
        way = trail[i * nodes + ends[keys[i]]]
        labels[i] = moves[3 * (way >> 1) + 2]
        ends[keys[i]] = 2 * moves[3 * (way >> 1)] + (way & 1)
