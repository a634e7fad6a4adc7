"""Value functions: how a parent aggregates values, and how a child aggregates weights."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from binwa._model.errors import InputError, suggestion
from binwa._model.limits import MOST_SUM_RANGE_DIGITS
from binwa._model.values import Number, exact, format_value

AVERAGES = ("limavg", "limsupavg")
PARENT_FUNCTIONS = (*AVERAGES, "inf", "sup", "liminf", "limsup")
DUALS = {
    "limavg": "limsupavg",
    "limsupavg": "limavg",
    "inf": "sup",
    "sup": "inf",
    "liminf": "limsup",
    "limsup": "liminf",
}
"""What each parent function becomes when all values are negated."""
SUMS = ("sum", "sum+", "sum-")
SCOPES = ("prefix", "suffix", "infix")
RULES = ("reject", "stick", "clamp")

_BOUNDED = re.compile(r"sum ?\[ ?([^\s,\]]+)(?: ?, ?| )([^\s,\]]+) ?\](.*)")
_QUAK_BOUNDED = re.compile(r"sumb\s*(?:[:=]?\s*([^\s()\[\]]+)|[(\[]\s*([^\s()\[\]]+)\s*[)\]])?")
_QUAK_PARENTS = {"liminfavg": "limavg"}
_QUAK_CHILDREN = {"min_f": "min", "max_f": "max", "sumplus": "sum+", "summinus": "sum-"}


@dataclass(frozen=True, init=False)
class BoundedSum:
    """A sum whose partial sums are held to `[low, high]`, written `sum[L,U] SCOPE RULE`."""

    low: Fraction
    high: Fraction
    scope: str
    rule: str

    def __init__(
        self, low: Number, high: Number, scope: str = "prefix", rule: str = "reject"
    ) -> None:
        vars(self).update(low=exact(low), high=exact(high), scope=scope, rule=rule)
        if not self.low <= 0 <= self.high:
            raise InputError("the bounds of a bounded sum must include 0")
        if self.high - self.low > 10**MOST_SUM_RANGE_DIGITS:
            raise InputError(
                f"the range of a bounded sum may be at most 10^{MOST_SUM_RANGE_DIGITS}"
            )
        one_of("the scope of a bounded sum", scope, SCOPES)
        one_of("the rule of a bounded sum", rule, RULES)
        if scope == "infix" and rule != "reject":
            raise InputError(f"the scope infix goes only with the rule reject, not {rule}")

    def __str__(self) -> str:
        return f"sum[{format_value(self.low)},{format_value(self.high)}] {self.scope} {self.rule}"


@dataclass(frozen=True)
class Fold:
    """A regular value function of your own: a machine with finitely many memories.

    It starts with the memory `initial`, and `step(memory, weight)` gives the next memory, in the
    order in which the child reads. `result(memory)` is the value. Either may return None to drop
    the run. Memories are hashable, and only finitely many may be reachable.
    """

    initial: Hashable
    step: Callable[[Any, Fraction], Hashable | None]
    result: Callable[[Any], Number | None]

    def __str__(self) -> str:
        return "fold"


ChildFunction: TypeAlias = str | BoundedSum | Fold
"""A string here is one of `sum`, `sum+`, `sum-`, `min` and `max`."""


def one_of(what: str, name: str, known: tuple[str, ...]) -> str:
    """The name, if it is among the known ones."""
    if name not in known:
        raise InputError(
            f"{what} must be one of {', '.join(known)}, not '{name}'", hint=suggestion(name, known)
        )
    return name


def parent_function(name: str) -> str:
    """The parent function of that name, ours or QuAK's, in any case."""
    text = str(name).strip().lower()
    return one_of("a parent's function", _QUAK_PARENTS.get(text, text), PARENT_FUNCTIONS)


def child_function(function: ChildFunction) -> ChildFunction:
    """The child function that a text such as `sum+`, `sum[0,5] clamp` or `SumPlus` names."""
    if isinstance(function, BoundedSum | Fold):
        return function
    text = " ".join(str(function).lower().replace("−", "-").split())
    if quak := _QUAK_BOUNDED.fullmatch(text):
        return _quak_bounded_sum(quak[1] or quak[2])
    bounded = _BOUNDED.fullmatch(text)
    if bounded is None:
        text = _QUAK_CHILDREN.get(text, text)
        return one_of("a child's function", text, (*SUMS, "min", "max", "sum[L,U]"))
    words = bounded[3].split()
    for word in words:
        one_of("a word after sum[L,U]", word, (*SCOPES, *RULES))
    words.sort(key=RULES.__contains__)
    scope = words.pop(0) if words and words[0] in SCOPES else "prefix"
    return BoundedSum(bounded[1], bounded[2], scope, " ".join(words) or "reject")


def _quak_bounded_sum(bound: str | None) -> BoundedSum:
    if bound is None:
        raise InputError("SumB needs its bound", hint="write SumB:10 for sum[-10,10] prefix stick")
    return BoundedSum(-exact(bound), exact(bound), "prefix", "stick")
