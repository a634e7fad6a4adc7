"""Behaviours that the spec rejects, one for each cause.

A deterministic parent has one run, so a rejected word is found by looking for a failure: a set that
the parent misses, or one call that fails. A parent with choices needs a language inclusion.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from binwa._analysis.inclusion import missed_word
from binwa._analysis.layer import EMITS, FIRST_SET, PARENT_READS, Label, Layer
from binwa._analysis.routes import lasso
from binwa._analysis.runs import first_guard, next_guard, runs_over, ways_to_begin
from binwa._analysis.skeleton import Arc, behaviours, skeleton
from binwa._evaluation import evaluate
from binwa._kernels.graph import Mask
from binwa._lowering.determinism import parent_is_deterministic, silence_is_a_choice
from binwa._lowering.effort import TooLarge
from binwa._lowering.halves import DONE
from binwa._lowering.lower import Lowered, lower
from binwa._model.answers import Cause, Rejection
from binwa._model.automata import System
from binwa._model.errors import InternalError, LimitError
from binwa._model.spec import Spec


class _Watch(NamedTuple):
    """The guard until a call is picked, and then the states that the call may be in."""

    guard: frozenset[int] | None
    states: frozenset[int] = frozenset()


class _Fate(NamedTuple):
    marks: int
    cause: Cause | None


def rejections(spec: Spec, system: System, base: Layer[Arc]) -> Iterator[Rejection]:
    """`base` is the skeleton with that system.

    Raises `TooLarge` if the effort does not suffice.
    """
    base.effort.budget.stage = "looking for rejected behaviours"
    lowered = lower(spec, "language", base.effort)
    is_deterministic = parent_is_deterministic(spec)
    if is_deterministic:
        yield from _of_children(base, lowered)
        yield from _of_parent(spec, base)
    else:
        yield from _by_inclusion(spec, system, base, lowered)
    yield from _quiet(spec, base, lowered, is_deterministic and not silence_is_a_choice(spec))


def _of_children(base: Layer[Arc], lowered: Lowered) -> Iterator[Rejection]:
    """Words that the parent accepts, on which one call never ends or gets stuck."""

    def picked(states: frozenset[int], arc: Arc) -> Iterator[tuple[_Watch, _Fate]]:
        if DONE not in states:
            yield _Watch(None, states), _Fate(arc.marks, "unfinished" if states else "child")

    def step(watch: _Watch, arc: Arc) -> Iterator[tuple[_Watch, _Fate]]:
        if watch.guard is None:
            rows = (lowered.ahead.moves[state].get(arc.letter, ()) for state in watch.states)
            yield from picked(frozenset(target for row in rows for target, _ in row), arc)
            return
        yield _Watch(next_guard(lowered, watch.guard, arc.letter)), _Fate(arc.marks, None)
        for entry in lowered.labels[arc.label]:
            ways = ways_to_begin(entry, arc.letter, watch.guard)
            yield from picked(frozenset(DONE if way is None else way.ahead for way in ways), arc)

    watched = _whole(base.product(step, [_Watch(first_guard(lowered))], alive=base.useful))
    for cause in ("unfinished", "child"):
        failing = watched.mask(lambda fate: fate.cause == cause)  # noqa: B023
        yield from _example(cause, watched, watched.required, failing)


def _of_parent(spec: Spec, base: Layer[Arc]) -> Iterator[Rejection]:
    own = [PARENT_READS, *(FIRST_SET << number for number in range(len(spec.parent._accepting)))]
    for mark in own:
        missing = base.mask(lambda arc: not arc.marks & mark)  # noqa: B023
        for rejection in _example("parent", base, base.required & ~sum(own), missing):
            yield rejection
            return


def _by_inclusion(
    spec: Spec, system: System, base: Layer[Arc], lowered: Lowered
) -> Iterator[Rejection]:
    """A word that the parent alone rejects, and one that is rejected because of a child."""
    effort = base.effort
    parent = skeleton(spec, None, effort)
    runs = _whole(runs_over(base, lowered, spec.parent.finite))
    word = missed_word(base, runs.requiring(runs.required & ~EMITS))
    if word is not None:
        answer = evaluate(spec, word, effort.budget)
        if answer.status == "bounds":
            raise LimitError(answer.reason)
        if not answer.rejections:
            raise InternalError(f"{word} should be rejected, but has a value")
        yield answer.rejections[0]
    if (word := missed_word(behaviours(spec, system, effort), parent)) is not None:
        yield Rejection("parent", word)


def _quiet(
    spec: Spec, base: Layer[Arc], lowered: Lowered, has_one_run: bool
) -> Iterator[Rejection]:
    """A word that would be accepted if it emitted more."""
    may_be_mute = [all(e.may_be_silent or not e.emits for e in label) for label in lowered.labels]
    mute = base.mask(lambda arc: arc.marks & PARENT_READS and may_be_mute[arc.label])
    if 1 not in base.cycles(base.required, mute):
        return
    runs = runs_over(base, lowered, spec.parent.finite)
    lenient = runs.requiring(runs.required & ~EMITS)
    if has_one_run:
        silent = runs.mask(lambda step: not step.marks & EMITS)
        if found := list(_example("quiet", lenient, lenient.required, silent)):
            yield from found
        else:
            _whole(runs)
    elif (word := missed_word(lenient, _whole(runs))) is not None:
        yield Rejection("quiet", word)


def _example(cause: Cause, layer: Layer[Any], required: int, alive: Mask) -> Iterator[Rejection]:
    if 1 in (cycles := layer.cycles(required, alive)):
        yield Rejection(cause, lasso(layer.requiring(required), cycles))


def _whole(layer: Layer[Label]) -> Layer[Label]:
    """A part of a layer cannot show that nothing is rejected."""
    if not layer.is_complete:
        raise TooLarge
    return layer
