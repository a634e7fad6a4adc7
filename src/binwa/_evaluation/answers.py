"""The value of a word: the least over its accepting runs, or under `resolve max` the greatest."""

from collections.abc import Iterator
from contextlib import nullcontext
from fractions import Fraction
from typing import NamedTuple

from binwa._evaluation.averages import least_average
from binwa._evaluation.blocks import MOST_PERIOD, Items, too_many_remainders
from binwa._evaluation.extremal import least_inf, least_liminf, least_limsup, least_sup
from binwa._evaluation.layout import Layout
from binwa._evaluation.memory import summand
from binwa._evaluation.numbers import MEMBER, ResidueError, Variable
from binwa._evaluation.product import Product
from binwa._evaluation.runs import Runs
from binwa._evaluation.sweep import HistoryError
from binwa._evaluation.systems import plain_runs
from binwa._model.answers import Answer, Cause, Rejection
from binwa._model.automata import Child
from binwa._model.budget import STOPS, Budget, why_stopped
from binwa._model.errors import InputError
from binwa._model.functions import AVERAGES, DUALS, BoundedSum, Fold
from binwa._model.labels import Call
from binwa._model.spec import Spec
from binwa._model.values import INF, Value
from binwa._model.words import Word

_PERIODS = (1, 2, 3, 4, 5, 6, 12)


class _Outcome(NamedTuple):
    """Bounds on the least value, in the units of the product. A rejected word has a cause."""

    lower: Value
    upper: Value
    cause: Cause | None = None


def evaluate(spec: Spec, word: Word, budget: Budget) -> Answer:
    """The value of an infinite word, or the limit of the values of a family."""
    if not word.loop:
        raise InputError(
            "the word is finite, and only infinite words have a value",
            hint="put the part that repeats for ever in parentheses, as in 'a (b c)'",
        )
    layout = Layout(word, spec._alphabet.letter_of)
    sign = -1 if spec.parent.resolve == "max" else 1
    cause, reason = None, None
    upper: Value
    try:
        with nullcontext() if layout.is_plain else budget.open_search():
            product = Product(spec, layout, budget)
            outcomes = _outcomes(product)
    except STOPS as stop:
        budget.note(stop)
        lower, upper, reason = _floor(spec, sign), INF, why_stopped(stop)
    else:
        lower = _unscaled(min(outcome.lower for outcome in outcomes), product)
        upper = _unscaled(max(outcome.upper for outcome in outcomes), product)
        cause = outcomes[0].cause if all(outcome.cause for outcome in outcomes) else None
        if lower < upper:
            lower, reason = max(lower, _floor(spec, sign)), _why_open(outcomes)
    is_open = lower < upper
    return Answer(
        question="eval",
        status="bounds" if is_open else "exact" if cause is None else "empty",
        lower=lower if sign > 0 else -upper,
        upper=upper if sign > 0 else -lower,
        attained=None if is_open or cause else not layout.is_family,
        witness=word,
        method=_method(layout),
        reason=reason if is_open else None,
        rejections=None if cause is None else (Rejection(cause, word),),
        _spec=spec,
    )


def minimised(spec: Spec) -> str:
    """The function to minimise, once the values are negated under `resolve max`."""
    function = spec.parent.function
    return DUALS[function] if spec.parent.resolve == "max" else function


def least_value(runs: Runs, function: str, is_family: bool) -> tuple[Value, Value]:
    """Bounds on the least value of an accepting run, of which there is one."""
    if function in AVERAGES:
        return least_average(runs, function, is_family)
    if function == "sup":
        value = least_sup(runs, is_family)
    else:
        value = {"inf": least_inf, "liminf": least_liminf, "limsup": least_limsup}[function](runs)
    return value, value


def _outcomes(product: Product) -> list[_Outcome]:
    """The outcome of a word, or for a family those of large members, one for each remainder."""
    layout, modulus, periods = product.layout, 1, list(_PERIODS)
    while modulus <= MOST_PERIOD:
        member = Variable(MEMBER).value * modulus
        try:
            remainders = range(modulus if layout.is_family else 1)
            return [
                _outcome(product, layout.items(member + r, modulus, periods[0])) for r in remainders
            ]
        except ResidueError as error:
            modulus *= error.modulus
        except HistoryError:
            if not (periods := periods[1:]):
                raise
    raise too_many_remainders()


def _outcome(product: Product, items: Items) -> _Outcome:
    valued = product.valued(items)
    runs, function = product.runs(valued), minimised(product.spec)
    if not runs.accepts:
        return _Outcome(INF, INF, _cause(product, items, valued, runs))
    return _Outcome(*least_value(runs, function, product.layout.is_family))


def _cause(product: Product, items: Items, valued: Items, runs: Runs) -> Cause:
    """What fails on the run that comes nearest to accepting."""
    marks, budget = product.parent.all_marks, product.budget
    if Runs(runs.items, marks, budget).accepts:
        return "quiet"
    if not plain_runs(product.spec.parent, product.layout, items, budget).accepts:
        return "parent"
    patient = product.runs(product.excused(valued))
    return "unfinished" if Runs(patient.items, marks, budget).accepts else "child"


def _unscaled(value: Value, product: Product) -> Value:
    return value if isinstance(value, float) else value / abs(product.unit)


def _why_open(outcomes: list[_Outcome]) -> str:
    if all(outcome.lower == outcome.upper for outcome in outcomes):
        return "the values of the family have no limit: they keep returning to both bounds"
    return "the values grow without bound and there are several runs, none provably the best"


def _method(layout: Layout) -> str:
    if layout.is_family:
        return "the limit of the best runs as n grows"
    return "the best run on the word" + (", by its limit over the rounds" if layout.growth else "")


def _floor(spec: Spec, sign: int) -> Value:
    """A lower bound on every value times the sign, and so on that of any word."""
    entries = {
        entry for label in spec.parent._table.labels for entry in label if spec._counts(entry)
    }
    names = {entry.child for entry in entries if isinstance(entry, Call)}
    values: list[Value] = [entry for entry in entries if isinstance(entry, Fraction)]
    values += [end for name in names for end in _extremes(spec.children[name])]
    return min((sign * value for value in values), default=-INF)


def _extremes(child: Child) -> Iterator[Value]:
    """Numbers between which all values of a child lie."""
    function, weights = child.function, [step.weight for step in child._table.labels]
    if isinstance(function, Fold):
        yield from (-INF, INF)
    elif isinstance(function, BoundedSum):
        yield from (function.low, function.high)
    elif function in ("min", "max"):
        yield from weights
    else:
        yield Fraction(0)
        yield from (INF if summand(function, weight) > 0 else -INF for weight in weights if weight)
