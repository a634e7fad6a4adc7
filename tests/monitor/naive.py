"""The meaning of a spec on a finite log, as literally as is bearable: one search for each call.

It shares nothing with the monitor but the step-by-step meaning of the value functions. A log is a
list of `Event`. Time is quadratic for one-way children, and worse for a parent with choices.
"""

from fractions import Fraction
from itertools import product
from math import inf
from typing import NamedTuple

from binwa import EDGE, Call
from binwa._evaluation.memory import in_reading_order, is_sum, summand


class Event(NamedTuple):
    letter: str
    key: str | None = None
    time: Fraction | None = None


class Outcome(NamedTuple):
    """One call. `result` is a value, or `pending`, `truncated` or `rejected`."""

    position: int
    key: str | None
    child: str | None
    result: object


class StuckError(Exception):
    """The parent cannot read the event at the position in `args[0]`."""


def calls(spec, log):
    """The calls of each key's best run, in order."""
    found, stuck = [], []
    for key in dict.fromkeys(event.key for event in log):
        positions = [i + 1 for i, event in enumerate(log) if event.key == key]
        try:
            run = _best_run(spec, [log[position - 1] for position in positions])
        except StuckError as error:
            stuck.append(positions[error.args[0]])
        else:
            found += [Outcome(positions[i], key, child, result) for i, child, result in run]
    if stuck:
        raise StuckError(min(stuck))
    return sorted(found, key=lambda outcome: outcome.position)


def value_of(spec, values):
    """The log's value."""
    if not values:
        return None
    if spec.parent.function in ("limavg", "limsupavg"):
        return sum(values) / len(values)
    return min(values) if spec.parent.function in ("inf", "liminf") else max(values)


def rank(spec, results):
    """How good a run with these results is: the least rank wins."""
    sign = 1 if spec.parent.resolve == "min" else -1
    values = [result for result in results if not isinstance(result, str)]
    value = sign * value_of(spec, values) if values else inf
    total = sum(sign * each for each in values if abs(each) != inf)
    return len(results) - len(values), value, results.count("rejected"), -len(values), total


def _best_run(spec, word):
    runs = {(state, ()): [] for state in spec.parent.initial}
    for i, event in enumerate(word):
        longer = {}
        for source, letter, target, label in spec.parent.transitions:
            before = [run for (state, _), run in runs.items() if state == source]
            if letter != event.letter or not before:
                continue
            for emitted in product(*(_options(spec, word, i, entry) for entry in label)):
                for run in before:
                    whole = run + [call for option in emitted for call in option]
                    longer[target, tuple(sorted(str(call[2]) for call in whole))] = whole
        if not longer:
            raise StuckError(i)
        runs = longer
    return min(runs.values(), key=lambda run: rank(spec, [call[2] for call in run]))


def _options(spec, word, i, entry):
    """What one entry of a label may add to a run: a list of no call or one."""
    if not isinstance(entry, Call):
        return [[(i, None, entry)] if spec.only is None else []]
    child = spec.children[entry.child]
    starts = child.initial if entry.state is None else [entry.state]
    result = child_result(child, starts, word, i, 1 if spec.parent.resolve == "min" else -1)
    is_shown = isinstance(result, str) or spec.only in (None, child.name)
    silence = [[]] if set(starts) & set(child.accepting[0]) else []
    return [[(i, child.name, result)] if is_shown else [], *silence]


def child_result(child, starts, word, start, sign):
    """The best of the runs from index `start` that end inside the word, or why there is none."""
    adds = is_sum(child.function)
    fold = in_reading_order(child.function)
    first = [(start, state, None if adds else fold.initial) for state in starts]
    nodes, edges = list(first), []
    for node in nodes:
        i, state, memory = node
        letter = EDGE if i == -1 else word[i].letter if 0 <= i < len(word) else None
        for source, read, target, step in child.transitions:
            if source != state or read != letter:
                continue
            weight = _weight(child, step, word, i)
            after = None if adds else fold.step(memory, weight)
            if not adds and after is None:
                continue
            cost = sign * summand(child.function, weight) if adds else 0
            following = i + (-1 if _goes_left(child, step) else 1), target, after
            edges.append((node, following, cost))
            if following not in nodes:
                nodes.append(following)
            if target in child.accepting[0] and (adds or fold.result(after) is not None):
                edges.append((node, "done", cost if adds else sign * fold.result(after)))
    least = _least_cost(first, edges, len(nodes) + 1)
    if least is not None:
        return sign * least
    for end, failure in ((len(word), "pending"), (-1, "truncated")):
        if any(
            i == end and _could_accept(child, word, state, memory) for i, state, memory in nodes
        ):
            return failure
    return "rejected"


def _goes_left(child, step):
    return child.direction == "backward" or step.move == "left"


def _weight(child, step, word, i):
    if step.dt is None or word[0].time is None:
        return step.weight
    looks_back = step.dt == "dt.before" or (step.dt == "dt" and _goes_left(child, step))
    other = i - 1 if looks_back else i + 1
    if min(i, other) < 0 or other >= len(word):
        return Fraction(0)
    return step.weight * abs(word[other].time - word[i].time)


def _least_cost(first, edges, size):
    """Bellman and Ford's algorithm. What still improves after `size` rounds does so for ever."""
    costs = dict.fromkeys(first, Fraction(0))
    for done in range(2 * size + 1):
        changed = False
        for source, target, cost in edges:
            if source in costs and costs[source] + cost < costs.get(target, inf):
                costs[target], changed = costs[source] + cost if done < size else -inf, True
        if not changed:
            break
    return costs.get("done")


def _could_accept(child, word, state, memory):
    """Whether some letters lead on to acceptance. After a time, the memory could be any."""
    fold = in_reading_order(child.function)
    nodes = [(state, "any" if is_sum(child.function) else memory, True)]
    for state, memory, is_first in nodes:
        for source, letter, target, step in child.transitions:
            if source != state or (letter is EDGE and is_first):
                continue
            is_time = step.dt is not None and word[0].time is not None
            if memory == "any" or (is_time and step.weight and letter is not EDGE):
                after = "any"
            elif (after := fold.step(memory, Fraction(0) if is_time else step.weight)) is None:
                continue
            if target in child.accepting[0] and (after == "any" or fold.result(after) is not None):
                return True
            if (
                not (letter is EDGE and _goes_left(child, step))
                and (target, after, False) not in nodes
            ):
                nodes.append((target, after, False))
    return False
