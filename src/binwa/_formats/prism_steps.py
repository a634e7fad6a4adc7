"""The system in a model that Storm has built, without Storm's loops on deadlocked states."""

from array import array
from collections.abc import Iterator
from typing import Any

from binwa._model.automata import System
from binwa._model.formula_syntax import valuation_label
from binwa._model.spec import changed
from binwa._model.table import Table

UNLABELLED = "tau"
"""The action of a command that has none."""


def system_of(program: Any, model: Any, observe: str) -> System:
    """The steps of positive probability, labelled by actions, state labels or both."""
    declared = [] if observe == "actions" else [label.name for label in program.labels]
    steps = _steps(model, _actions(model), declared, observe)
    system = System._numbered(_table(steps, _state_names(model)), model.initial_states, [])
    if observe == "both":
        declared += sorted(_declared_actions(program))
    return changed(system, _propositions=tuple(declared))


def _declared_actions(program: Any) -> set[str]:
    commands = (command for module in program.modules for command in module.commands)
    return {command.action_name or UNLABELLED for command in commands}


def _actions(model: Any) -> list[str]:
    """The action of each choice."""
    actions = [UNLABELLED] * model.nr_choices
    for action in model.choice_labeling.get_labels():
        for choice in model.choice_labeling.get_choices(action):
            actions[choice] = action
    return actions


def _steps(
    model: Any, actions: list[str], declared: list[str], observe: str
) -> Iterator[tuple[int, str, int]]:
    """Each source, label and target once."""
    holding: list[tuple[str, ...]] = [()] * model.nr_states
    for name in declared:
        for state in model.labeling.get_states(name):
            holding[state] += (name,)
    stuck = set(model.labeling.get_states("deadlock"))
    first, row = model.nondeterministic_choice_indices, model.transition_matrix.get_row
    labels: dict[tuple[tuple[str, ...], str], str] = {}
    for state, true in enumerate(holding):
        steps: dict[tuple[int, str, int], None] = {}
        for choice in () if state in stuck else range(first[state], first[state + 1]):
            key = true, actions[choice]
            label = labels.get(key) or labels.setdefault(key, _label(*key, observe))
            for entry in row(choice):
                steps[state, label, entry.column] = None
        yield from steps


def _label(true: tuple[str, ...], action: str, observe: str) -> str:
    if observe == "actions":
        return action
    return valuation_label({*true, action} if observe == "both" else true)


def _table(steps: Iterator[tuple[int, str, int]], names: tuple[str, ...]) -> Table[None]:
    sources, reads, targets = array("i"), array("i"), array("i")
    numbers: dict[str, int] = {}
    for source, label, target in steps:
        sources.append(source)
        reads.append(numbers.setdefault(label, len(numbers)))
        targets.append(target)
    nothing = array("i", [0]) * len(sources)
    return Table(names, tuple(numbers), (None,), sources, reads, targets, nothing)


def _state_names(model: Any) -> tuple[str, ...]:
    """Each state as the values of its variables, such as `full=true,n=2`."""
    values = model.state_valuations
    columns = []
    for variable in sorted(values.get_all_variables(), key=lambda variable: variable.name):
        if not variable.name.startswith("_OutOfBounds"):
            column = values.get_values_states(variable)
            texts = {value: f"{variable.name}={str(value).lower()}" for value in set(column)}
            columns.append(map(texts.__getitem__, column))
    return tuple(map(",".join, zip(*columns, strict=True))) or ("start",)
