"""Builds the `Trace` of a word: a run on its first rounds, with the steps of every call."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from binwa._evaluation.answers import evaluate
from binwa._evaluation.layout import Layout
from binwa._evaluation.product import Product
from binwa._evaluation.trace import Invocation, Trace
from binwa._evaluation.tracing.calls import Calls
from binwa._evaluation.tracing.chosen import Choice, Chooser, system_run
from binwa._evaluation.tracing.shown import Shown
from binwa._model.answers import Answer
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.functions import AVERAGES
from binwa._model.spec import Spec
from binwa._model.values import Value
from binwa._model.words import Word

_MOST_POSITIONS = 20_000
_MOST_ROUNDS = 48
_FEWEST_POSITIONS = 8


def build_trace(spec: Spec, word: Word, budget: Budget, system: System | None = None) -> Trace:
    answer, shown = evaluate(spec, word, budget), Shown(word)
    layout = Layout(shown.lasso, spec._alphabet.letter_of)
    product = Product(spec, layout, budget)
    chooser = Chooser(product, shown, answer.value if shown.most_rounds else None)
    horizon = min(
        shown.start(shown.most_rounds * 2 if shown.most_rounds else _MOST_ROUNDS) - 1,
        _MOST_POSITIONS,
    )
    run = chooser.run(horizon)
    calls = Calls(product, chooser, shown, len(run))
    failure = _failure(run, horizon)
    count = max(_rounds(spec, shown, answer, run, calls), shown.round_of(failure or 1) + 1)
    last = min(shown.start(count) - 1, horizon)
    run = run[: min(last, failure or last)]
    invocations = list(_aggregated(calls.invocations(run, last), spec.parent.function))
    rounds = tuple(
        shown.start(i) for i in range(shown.round_of(last) + 1) if shown.start(i) <= last
    )
    states = [run[0].source if run else spec.parent._initial[0], *(move.target for move in run)]
    moves = None if system is None else system_run(system, shown, last, budget)
    return Trace(
        word=word,
        answer=answer,
        function=spec.parent.function,
        letters=tuple(map(shown.letter, range(1, last + 1))),
        rounds=rounds,
        groups=shown.groups(last),
        parent_states=tuple(spec.parent.states[state] for state in states),
        system_states=tuple(system.states[state] for state in moves) if system and moves else None,
        invocations=tuple(invocations),
        decisive=_decisive(spec, answer, invocations, rounds, budget),
        failure=failure if failure is not None and failure <= last else None,
        notes=(*shown.notes, *_notes(spec, answer, chooser, calls, run, last)),
    )


def _failure(run: list[Choice], horizon: int) -> int | None:
    """The position of the first call that fails, or else where the parent has no move."""
    failing = (position for position, move in enumerate(run, 1) if any(move.fails))
    return next(failing, len(run) + 1 if len(run) < horizon else None)


def _rounds(spec: Spec, shown: Shown, answer: Answer, run: list[Choice], calls: Calls) -> int:
    """Enough rounds to show the run settle, and the value that decides."""
    if shown.most_rounds is not None:
        return shown.most_rounds
    rounds = max(3, -(-_FEWEST_POSITIONS // (shown.start(1) - shown.start(0))))
    moves = list(enumerate(run, 1))
    settled = next((position for position, move in moves if move.is_home), 1)
    rounds = max(rounds, shown.round_of(settled) + 2)
    if spec.parent.function not in AVERAGES:
        deciding = (p for p, move in moves if answer.value in calls.values(p, move))
        rounds = max(rounds, shown.round_of(next(deciding, 1)) + 1)
    return rounds


def _aggregated(invocations: Iterator[Invocation], function: str) -> Iterator[Invocation]:
    so_far: Value = Fraction(0)
    count = 0
    for call in invocations:
        if call.value is None or not call.counted:
            yield call
            continue
        count += 1
        if count == 1:
            so_far = call.value
        elif function not in AVERAGES:
            so_far = (min if function.endswith("inf") else max)(so_far, call.value)
        elif not isinstance(so_far, float):
            so_far = (
                call.value
                if isinstance(call.value, float)
                else so_far + (call.value - so_far) / count
            )
        yield replace(call, aggregate=so_far)


def _decisive(
    spec: Spec, answer: Answer, calls: list[Invocation], rounds: tuple[int, ...], budget: Budget
) -> int | None:
    """A cut decides an average only where the lim inf and the lim sup differ."""
    function = spec.parent.function
    if answer.status != "exact" or answer.witness is None or not rounds:
        return None
    counted = [(i, call) for i, call in enumerate(calls) if call.aggregate is not None]
    if function not in AVERAGES:
        first = rounds[0] if function.startswith("lim") else 0
        found = [i for i, call in counted if call.value == answer.value and call.position >= first]
        return found[-1 if first else 0] if found else None
    other = spec.override(parent=AVERAGES[function == AVERAGES[0]])
    if evaluate(other, answer.witness, budget).value == answer.value:
        return None
    late = {i: call.aggregate or 0 for i, call in counted if call.position >= rounds[-1]}
    return (min if function == "limavg" else max)(late, key=late.__getitem__, default=None)


def _notes(
    spec: Spec, answer: Answer, chooser: Chooser, calls: Calls, run: list[Choice], last: int
) -> Iterator[str]:
    if last == _MOST_POSITIONS:
        yield f"Only the first {last:,} positions are shown."
    if any(reader.is_spent for reader in calls.readers.values()):
        yield "The steps of the later calls are left out, as they are too many."
    if answer.status != "bounds" and chooser.accepts != (answer.status == "exact"):
        verdict = "accepted" if chooser.accepts else "rejected"
        yield f"Unlike the word itself, its shortened form is {verdict}."
    visited = {move.target for move in run if move.is_home}
    if chooser.accepts and any(visited.isdisjoint(states) for states in spec.parent._accepting):
        yield "The run visits the parent's accepting states later on."
