"""The values of a machine that no kernel takes, by the online engine's walk over a tape.

These are the bounded sums and folds whose memory does not fit in the state: it depends on times, or
is too large. A forward bounded sum is walked from the log's end, where overlapping calls cost
nothing. A fold cannot be, since it only takes its weights in order.
"""

from collections.abc import Callable, Iterator

from binwa._model.budget import Budget
from binwa._monitor.gaps import Timing
from binwa._monitor.joins import Amount, Replay, lean
from binwa._monitor.machines import Machine
from binwa._monitor.tape import Tape
from binwa._monitor.walk import Result, Walk


def walked(
    machine: Machine, tape: Tape, timing: Timing, calling: set[int], tell: Callable[[int], None]
) -> list[Amount | str]:
    """The result from each event that has a `calling` letter."""
    backwards = machine.direction == "forward" and not isinstance(machine.join, Replay)
    machine = machine.mirrored() if backwards else machine
    results: list[Amount | str] = ["rejected"] * tape.events
    walks: dict[int, Walk] = {}
    unit, budget = lean(timing.unit), Budget()

    def note(ended: list[Result]) -> None:
        for position, result in ended:
            results[position] = "pending" if backwards and result == "truncated" else result

    for done, (position, letter, key, gap) in enumerate(_events(tape, backwards)):
        if key not in walks:
            walks[key] = Walk(machine)
        note(walks[key].read(letter, gap and gap * unit, position if letter in calling else None))
        if not done & 4095:
            budget.check()
            tell(done)
    for walk in walks.values():
        note(walk.close())
    return results


def _events(tape: Tape, backwards: bool) -> Iterator[tuple[int, int, int, int]]:
    """Each event's position, letter and key, and its gap to the one met before."""
    order = -1 if backwards else 1
    for batch in tape.batches[::order]:
        positions = range(batch.start, batch.start + batch.size)
        gaps = batch.get("after" if backwards else "before") or [0] * batch.size
        columns = positions, batch["letters"], batch["keys"], gaps
        yield from zip(*(column[::order] for column in columns), strict=True)
