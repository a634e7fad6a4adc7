"""The paper's properties, as functions of your own letters.

Each role, such as `request`, takes one letter or a list. The keywords `alphabet`, `patterns`,
`formulas` and `system` are those of `Spec`. Without `alphabet`, one more letter `other` stands for
every label that has no role. With `timed`, distances in a log with times are seconds, not events.

>>> average_response_time("ask", ["yes", "no"]).alphabet
('ask', 'yes', 'no', 'other')
"""

from collections.abc import Mapping
from typing import Unpack

from binwa._model.alphabet import AllBut
from binwa._model.automata import Child, Parent
from binwa._model.functions import BoundedSum
from binwa._model.spec import Spec
from binwa._model.table import EDGE
from binwa._model.values import Number
from binwa.catalog._parts import Letters, Options, distance, energy, recurring, roles, spec_of
from binwa.catalog._texts import TEMPLATES, template

__all__ = [
    "average_battery_charge",
    "average_bounded_energy",
    "average_energy",
    "average_response_time",
    "average_workload",
    "data_consistency",
    "maximal_response_time",
    "minimal_regret",
]

_TEMPLATES = {name: summary for name, (summary, _) in TEMPLATES.items()}
_template = template


def average_response_time(
    request: Letters = "request",
    grant: Letters = "grant",
    *,
    timed: bool = False,
    **options: Unpack[Options],
) -> Spec:
    """The long-run average, over all requests, of the steps until the next grant."""
    return _response_time("limavg", request, grant, timed, options)


def maximal_response_time(
    request: Letters = "request",
    grant: Letters = "grant",
    *,
    timed: bool = False,
    **options: Unpack[Options],
) -> Spec:
    """The most steps from a request to the next grant, even if requests stop some day."""
    return _response_time("sup", request, grant, timed, options)


def _response_time(
    function: str, request: Letters, grant: Letters, timed: bool, options: Options
) -> Spec:
    requests, grants = roles(request=request, grant=grant)
    parent = Parent(
        function,
        finite=function == "sup",
        initial="q",
        transitions=[("q", requests, "q", "wait"), ("q", AllBut(*requests), "q")],
    )
    return spec_of(parent, [distance("wait", "forward", grants, timed)], requests + grants, options)


def average_workload(
    request: Letters = "request", grant: Letters = "grant", **options: Unpack[Options]
) -> Spec:
    """The long-run average, over all steps, of the requests since the last grant.

    A word with finitely many grants is rejected, which keeps the width finite.
    """
    requests, grants = roles(request=request, grant=grant)
    parent = recurring("granted", (grants, "pending"), [(AllBut(*grants), "pending")])
    pending = Child(
        "pending",
        "backward",
        "sum+",
        initial="counting",
        accepting="found",
        transitions=[
            ("counting", requests, "counting", 1),
            ("counting", AllBut(*requests, *grants), "counting"),
            ("counting", [*grants, EDGE], "found"),
        ],
    )
    return spec_of(parent, [pending], requests + grants, options)


def average_energy(
    changes: Mapping[str, Number], *, initial: Number = 0, **options: Unpack[Options]
) -> Spec:
    """The long-run average of the level: `initial` plus the changes of all letters so far."""
    return energy("sum", changes, initial, options)


def average_bounded_energy(
    changes: Mapping[str, Number],
    low: Number,
    high: Number,
    *,
    initial: Number = 0,
    **options: Unpack[Options],
) -> Spec:
    """As `average_energy`, but a word whose level ever leaves `[low, high]` is rejected."""
    return energy(BoundedSum(low, high, "suffix", "reject"), changes, initial, options)


def average_battery_charge(
    changes: Mapping[str, Number],
    capacity: Number,
    *,
    initial: Number = 0,
    **options: Unpack[Options],
) -> Spec:
    """As `average_energy`, but the level is cut back to `[0, capacity]` after each step."""
    return energy(BoundedSum(0, capacity, "suffix", "clamp"), changes, initial, options)


def data_consistency(
    read: Letters = "read",
    write: Letters = "write",
    commit: Letters = "commit",
    *,
    timed: bool = False,
    **options: Unpack[Options],
) -> Spec:
    """The long-run average of a read's steps since the last commit and a write's to the next.

    A word is rejected if it has finitely many commits, or a read before the first.
    """
    reads, writes, commits = roles(read=read, write=write, commit=commit)
    calls = [(reads, "since"), (writes, "until")]
    return _around_commits(calls, reads + writes, commits, timed, options)


def minimal_regret(
    read: Letters = "read",
    write: Letters = "write",
    commit: Letters = "commit",
    *,
    timed: bool = False,
    **options: Unpack[Options],
) -> Spec:
    """The long-run average, over reads and writes, of the steps to the nearer commit.

    A word with finitely many commits is rejected.
    """
    reads, writes, commits = roles(read=read, write=write, commit=commit)
    calls = [(reads + writes, "since"), (reads + writes, "until")]
    return _around_commits(calls, reads + writes, commits, timed, options)


def _around_commits(
    calls: list[tuple[list[str], str]],
    accesses: list[str],
    commits: list[str],
    timed: bool,
    options: Options,
) -> Spec:
    parent = recurring("committed", (commits, None), [*calls, (AllBut(*accesses, *commits), None)])
    children = [
        distance("since", "backward", commits, timed),
        distance("until", "forward", commits, timed),
    ]
    return spec_of(parent, children, accesses + commits, options)
