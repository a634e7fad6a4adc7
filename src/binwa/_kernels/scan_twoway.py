"""A two-way child's value from every event of a log, in one pass each way.

Let x[i] be the vector of least values from event i. Each move goes to a neighbour, so x[i] depends
on x[i - 1] and x[i + 1] alone: a tridiagonal system, solved as one over numbers is. `eliminate`
walks forward and finds, for each event, the *crossing table* A with x[i] = A x[i + 1]: the best way
from each state to first arrive at the next event in each state, or (the last column) never to.
`substitute` walks back and applies these tables. Cells and moves are as in `scan`.
"""

import cython

ADD = cython.declare(cython.int, 0)
LEAST = cython.declare(cython.int, 1)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _joined(
    first: cython.longlong, rest: cython.longlong, join: cython.int, top: cython.longlong
) -> cython.longlong:
    """The value of a path with the value `first`, followed by one with the value `rest`."""
    if rest >= top:
        return rest
    if join == ADD:
        return -top if min(first, rest) == -top else first + rest
    return min(first, rest) if join == LEAST else max(first, rest)


@cython.cfunc
@cython.exceptval(check=False)
def _remove_returns(
    work: cython.longlong[::1], size: cython.Py_ssize_t, join: cython.int, top: cython.longlong
) -> cython.void:
    """Gauss-Jordan: clear the columns of the paths that come back to this event."""
    width: cython.Py_ssize_t = 2 * size + 1
    pivot: cython.Py_ssize_t
    state: cython.Py_ssize_t
    step: cython.Py_ssize_t
    column: cython.Py_ssize_t
    via: cython.longlong
    for pivot in range(size):
        # The pivot's own row goes first: a loop lowers it once, or without end if it adds up.
        for step in range(size):
            state = pivot + step if pivot + step < size else pivot + step - size
            via = work[state * width + size + 1 + pivot]
            if via >= top:
                continue
            if step == 0 and join == ADD and via < 0:
                via = -top
            work[state * width + size + 1 + pivot] = top + 2
            for column in range(width):
                work[state * width + column] = min(
                    work[state * width + column],
                    _joined(via, work[pivot * width + column], join, top),
                )


def eliminate(
    letters: cython.ushort[::1],
    keys: cython.uint[::1],
    before: cython.longlong[::1],
    after: cython.longlong[::1],
    start: cython.Py_ssize_t,
    table: cython.longlong[::1],
    size: cython.Py_ssize_t,
    fan: cython.Py_ssize_t,
    join: cython.int,
    top: cython.longlong,
    crossings: cython.longlong[::1],
    work: cython.longlong[::1],
    record: cython.longlong[::1],
) -> tuple[int, int]:
    """Find crossing tables from the event `start` on, until the batch ends or `record` is full.

    `crossings` holds each key's latest table. A row of `work` is a row of such a table, followed
    by the paths that return to the event. Each table is recorded as the pairs of a cell and its
    content, without the rejected ones, and then their number. Returns the next event, and how much
    of `record` is used.
    """
    width: cython.Py_ssize_t = 2 * size + 1
    cells: cython.Py_ssize_t = size * (size + 1)
    used: cython.Py_ssize_t = 0
    i: cython.Py_ssize_t = start
    own: cython.Py_ssize_t
    move: cython.Py_ssize_t
    state: cython.Py_ssize_t
    target: cython.Py_ssize_t
    column: cython.Py_ssize_t
    at: cython.Py_ssize_t
    begun: cython.Py_ssize_t
    _option: cython.Py_ssize_t
    weight: cython.longlong
    rest: cython.longlong
    while i < len(letters) and used + 2 * cells < len(record):
        own = keys[i] * cells
        move = 4 * letters[i] * size * fan
        for at in range(size * width):
            work[at] = top + 2
        for state in range(size):
            for _option in range(fan):
                target, weight = table[move], table[move + 1]
                if len(before):
                    weight += table[move + 2] * before[i]
                if len(after):
                    weight += table[move + 3] * after[i]
                move += 4
                if target <= size:
                    work[state * width + target] = min(work[state * width + target], weight)
                elif target > size + 1:
                    for column in range(size + 1):
                        rest = crossings[own + (target - size - 2) * (size + 1) + column]
                        at = state * width + (size if column == size else size + 1 + column)
                        work[at] = min(work[at], _joined(weight, rest, join, top))
        _remove_returns(work, size, join, top)
        begun = used
        for state in range(size):
            for column in range(size + 1):
                rest = work[state * width + column]
                crossings[own + state * (size + 1) + column] = rest
                if rest < top + 2:
                    record[used], record[used + 1] = state * (size + 1) + column, rest
                    used += 2
        record[used] = (used - begun) // 2
        used += 1
        i += 1
    return i, used


def substitute(
    keys: cython.uint[::1],
    stop: cython.Py_ssize_t,
    record: cython.longlong[::1],
    join: cython.int,
    top: cython.longlong,
    vectors: cython.longlong[::1],
    fresh: cython.longlong[::1],
    values: cython.longlong[::1],
) -> None:
    """Apply the recorded tables, which end before the event `stop`, from the last to the first."""
    size: cython.Py_ssize_t = len(fresh)
    used: cython.Py_ssize_t = len(record)
    i: cython.Py_ssize_t = stop
    state: cython.Py_ssize_t
    column: cython.Py_ssize_t
    pairs: cython.Py_ssize_t
    _pair: cython.Py_ssize_t
    value: cython.longlong
    while used:
        i -= 1
        used -= 1
        pairs = record[used]
        for state in range(size):
            fresh[state] = top + 2
        for _pair in range(pairs):
            used -= 2
            state, column = record[used] // (size + 1), record[used] % (size + 1)
            value = record[used + 1]
            if column < size:
                value = _joined(value, vectors[keys[i] * size + column], join, top)
            fresh[state] = min(fresh[state], value)
        for state in range(size):
            vectors[keys[i] * size + state] = fresh[state]
        values[i] = fresh[0]
