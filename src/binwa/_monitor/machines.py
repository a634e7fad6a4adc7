"""A child as the monitor runs it: from one start state, with acceptance as a move, minimising.

Three simplifications keep every value. A transition into an accepting state is doubled by a move to
`DONE`. States that cannot accept are cut, so a run that is still alive could still accept. Under
`resolve max` the weights are negated. A bounded sum or a fold may also move its memory into the
state and pay on the last move, which makes it a plain sum that the compiled scans can run.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from binwa._evaluation.memory import in_reading_order, is_sum, summand
from binwa._model.automata import Child
from binwa._model.errors import InputError
from binwa._model.functions import BoundedSum, Fold
from binwa._model.labels import Step
from binwa._model.names import quote
from binwa._model.table import EDGE
from binwa._model.values import INF, exact
from binwa._monitor.joins import Amount, Join, Memo, Plain, join_of, lean
from binwa._monitor.plan import Plan, Slot

DONE = -1
MOST_COMPILED_STATES = 1_000
"""Beyond this, memory in the state costs more than memos do."""
MOST_SEARCHED = 20_000


class Move(NamedTuple):
    """Its weight is `weight`, plus `before` and `after` times the gaps on those sides."""

    letter: int
    target: int
    left: bool
    weight: Amount
    before: Amount = 0
    after: Amount = 0

    def weight_at(self, before: Amount, after: Amount) -> Amount:
        if self.before:
            return self.before * before
        return self.after * after if self.after else self.weight


Graph: TypeAlias = list[list[Move]]
"""The moves from each state. A call starts in state 0."""


class Machine:
    """A child's graph and its value function. The letter `edge` is `^`."""

    def __init__(self, graph: Graph, join: Join, direction: str, edge: int) -> None:
        self.graph, self.join, self.direction, self.edge = graph, join, direction, edge
        self.looks_back = direction != "forward"
        self.adds = isinstance(join, Plain) and join.name == "sum"
        self.all_moves = [move for moves in graph for move in moves]
        self.is_deterministic = _is_deterministic(graph)
        self.uses_before = any(move.before for move in self.all_moves)
        self.uses_after = any(move.after for move in self.all_moves)
        self.reading = {s for s, moves in enumerate(graph) if any(m.letter != edge for m in moves)}
        """The states from which a child could accept if the log went on."""
        self.moves: list[dict[int, list[Move]]] = [{} for _ in range(edge + 1)]
        """By letter, then by state."""
        self.waiting: list[set[int]] = [set() for _ in range(edge + 1)]
        """By letter: the states with a move whose weight depends on the next event."""
        for state, moves in enumerate(graph):
            for move in moves:
                self.moves[move.letter].setdefault(state, []).append(move)
                if move.after:
                    self.waiting[move.letter].add(state)
        self._completable = lru_cache(MOST_SEARCHED)(self._search_completion)

    def mirrored(self) -> "Machine":
        """A forward machine as the backward one that does the same on the reversed log."""
        graph = [
            [m._replace(left=m.target != DONE, before=m.after, after=m.before) for m in moves]
            for moves in self.graph
        ]
        return Machine(graph, self.join, "backward", self.edge)

    def might_beat(self, memo: Memo, best: Amount) -> bool:
        """False only if no run that begins with this memo can end below `best`."""
        return not self.join.is_ordered or self.join.join(memo, self._floor) < best

    @cached_property
    def _floor(self) -> Amount:
        """A lower bound on the value of the rest of a run."""
        if any(move.before < 0 or move.after < 0 for move in self.all_moves):
            return -INF
        if not self.adds:
            return min(move.weight for move in self.all_moves)
        if any(move.weight < 0 for move in self.all_moves if move.target != DONE):
            return -INF
        return min(move.weight for move in self.all_moves if move.target == DONE)

    def could_accept(self, state: int, memo: Memo) -> bool:
        """Whether some events beyond the log's end would let this run accept."""
        return state in self.reading and (self.join.is_ordered or self._completable(state, memo))

    def _search_completion(self, state: int, memo: Memo) -> bool:
        """A weight that is a time could be anything, and a huge search is given the benefit too."""
        join, queue, seen = self.join, [(state, memo)], set()
        for index, (source, earlier) in enumerate(queue):
            for move in self.graph[source]:
                if move.letter == self.edge and not index:
                    continue
                if move.before or move.after or len(queue) > MOST_SEARCHED:
                    return True
                step = join.of(move.weight)
                if step is None or (whole := join.join(earlier, step)) is None:
                    continue
                if move.target == DONE:
                    whole = join.join(whole, join.end)
                    if whole is not None and join.value(whole) is not None:
                        return True
                elif (move.target, whole) not in seen:
                    seen.add((move.target, whole))
                    queue.append((move.target, whole))
        return False


def machine_of(plan: Plan, slot: Slot, timed: bool, compiling: bool) -> Machine:
    """The slot's machine. If `compiling`, in a form that the scans can run where there is one."""
    child, edge = slot.child, len(plan.spec.alphabet)
    if child is None:
        graph = [
            [Move(letter, DONE, False, lean(plan.sign * slot.number)) for letter in range(edge)]
        ]
        return Machine(graph, Plain("sum"), "forward", edge)
    graph, function = _graph(plan, child, slot.starts, timed), child.function
    moves = [move for moves in graph for move in moves]
    if isinstance(function, BoundedSum) and child.direction != "twoway":
        function = _as_suffix_clamp(function, moves)
        is_suffix_clamp = function.scope == "suffix" and function.rule == "clamp"
        if is_suffix_clamp or (function.scope != "infix" and _is_deterministic(graph)):
            compiling = False  # The scans need no memory in the state for these.
    wants_states = isinstance(function, Fold) or (compiling and isinstance(function, BoundedSum))
    if wants_states and not any(move.before or move.after for move in moves):
        most = MOST_SEARCHED if isinstance(function, Fold) else MOST_COMPILED_STATES
        if product := _with_memory(graph, in_reading_order(function), plan.sign, most):
            return Machine(product, Plain("sum"), child.direction, edge)
    if isinstance(function, Fold) and child.direction == "twoway":
        raise InputError(
            f"the two-way child {quote(child.name)} cannot be monitored: its fold reads times, "
            f"or needs more than {MOST_SEARCHED:,} states"
        )
    return Machine(graph, join_of(function, plan.sign), child.direction, edge)


def _graph(plan: Plan, child: Child, starts: tuple[int, ...], timed: bool) -> Graph:
    table, index = child._table, plan.spec._alphabet.index
    leaving: dict[Hashable, list[tuple[Hashable, Move]]] = {}
    for source, letter, target, label in table.rows():
        name, step = table.letters[letter], table.labels[label]
        left = child.direction == "backward" or step.move == "left"
        amounts = _amounts(child, step, plan.sign, timed)
        if name is EDGE:
            move = Move(len(index), DONE, False, amounts[0])
        else:
            move = Move(index[str(name)], DONE, False, *amounts)
        if target in child._accepting[0]:
            leaving.setdefault(source, []).append((None, move))
        if not (name is EDGE and left):
            leaving.setdefault(source, []).append((target, move._replace(left=left)))
    leaving["starts"] = [each for start in starts for each in leaving.get(start, ())]
    graph = _explore(starts[0] if len(starts) == 1 else "starts", lambda s: leaving.get(s, ()), INF)
    assert graph is not None
    return graph


def _amounts(child: Child, step: Step, sign: int, timed: bool) -> tuple[Amount, Amount, Amount]:
    """The fixed weight, and the factors of the two gaps. Gaps are never negative."""
    weight = summand(child.function, step.weight) if is_sum(child.function) else step.weight
    amount = lean(sign * weight)
    if step.dt is None or not timed:
        return amount, 0, 0
    goes_left = child.direction == "backward" or step.move == "left"
    if step.dt == "dt.before" or (step.dt == "dt" and goes_left):
        return 0, amount, 0
    return 0, 0, amount


def _is_deterministic(graph: Graph) -> bool:
    return all(len({move.letter for move in moves}) == len(moves) for moves in graph)


def _as_suffix_clamp(function: BoundedSum, moves: list[Move]) -> BoundedSum:
    """With weights of one sign, `stick` and `clamp` just cut the whole sum, in either order."""
    amounts = [amount for move in moves for amount in (move.weight, move.before, move.after)]
    if function.rule == "reject" or min(amounts, default=0) < 0 < max(amounts, default=0):
        return function
    return BoundedSum(function.low, function.high, "suffix", "clamp")


def _with_memory(graph: Graph, fold: Fold, sign: int, most: int) -> Graph | None:
    def leaving(node: tuple[int, Hashable]) -> Iterable[tuple[Hashable, Move]]:
        for move in graph[node[0]]:
            assert not isinstance(move.weight, float)
            memory = fold.step(node[1], exact(sign * move.weight))
            if memory is not None and move.target != DONE:
                yield (move.target, memory), move._replace(weight=0)
            elif memory is not None and (result := fold.result(memory)) is not None:
                yield None, move._replace(weight=sign * lean(exact(result)))

    return _explore((0, fold.initial), leaving, most)


def _explore(
    start: Hashable, leaving: Callable[..., Iterable[tuple[Hashable, Move]]], most: float
) -> Graph | None:
    """The nodes between `start` and None, which is `DONE`. None if more than `most` are reached."""
    nodes, seen = [start], {start, None}
    moves: dict[Hashable, list[tuple[Hashable, Move]]] = {}
    sources: dict[Hashable, list[Hashable]] = {}
    for node in nodes:
        moves[node] = list(dict.fromkeys(leaving(node)))
        for target, _ in moves[node]:
            sources.setdefault(target, []).append(node)
            if target not in seen:
                seen.add(target)
                nodes.append(target)
        if len(nodes) > most:
            return None
    useful: set[Hashable] = set()
    stack: list[Hashable] = [None]
    while stack:
        found = set(sources.get(stack.pop(), ())) - useful
        useful |= found
        stack += found
    kept = [node for node in nodes if node in useful] or [start]
    numbers: dict[Hashable, int] = {None: DONE} | {node: i for i, node in enumerate(kept)}
    return [
        [
            move._replace(target=numbers[target])
            for target, move in moves[node]
            if target is None or target in useful
        ]
        for node in kept
    ]
