"""A deterministic one-way child with a bounded sum, in one pass whatever its bounds.

From each state there is one run, which maps the level that it starts at to the level that it ends
at. That map is three numbers (low, high, shift), as in `_monitor.joins`: under `clamp` it adds the
shift and cuts back to [low, high]; otherwise it adds the shift to a level in [low, high], and any
other level crosses the bound on its own side. Cells and moves are as in `scan`.
"""

import cython

REJECT = cython.declare(cython.int, 0)
CLAMP = cython.declare(cython.int, 2)  # And 1 is stick.


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _add_weight(
    runs: cython.longlong[::1],
    at: cython.Py_ssize_t,
    weight: cython.longlong,
    first: cython.bint,
    rule: cython.int,
    least: cython.longlong,
    most: cython.longlong,
) -> cython.void:
    """Compose the map at `at + 1` with a weight, which is added either first or last."""
    low: cython.longlong = runs[at + 1]
    high: cython.longlong = runs[at + 2]
    shift: cython.longlong = runs[at + 3]
    if rule == CLAMP and first:
        low, high = min(max(least + shift, low), high), min(max(most + shift, low), high)
    elif rule == CLAMP:
        low, high = min(max(low + weight, least), most), min(max(high + weight, least), most)
    elif first:
        low, high = (
            min(max(low - weight, least), most + 1),
            max(min(high - weight, most), least - 1),
        )
    else:
        low, high = (
            max(low, min(least - weight - shift, high + 1)),
            min(high, max(most - weight - shift, low - 1)),
        )
    runs[at + 1], runs[at + 2] = low, high
    runs[at + 3] = shift + weight if low + (rule == CLAMP) <= high else 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _value(
    runs: cython.longlong[::1],
    at: cython.Py_ssize_t,
    rule: cython.int,
    least: cython.longlong,
    most: cython.longlong,
    rejected: cython.longlong,
) -> cython.longlong:
    """What the map makes of the level 0."""
    if rule == CLAMP:
        return min(max(runs[at + 3], runs[at + 1]), runs[at + 2])
    if runs[at + 1] <= 0 <= runs[at + 2]:
        return runs[at + 3]
    return rejected if rule == REJECT else least if runs[at + 1] > 0 else most


def scan_bounded(
    letters: cython.ushort[::1],
    keys: cython.uint[::1],
    before: cython.longlong[::1],
    after: cython.longlong[::1],
    backwards: cython.bint,
    table: cython.longlong[::1],
    prefix: cython.bint,
    rule: cython.int,
    least: cython.longlong,
    most: cython.longlong,
    top: cython.longlong,
    closing: cython.longlong[::1],
    runs: cython.longlong[::1],
    fresh: cython.longlong[::1],
    values: cython.longlong[::1],
) -> list[tuple[int, int, int, int, int]]:
    """Write the value from each event, walking against the child's direction.

    A key has a run for each of the `size + 2` targets: where it ends, and its map. It ends in
    `size` if it accepts, in `size + 1` if it is dropped, and else in that state at the log's edge.
    There `closing` has the weight with which it accepts `^`, or else `top`. Returns the calls that
    end at the edge without a value, each as its event and its run, for the caller to judge.
    """
    n: cython.Py_ssize_t = len(letters)
    size: cython.Py_ssize_t = len(closing)
    step: cython.Py_ssize_t
    i: cython.Py_ssize_t
    row: cython.Py_ssize_t
    move: cython.Py_ssize_t
    state: cython.Py_ssize_t
    at: cython.Py_ssize_t
    end: cython.Py_ssize_t
    weight: cython.longlong
    undecided: list[tuple[int, int, int, int, int]] = []
    for step in range(n):
        i = n - 1 - step if backwards else step
        row = 4 * (size + 2) * keys[i]
        for state in range(size):
            move = 4 * (letters[i] * size + state)
            weight = table[move + 1]
            if len(before):
                weight += table[move + 2] * before[i]
            if len(after):
                weight += table[move + 3] * after[i]
            for at in range(4):
                fresh[4 * state + at] = runs[row + 4 * table[move] + at]
            _add_weight(fresh, 4 * state, weight, prefix, rule, least, most)
            if rule == REJECT and fresh[4 * state + 1] > fresh[4 * state + 2]:
                fresh[4 * state] = size + 1
        for at in range(4 * size):
            runs[row + at] = fresh[at]
        end, values[i] = fresh[0], top + 2
        if end < size and closing[end] < top:
            _add_weight(fresh, 0, closing[end], not prefix, rule, least, most)
        if end == size or (end < size and closing[end] < top):
            values[i] = _value(fresh, 0, rule, least, most, top + 2)
        if end < size and values[i] > top:
            undecided.append((i, end, runs[row + 1], runs[row + 2], runs[row + 3]))
    return undecided
