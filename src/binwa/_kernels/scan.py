"""One pass over a batch of a log: the parent's run, the gaps between times, a child's values.

A batch is a few columns of equal length. Keys may interleave, so whatever a pass carries from one
event to the next lives in an array with one row per key, which the caller keeps between batches.

Nothing here checks for overflow. The caller bounds every number beforehand, and passes `top`, which
lies far above them all. If `top` does not fit in 64 bits, it runs this source uncompiled, on lists.
A cell at or above `top` holds no value but a reason: `top` is pending, then truncated, rejected.
`-top` is minus infinity.

A child's table has `fan` moves for each letter and state, of four numbers each: the target, the
weight, and the factors of the gaps before and after the event. Among `size` states, the target
`size` accepts, `size + 1` pads a short row, and `size + 2 + t` goes left to `t` in a two-way child.
"""

import cython

# How a weight joins the value of the rest of a run.
ADD = cython.declare(cython.int, 0)
LEAST = cython.declare(cython.int, 1)
GREATEST = cython.declare(cython.int, 2)
CLAMP = cython.declare(cython.int, 3)


def run_parent(
    letters: cython.ushort[::1],
    keys: cython.uint[::1],
    moves: cython.int[::1],
    letter_count: cython.Py_ssize_t,
    states: cython.int[::1],
    labels: cython.ushort[::1],
) -> cython.Py_ssize_t:
    """Write the label of each event's move. Returns the first event that has no move, or -1.

    `moves` holds a target (negative for none) and a label for each state and letter.
    """
    i: cython.Py_ssize_t
    at: cython.Py_ssize_t
    for i in range(len(letters)):
        at = 2 * (states[keys[i]] * letter_count + letters[i])
        if moves[at] < 0:
            return i
        states[keys[i]] = moves[at]
        labels[i] = moves[at + 1]
    return -1


@cython.cdivision(True)
def common_divisor(
    times: cython.longlong[::1], origin: cython.longlong, unit: cython.longlong
) -> tuple[int, int, int]:
    """The greatest divisor of `unit` and of every time's distance from `origin`; the two ends."""
    i: cython.Py_ssize_t
    rest: cython.longlong
    first: cython.longlong = origin
    last: cython.longlong = origin
    for i in range(len(times)):
        first, last = min(first, times[i]), max(last, times[i])
        rest = times[i] - origin if times[i] > origin else origin - times[i]
        while unit > 1 and rest % unit:
            unit, rest = rest % unit, unit
    return unit, first, last


@cython.cdivision(True)
def find_gaps(
    times: cython.longlong[::1],
    keys: cython.uint[::1],
    backwards: cython.bint,
    origin: cython.longlong,
    unit: cython.longlong,
    latest: cython.longlong[::1],
    gaps: cython.longlong[::1],
) -> cython.Py_ssize_t:
    """Write each event's distance from its key's previous event, or next one if `backwards`.

    `origin` is the least time, and `latest` starts at -1. Returns the first negative gap, or -1.
    """
    n: cython.Py_ssize_t = len(times)
    step: cython.Py_ssize_t
    i: cython.Py_ssize_t
    now: cython.longlong
    then: cython.longlong
    for step in range(n):
        i = n - 1 - step if backwards else step
        now, then = (times[i] - origin) // unit, latest[keys[i]]
        gaps[i] = 0 if then < 0 else then - now if backwards else now - then
        if gaps[i] < 0:
            return i
        latest[keys[i]] = now
    return -1


def scan_child(
    letters: cython.ushort[::1],
    keys: cython.uint[::1],
    before: cython.longlong[::1],
    after: cython.longlong[::1],
    backwards: cython.bint,
    table: cython.longlong[::1],
    fan: cython.Py_ssize_t,
    join: cython.int,
    low: cython.longlong,
    high: cython.longlong,
    top: cython.longlong,
    vectors: cython.longlong[::1],
    fresh: cython.longlong[::1],
    values: cython.longlong[::1],
) -> None:
    """Write the least value of a one-way child from each event, walking against its direction.

    A key's vector holds the least value from each state, then the value of the empty run, then
    "rejected". Every join is monotone, so the best run goes on with a best run. The call's own
    state is 0. `fresh` has one cell per state; `before` and `after` are empty if no weight needs
    them; `low` and `high` are the bounds of a clamp.
    """
    n: cython.Py_ssize_t = len(letters)
    size: cython.Py_ssize_t = len(fresh)
    uses_before: cython.bint = len(before) > 0
    uses_after: cython.bint = len(after) > 0
    i: cython.Py_ssize_t = n - 1 if backwards else 0
    stride: cython.Py_ssize_t = -1 if backwards else 1
    row: cython.Py_ssize_t
    move: cython.Py_ssize_t
    state: cython.Py_ssize_t
    _event: cython.Py_ssize_t
    _option: cython.Py_ssize_t
    weight: cython.longlong
    rest: cython.longlong
    value: cython.longlong
    best: cython.longlong
    if size == 1 and fan == 1 and join == ADD:
        # The commonest child, which adds up until something happens, needs no inner loop.
        for _event in range(n):
            row, move = 3 * cython.cast(cython.Py_ssize_t, keys[i]), 4 * letters[i]
            rest, weight = vectors[row + table[move]], table[move + 1]
            weight += table[move + 2] * before[i] if uses_before else 0
            weight += table[move + 3] * after[i] if uses_after else 0
            vectors[row] = values[i] = rest + (weight if rest < top else 0)
            i += stride
        return
    for _event in range(n):
        row = keys[i] * (size + 2)
        move = 4 * letters[i] * size * fan
        for state in range(size):
            best = top + 2
            for _option in range(fan):
                rest, weight = vectors[row + table[move]], table[move + 1]
                if uses_before:
                    weight += table[move + 2] * before[i]
                if uses_after:
                    weight += table[move + 3] * after[i]
                if join == ADD:
                    value = weight + rest
                elif join == CLAMP:
                    value = min(max(weight + rest, low), high)
                else:
                    value = min(weight, rest) if join == LEAST else max(weight, rest)
                best = min(best, value if rest < top else rest)
                move += 4
            fresh[state] = best
        for state in range(size):
            vectors[row + state] = fresh[state]
        values[i] = fresh[0]
        i += stride


def recode(
    codes: cython.uint[::1],
    meaning: cython.uint[::1],
    out: cython.uint[::1],
) -> None:
    """Replace each code by its meaning."""
    i: cython.Py_ssize_t
    for i in range(len(codes)):
        out[i] = meaning[codes[i]]


def recode_short(
    codes: cython.uint[::1],
    meaning: cython.uint[::1],
    out: cython.ushort[::1],
) -> None:
    """As `recode`, into a column of 16 bits."""
    i: cython.Py_ssize_t
    for i in range(len(codes)):
        out[i] = meaning[codes[i]]
