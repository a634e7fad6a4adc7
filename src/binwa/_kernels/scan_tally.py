"""Statistics of the calls in a batch of a log. Cells are as in `scan`.

A *row* of a tally is nine numbers: how many finite values, their sum in two parts (the second
counts multiples of `top`, so that it cannot overflow), the least and the greatest of them, then how
many calls are pending, truncated, rejected, and infinite.
"""

import cython


def gather(
    labels: cython.ushort[::1],
    calling: cython.int[::1],
    values: cython.longlong[::1],
    least: cython.longlong,
    places: cython.int[::1],
    picked: cython.longlong[::1],
) -> cython.Py_ssize_t:
    """List the events whose label is `calling` and whose cell is at least `least`, and count them.

    The loop has no branch to mispredict, which matters: whether an event calls is a coin toss.
    """
    i: cython.Py_ssize_t
    count: cython.Py_ssize_t = 0
    for i in range(len(labels)):
        places[count], picked[count] = i, values[i]
        count += calling[labels[i]] & (values[i] >= least)
    return count


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _count(
    rows: cython.longlong[::1], at: cython.Py_ssize_t, value: cython.longlong, top: cython.longlong
) -> cython.void:
    total: cython.longlong
    if -top < value < top:
        rows[at] += 1
        total = rows[at + 1] + value
        if not -top < total < top:
            rows[at + 2] += 1 if total > 0 else -1
            total -= top if total > 0 else -top
        rows[at + 1] = total
        rows[at + 3], rows[at + 4] = min(rows[at + 3], value), max(rows[at + 4], value)
    else:
        rows[at + (5 + value - top if value >= top else 8)] += 1


def tally_keys(
    places: cython.int[::1],
    picked: cython.longlong[::1],
    count: cython.Py_ssize_t,
    keys: cython.uint[::1],
    top: cython.longlong,
    rows: cython.longlong[::1],
) -> None:
    """Count each call in its key's row."""
    k: cython.Py_ssize_t
    for k in range(count):
        _count(rows, 9 * cython.cast(cython.Py_ssize_t, keys[places[k]]), picked[k], top)


def tally_spans(
    places: cython.int[::1],
    picked: cython.longlong[::1],
    count: cython.Py_ssize_t,
    offset: cython.Py_ssize_t,
    shift: cython.int,
    top: cython.longlong,
    rows: cython.longlong[::1],
) -> None:
    """Count each call in the row of its span of `2 ** shift` events. The batch is at `offset`."""
    k: cython.Py_ssize_t
    for k in range(count):
        _count(rows, 9 * ((offset + places[k]) >> shift), picked[k], top)


def tally_sizes(
    picked: cython.longlong[::1],
    count: cython.Py_ssize_t,
    bits: cython.int,
    top: cython.longlong,
    buckets: cython.longlong[::1],
) -> None:
    """Count the finite values by sign and by their `bits` leading binary digits.

    The magnitude `digits << dropped` is counted at `2 * ((dropped << bits) + digits)`, plus 1 if
    the value is negative.
    """
    k: cython.Py_ssize_t
    size: cython.longlong
    dropped: cython.Py_ssize_t = 0
    low: cython.longlong = 0
    high: cython.longlong = 0
    for k in range(count):
        size = picked[k] if picked[k] >= 0 else -picked[k]
        if not low <= size < high:  # Neighbours tend to have as many digits.
            if size >= top:
                continue
            low, high, dropped = 0, 1 << bits, 0
            while size >= high:
                low, high, dropped = high, 2 * high, dropped + 1
        buckets[2 * ((dropped << bits) + (size >> dropped)) + (picked[k] < 0)] += 1


def find_extremes(
    picked: cython.longlong[::1],
    count: cython.Py_ssize_t,
    sign: cython.longlong,
    top: cython.longlong,
    ranking: cython.int[::1],
) -> cython.Py_ssize_t:
    """Rank the calls with the greatest `sign * value`, the earlier first. Returns how many."""
    room: cython.Py_ssize_t = len(ranking)
    held: cython.Py_ssize_t = 0
    k: cython.Py_ssize_t
    at: cython.Py_ssize_t
    # The last values set a bar, or else every value of a rising series would enter the ranking.
    bar: cython.longlong = top if count >= room else -top
    for k in range(max(count - room, 0), count):
        bar = min(bar, sign * picked[k] if picked[k] < top else -top)
    for k in range(count):
        if sign * picked[k] < bar or picked[k] >= top:
            continue
        held = min(held + 1, room)
        at = held - 1
        while at and sign * picked[ranking[at - 1]] < sign * picked[k]:
            ranking[at] = ranking[at - 1]
            at -= 1
        ranking[at] = k
        if held == room:
            bar = max(bar, sign * picked[ranking[room - 1]] + 1)
    return held


def find_equal(
    picked: cython.longlong[::1],
    count: cython.Py_ssize_t,
    cell: cython.longlong,
    found: cython.int[::1],
) -> cython.Py_ssize_t:
    """List the first calls that hold the cell, as many as `found` takes. Returns how many."""
    k: cython.Py_ssize_t
    held: cython.Py_ssize_t = 0
    for k in range(count):
        if picked[k] == cell:
            found[held] = k
            held += 1
            if held == len(found):
                break
    return held
