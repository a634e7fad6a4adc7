"""What a two-way child can do on one side of a position.

A *side* tells, for each state in which the child crosses over to it, the least cost of coming back
in each state, and of stopping. A run from a position is a sequence of such trips. So a letter and
the side beyond it make the next side, and a letter between two sides gives the values of its calls.
"""

from binwa._evaluation.machines import Row
from binwa._evaluation.numbers import BOTTOM, Num
from binwa._evaluation.sweep import State
from binwa._model.budget import Budget

STOP = -1
_MANY = 64


def trips(rows: list[Row], sides: dict[int, State], budget: Budget) -> State:
    """The least cost from each state at a position to `STOP`, or to each state on an open side.

    `sides` holds those that are known, by heading.
    """
    ends: dict[int, State] = {row[0]: {} for row in rows}
    loops = []
    beyond: dict[tuple[int, int], list[tuple[int, Num]]] = {}
    for heading, side in sides.items():
        for (start, end), more in side.items():
            beyond.setdefault((heading, start), []).append((end, more))
    for source, target, cost, heading, last in rows:
        found = [] if last is None else [(STOP, last)]
        if heading not in sides:
            found.append((target, cost))
        for end, more in beyond.get((heading, target), ()):
            if end == STOP:
                found.append((STOP, cost + more))
            elif end in ends:
                loops.append((source, end, cost + more))
        for end, total in found:
            if end not in ends[source] or total < ends[source][end]:
                ends[source][end] = total
    _close(ends, loops, budget)
    return {(source, end): cost for source, best in ends.items() for end, cost in best.items()}


def _close(ends: dict[int, State], loops: list[tuple[int, int, Num]], budget: Budget) -> None:
    """Add the runs that first come back to the position, by Bellman and Ford's algorithm."""
    passes, changed = 0, bool(loops)
    while changed:
        budget.check()
        passes, changed = passes + 1, False
        for source, back, cost in loops:
            best = ends[source]
            if len(best) > _MANY:
                budget.check()
            for end, more in list(ends[back].items()):
                if end not in best or cost + more < best[end]:
                    best[end] = BOTTOM if passes > len(ends) else cost + more
                    changed = True
