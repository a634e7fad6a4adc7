"""The classes of specs, and what is decidable for each. docs/decidability.md is held to this."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from binwa._lowering.determinism import (
    calls_of,
    children_with_choices,
    only_values_are_chosen,
    parent_is_deterministic,
)
from binwa._model.automata import Child
from binwa._model.functions import AVERAGES, DUALS, SUMS
from binwa._model.labels import Call
from binwa._model.spec import Spec

Values = Literal["bounded", "non-negative", "non-positive", "mixed"]
Outcome = Literal["exact", "bounds", "undecidable"]


class Prospect(NamedTuple):
    outcome: Outcome
    note: str


@dataclass(frozen=True)
class Info:
    """The class of a spec, and what to expect of `minimum` and `maximum`.

    An outcome is `exact` (always, given time), `bounds` (exact whenever the bounds meet, as they
    mostly do) or `undecidable` (likewise, and no method can do better in general).
    """

    parent: str
    deterministic: bool
    directions: tuple[str, ...]
    values: Values
    width: int | Literal["unbounded", "infinite"] | None
    """None if it was not found in time."""
    minimum: Outcome
    minimum_note: str
    maximum: Outcome
    maximum_note: str

    def __str__(self) -> str:
        rows = {
            "parent": self.parent,
            "runs": "deterministic" if self.deterministic else "nondeterministic",
            "children": ", ".join(self.directions) or "none",
            "values": self.values,
            "width": "not found in time" if self.width is None else self.width,
            "min": f"{self.minimum}: {self.minimum_note}",
            "max": f"{self.maximum}: {self.maximum_note}",
            "check": "as min for --exists '<= t' and --forall '>= t', else as max",
        }
        return "\n".join(f"{name + ':':10}{text}" for name, text in rows.items())


def classify(
    spec: Spec, is_bounded: bool, width: int | Literal["unbounded", "infinite"] | None
) -> Info:
    """`is_bounded` says that the parent and the system keep even the sums within bounds."""
    children = [spec.children[name] for name in calls_of(spec)]
    sums = [c for c in children if c.function in SUMS and spec._counts(Call(c.name))]
    sums = [] if is_bounded else sums
    signs = {sign for child in sums for sign in _signs(child)}
    kind = "bounded" if isinstance(width, int) else width or "infinite"
    return Info(
        spec.parent.function,
        parent_is_deterministic(spec) and not children_with_choices(spec),
        tuple(sorted({child.direction for child in children})),
        _values(signs),
        width,
        *_prospect_of(spec, 1, sums, kind),
        *_prospect_of(spec, -1, sums, kind),
    )


def prospect(function: str, values: Values, width: str, is_against: bool) -> Prospect:
    """What to expect of the least value. `is_against`: the spec has choices, and `resolve max`."""
    if function in AVERAGES and is_against:
        return Prospect("undecidable", "universality of a nondeterministic average")
    if values == "bounded":
        cost = "in EXPSPACE, by language inclusion" if is_against else "PSPACE-complete"
        return Prospect("exact", f"the children can be flattened ({cost})")
    if function in AVERAGES:
        return _of_average(function, values, width)
    if not is_against and (function == "inf" or (function == "liminf" and width != "infinite")):
        return Prospect("exact", "a shortest path of one child (in PSPACE)")
    if values == "mixed":
        if function == "liminf" and not is_against:
            return Prospect("bounds", "children may reach back without end")
        return Prospect("undecidable", "sums of both signs must all pass a threshold")
    if values == "non-negative" and width != "infinite" and not is_against:
        return Prospect("exact", "a search over thresholds (each in PSPACE for unary weights)")
    return Prospect(
        "bounds", "each check is exact, as is a finite optimum; an infinite one may not be"
    )


def _of_average(function: str, values: Values, width: str) -> Prospect:
    if width == "infinite":
        return Prospect("bounds", "infinite width; exact if the system bounds the values")
    if width == "unbounded" and values == "mixed":
        return Prospect("bounds", "both signs at unbounded width are an open problem")
    if function == "limsupavg":
        return Prospect("bounds", "exact unless long-lived children can overlap for ever")
    if width == "bounded":
        return Prospect("exact", "bounded width (PSPACE-complete; polynomial for a fixed width)")
    return Prospect("exact", "finite width and one sign (PSPACE-hard, in EXPSPACE)")


def _prospect_of(spec: Spec, sign: int, sums: list[Child], width: str) -> Prospect:
    function = spec.parent.function if sign > 0 else DUALS[spec.parent.function]
    values = _values({sign * each for child in sums for each in _signs(child)})
    choosing = children_with_choices(spec)
    best = 1 if spec.parent.resolve == "min" else -1
    has_one_run = only_values_are_chosen(spec) and not any(child in sums for child in choosing)
    harmless = {"forward": sign, "backward": -sign}
    if function == "limsupavg" and all(_signs(c) <= {harmless.get(c.direction)} for c in sums):
        function = "limavg"  # No cut can then flatter a run, so both averages have one optimum.
    result = prospect(function, values, width, sign != best and not has_one_run)
    circling = [c for c in choosing if c in sums and c.direction == "twoway" and -best in _signs(c)]
    if circling and result.outcome == "exact":
        return Prospect("bounds", "a two-way child with choices may gain by walking in circles")
    return result


def _signs(child: Child) -> set[int]:
    weights = {step.weight for step in child._table.labels if step.weight}
    if child.function == "sum":
        return {1 if weight > 0 else -1 for weight in weights}
    return {1 if child.function == "sum+" else -1 for _ in weights}


def _values(signs: set[int]) -> Values:
    if len(signs) == 1:
        return "non-negative" if 1 in signs else "non-positive"
    return "mixed" if signs else "bounded"
