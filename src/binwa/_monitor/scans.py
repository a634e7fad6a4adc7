"""The values of one machine from every event of a tape.

A one-way child takes one compiled pass against its direction, and a two-way child one pass each
way. What the kernels cannot hold is left to `fallback`.
"""

import math
from array import array
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from binwa._kernels import scan, scan_bounded, scan_twoway
from binwa._model.functions import RULES
from binwa._monitor.gaps import Timing
from binwa._monitor.joins import Amount, Bounded, Plain, lean
from binwa._monitor.machines import DONE, Machine
from binwa._monitor.numbers import Numbers
from binwa._monitor.tape import Batch, Column, Tape

Scanned: TypeAlias = Iterator[tuple[Batch, Column]]
"""Each batch with a cell per event, in no fixed order. The column may be longer, and is reused."""

_JOINS = {"sum": 0, "min": 1, "max": 2, "clamp": 3}
_MOST_CELLS = 1 << 25
_MOST_TWOWAY_STATES = 200
_RECORD_CELLS = 1 << 20


def is_compilable(machine: Machine, keys: int) -> bool:
    """Whether a kernel has the machine's join, and its tables are of a reasonable size."""
    size, join = len(machine.graph), machine.join
    if size > 1 and 4 * size * _fan(machine) * machine.edge > _MOST_CELLS:
        return False
    if machine.direction == "twoway":
        fits = size <= _MOST_TWOWAY_STATES and (size <= 8 or keys * size * size <= _MOST_CELLS)
        return fits and isinstance(join, Plain)
    known = _has_vectors(machine) or (isinstance(join, Bounded) and machine.is_deterministic)
    return known and (size <= 64 or keys * size <= _MOST_CELLS)


def denominator(machine: Machine, timing: Timing) -> int:
    """A common denominator of every weight that the machine can meet."""
    amounts = [*_bounds_of(machine)]
    for move in machine.all_moves:
        amounts += [move.weight, move.before * timing.unit, move.after * timing.unit]
    return math.lcm(*(Fraction(amount).denominator for amount in amounts))


def bound(machine: Machine, events: int, timing: Timing) -> Fraction:
    """No finite value is larger in size: a best run need not repeat a state at a position."""
    weight = greatest_size(move.weight for move in machine.all_moves)
    factor = greatest_size(move.before + move.after for move in machine.all_moves)
    visits = len(machine.graph) + 1 if machine.direction == "twoway" else 1
    run = weight * (events + 1) + 2 * factor * (timing.span + timing.unit)
    return visits * run + greatest_size(_bounds_of(machine))


def greatest_size(amounts: Iterable[Amount]) -> Fraction:
    return max((abs(Fraction(amount)) for amount in set(amounts)), default=Fraction(0))


def scanned(machine: Machine, tape: Tape, numbers: Numbers, timing: Timing) -> Scanned:
    """The cells of a compilable machine."""
    table = _table(machine, numbers, timing)
    values = numbers.column([0], max(batch.size for batch in tape.batches))
    run = _one_way if _has_vectors(machine) else _bounded
    run = _two_way if machine.direction == "twoway" else run
    return run(machine, tape, numbers, table, values)


def _one_way(
    machine: Machine, tape: Tape, numbers: Numbers, table: Column, values: Column
) -> Scanned:
    size, name, top = len(machine.graph), _join_name(machine), numbers.top
    backwards = machine.direction == "forward"
    low, high = (numbers.cell(level) for level in _bounds_of(machine))
    if backwards:
        start = _beyond_end(machine, numbers)
    else:
        start = _before_start(machine, numbers, width=1)
        start = [min(max(c, low), high) if name == "clamp" and c < top else c for c in start]
    empty = {"min": top - 1, "max": -top}.get(name, 0)
    vectors = numbers.column([*start, empty, top + 2], tape.key_count)
    fixed = table, _fan(machine), _JOINS[name], low, high, top, vectors, numbers.column([0], size)
    for batch in reversed(tape.batches) if backwards else tape.batches:
        numbers.kernel(scan).scan_child(*_columns(batch, machine), backwards, *fixed, values)
        yield batch, values


def _bounded(
    machine: Machine, tape: Tape, numbers: Numbers, table: Column, values: Column
) -> Scanned:
    join, size, backwards = machine.join, len(machine.graph), machine.direction == "forward"
    assert isinstance(join, Bounded)
    prefix, rule = join.function.scope == "prefix", join.function.rule
    low, high = numbers.cell(join.low), numbers.cell(join.high)
    start = [number for end in range(size + 2) for number in (end, low, high, 0)]
    runs, fresh = numbers.column(start, tape.key_count), numbers.column([0], 4 * size)
    closing = numbers.column(_before_start(machine, numbers, width=1))
    fixed = table, prefix, RULES.index(rule), low, high, numbers.top, closing, runs, fresh, values
    cut_off = numbers.cell("pending" if backwards else "truncated")

    @lru_cache(1 << 16)
    def could_accept(state: int, *cells: int) -> bool:
        piece = join.within(*(lean(Fraction(cell, numbers.scale)) for cell in cells))
        memo = join.join(join.start, piece)
        return memo is not None and machine.could_accept(state, memo)

    for batch in reversed(tape.batches) if backwards else tape.batches:
        kernel, columns = numbers.kernel(scan_bounded), _columns(batch, machine)
        for i, state, least, most, shift in kernel.scan_bounded(*columns, backwards, *fixed):
            # Only `reject` drops runs, and in suffix order what the run then adds plays no part.
            run = (least, most, shift * prefix) if rule == "reject" else (low, high, 0)
            if could_accept(state, *run):
                values[i] = cut_off
        yield batch, values


def _two_way(
    machine: Machine, tape: Tape, numbers: Numbers, table: Column, values: Column
) -> Scanned:
    kernel, size = numbers.kernel(scan_twoway), len(machine.graph)
    join, top = _JOINS[_join_name(machine)], numbers.top
    crossings = numbers.column(_before_start(machine, numbers, size + 1), tape.key_count)
    work = numbers.column([0], size * (2 * size + 1))
    one_table = 2 * (size + 1) ** 2
    record = numbers.column([0], one_table + min(_RECORD_CELLS, len(values) * one_table))
    fixed = table, size, _fan(machine), join, top, crossings, work, record
    pieces: list[list[tuple[int, object]]] = []
    for batch in tape.batches:
        columns, stop = _columns(batch, machine), 0
        pieces.append([])
        while stop < batch.size:
            stop, used = kernel.eliminate(*columns, stop, *fixed)
            pieces[-1].append((stop, tape.store.keep(record[:used])))
    vectors = numbers.column(_beyond_end(machine, numbers), tape.key_count)
    fresh = numbers.column([0], size)
    for batch in reversed(tape.batches):
        keys = batch["keys"]
        for stop, kept in reversed(pieces.pop()):
            kernel.substitute(keys, stop, tape.store.fetch(kept), join, top, vectors, fresh, values)
        yield batch, values


def _columns(batch: Batch, machine: Machine) -> tuple[Column, ...]:
    before = batch["before"] if machine.uses_before else array("q")
    after = batch["after"] if machine.uses_after else array("q")
    return batch["letters"], batch["keys"], before, after


def _table(machine: Machine, numbers: Numbers, timing: Timing) -> Column:
    """The moves as `_kernels.scan` lays them out."""
    size, fan = len(machine.graph), _fan(machine)
    table = numbers.column([size + 1, 0, 0, 0], machine.edge * size * fan)
    for letter in range(machine.edge):
        for state, moves in machine.moves[letter].items():
            for at, move in enumerate(moves, (letter * size + state) * fan):
                turn = size + 2 if move.left and machine.direction == "twoway" else 0
                amounts = move.weight, move.before * timing.unit, move.after * timing.unit
                target = size if move.target == DONE else turn + move.target
                table[4 * at : 4 * at + 4] = numbers.column([target, *map(numbers.cell, amounts)])
    return table


def _before_start(machine: Machine, numbers: Numbers, width: int) -> list[int]:
    """The crossing table of `^`, or just its last column. What could read on is truncated."""
    cells = [numbers.cell("rejected")] * (len(machine.graph) * width)
    for state in machine.reading:
        cells[state * width + width - 1] = numbers.cell("truncated")
    for state, moves in machine.moves[machine.edge].items():
        for move in moves:
            at = state * width + (width - 1 if move.target == DONE else move.target)
            cells[at] = min(cells[at], numbers.cell(move.weight))
    return cells


def _beyond_end(machine: Machine, numbers: Numbers) -> list[int]:
    states = range(len(machine.graph))
    return [numbers.cell("pending" if s in machine.reading else "rejected") for s in states]


def _fan(machine: Machine) -> int:
    rows = (moves for by_state in machine.moves[:-1] for moves in by_state.values())
    return max(map(len, rows), default=1)


def _has_vectors(machine: Machine) -> bool:
    """Whether the least value from each state is all that a scan needs to know."""
    join = machine.join
    if isinstance(join, Bounded):
        return (join.function.scope, join.function.rule) == ("suffix", "clamp")
    return isinstance(join, Plain)


def _join_name(machine: Machine) -> str:
    return machine.join.name if isinstance(machine.join, Plain) else "clamp"


def _bounds_of(machine: Machine) -> tuple[Amount, Amount]:
    join = machine.join
    return (join.low, join.high) if isinstance(join, Bounded) else (0, 0)
