"""The reachable part of a state space that a function describes, found breadth first."""

from array import array
from collections.abc import Callable, Iterable
from typing import Any

from binwa._model.budget import Budget
from binwa._model.errors import InputError, LimitError
from binwa._model.table import State, Table

_POLL_EVERY = 1 << 12


def explore(
    initial: Iterable[State], successors: Callable[[Any], Iterable[Any]], max_states: int
) -> Table[None]:
    """Number the states in the order in which they are found, the initial ones first."""
    states = _distinct(initial)
    numbers = {state: i for i, state in enumerate(states)}
    letters: dict[str, int] = {}
    sources, reads, targets = array("i"), array("i"), array("i")
    budget, poll = Budget(), _POLL_EVERY
    for source, state in enumerate(states):
        for move in _moves(successors, state):
            try:
                letter, after = move
                target = numbers.get(after)
                read = letters.get(letter)
            except (TypeError, ValueError):
                raise _bad_move(state, move) from None
            if read is None:
                if not isinstance(letter, str) or isinstance(move, str):
                    raise _bad_move(state, move)
                read = letters[letter] = len(letters)
            if target is None:
                target = numbers[after] = len(states)
                states.append(after)
                if target >= max_states:
                    raise LimitError(
                        f"the system has more than {max_states:,} states: "
                        "bound what grows in them, or raise max_states"
                    )
            sources.append(source)
            reads.append(read)
            targets.append(target)
            poll -= 1
            if not poll:
                poll = _POLL_EVERY
                budget.check()
    labels = array("i", [0]) * len(sources)
    return Table(tuple(states), tuple(letters), (None,), sources, reads, targets, labels)


def _distinct(states: Iterable[State]) -> list[State]:
    try:
        return list(dict.fromkeys(states))
    except TypeError as error:
        raise InputError(f"an initial state is not hashable: {error}") from None


def _moves(successors: Callable[[Any], Iterable[Any]], state: State) -> Iterable[Any]:
    moves = successors(state)
    if isinstance(moves, dict):
        return moves.items()
    try:
        return iter(moves)
    except TypeError:
        raise _bad_move(state, moves) from None


def _bad_move(state: State, move: object) -> InputError:
    return InputError(
        f"the successors of {state!r:.200} must be pairs (letter, state), not {move!r:.200}",
        hint="a letter is a string, and a state is hashable: a tuple, say, and not a list",
    )
