"""Layers written out as automata: a spec without children, and the language that a spec accepts."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from binwa._analysis.counting import calls_backward
from binwa._analysis.layer import EMITS, Layer
from binwa._analysis.lives import Lives
from binwa._analysis.prepay import prepaid
from binwa._analysis.runs import accepted_runs, runs_over
from binwa._analysis.skeleton import skeleton
from binwa._analysis.steps import Step
from binwa._kernels.graph import where
from binwa._lowering.effort import Effort
from binwa._lowering.lower import lower
from binwa._model.automata import Parent, System
from binwa._model.budget import Budget
from binwa._model.errors import InputError
from binwa._model.spec import Spec


def flattened(spec: Spec, budget: Budget) -> Spec:
    """An automaton that guesses each child's value, emits it at the call, and checks the guess."""
    effort = Effort(budget)
    lowered = lower(spec, "best", effort)
    runs = runs_over(skeleton(spec, None, effort), lowered, spec.parent.finite)
    if lowered.loses_runs or not Lives(runs, lowered, recurring=False).has_bounded_values:
        raise InputError(
            "the spec cannot be flattened, since a child can return infinitely many values",
            hint="min, max and bounded sums such as sum[0,100] can always be flattened",
        )
    for level in count():
        paid = prepaid(runs, lowered, (4**level, 4**level))
        is_open = any(step.states for step in paid.labels_on(paid.useful))
        if not is_open and not calls_backward(paid, paid.useful):
            break
    accepting, edges = _with_marks_on_states(paid, paid.required & ~EMITS)
    parent = Parent(
        spec.parent.function,
        initial=_initial(paid),
        accepting=accepting,
        transitions=[
            (
                source,
                spec.alphabet[step.letter],
                target,
                [v.weight * lowered.unit for v in step.values],
            )
            for source, step, target in edges
        ],
        finite=spec.parent.finite,
        resolve=spec.parent.resolve,
    )
    return Spec(parent, alphabet=spec._alphabet, system=spec.system)


def language(spec: Spec, budget: Budget) -> System:
    """A generalised Büchi automaton for the words that the spec accepts."""
    runs = accepted_runs(spec, skeleton(spec, None, Effort(budget)))
    accepting, edges = _with_marks_on_states(runs, runs.required)
    transitions = [(source, spec.alphabet[step.letter], target) for source, step, target in edges]
    return System(initial=_initial(runs), accepting=accepting, transitions=transitions)


def _initial(layer: Layer[Any]) -> list[str]:
    useful = [n for n in layer.starts if any(layer.useful[e] for e in layer.graph.out(n))]
    return [f"q{node}" for node in useful] or ["q0"]


def _with_marks_on_states(
    layer: Layer[Step], required: int
) -> tuple[list[list[str]], list[tuple[str, Step, str]]]:
    """The accepting sets and useful edges, once each state knows the marks of the edge into it."""
    bits = [1 << position for position in range(required.bit_length()) if required >> position & 1]
    steps = layer.labels_on(layer.useful)
    bits = [bit for bit in bits if not all(step.marks & bit for step in steps)]

    def remember(_: int, step: Step) -> Iterator[tuple[int, Step]]:
        yield step.marks & sum(bits), step

    split = layer.product(remember, [0], alive=layer.useful)
    graph = split.graph
    edges = [
        (f"q{source}", split.label(edge), f"q{graph.target[edge]}")
        for edge, source in enumerate(graph.sources())
    ]
    marked = (split.ends_of(split.mask(lambda step: step.marks & bit)) for bit in bits)  # noqa: B023
    return [[f"q{node}" for node in where(nodes)] for nodes in marked], edges
