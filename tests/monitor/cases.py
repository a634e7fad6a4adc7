"""Seeded specs and logs that use every feature of the monitor, and a comparison of its engines."""

import csv
from fractions import Fraction
from math import inf
from random import Random

import pytest

import binwa
from binwa import EDGE, Call, Child, Fold, Parent, Spec, Step
from binwa._monitor.batch import measure_logs
from binwa._monitor.logs.reading import Sizes
from binwa._monitor.logs.rows import Selection
from binwa._monitor.plan import Plan
from tests.monitor import naive
from tests.monitor.naive import Event, Outcome

LETTERS = ("a", "b", "c")
PARENTS = ("limavg", "limsupavg", "inf", "sup", "liminf", "limsup")
BOUNDED = (
    *(f"{scope} {rule}" for scope in ("prefix", "suffix") for rule in ("reject", "stick", "clamp")),
    "infix reject",
)
PARITY = Fold(0, lambda odd, w: None if w == -2 else (odd + (w > 0)) % 2, lambda odd: 3 * odd - 1)


def random_spec(rng: Random, choices: bool, unit: int = 1) -> Spec:
    """With `choices` the parent may have several moves, and children may stay silent."""
    children = [_child(rng, f"c{i}", choices, unit) for i in range(rng.randint(1, 2))]
    states, transitions = range(rng.randint(1, 2)), []
    for state in states:
        for letter in LETTERS:
            for _ in range((rng.random() > 0.01) + (choices and rng.random() < 0.3)):
                label = [
                    _entry(rng, children, choices, unit) for _ in range(rng.choice([0, 1, 1, 2]))
                ]
                transitions.append((state, letter, rng.choice(states), label))
    parent = Parent(
        rng.choice(PARENTS),
        initial=list(states) if choices and rng.random() < 0.3 else 0,
        transitions=transitions,
        resolve=rng.choice(["min", "max"]),
    )
    return Spec(parent, children, alphabet=LETTERS, only="c0" if rng.random() < 0.15 else None)


def _entry(rng, children, choices, unit):
    if rng.random() < 0.15:
        return Fraction(rng.randint(-4, 4), 2) * unit
    child = rng.choice(children)
    state = rng.choice(child.states)
    may_start = rng.random() < 0.2 and (choices or state not in child.accepting[0])
    return Call(child.name, state if may_start else None)


def random_bounded_spec(rng: Random, unit: int = 1) -> Spec:
    """One deterministic one-way child with a bounded sum, which has a scan of its own."""
    direction = rng.choice(["forward", "backward"])
    function = f"sum[{-rng.randint(0, 3) * unit},{rng.randint(0, 4) * unit}] {rng.choice(BOUNDED)}"
    transitions = []
    for state in range(2):
        for letter in LETTERS + (EDGE,) * (direction == "backward"):
            weight = rng.choice([-5, -2, -1, -1, 0, Fraction(1, 2), 1, 1, 2, 5]) * unit
            step = Step(weight, dt=rng.choice([None] * 6 + ["dt", "dt.after", "dt.before"]))
            if rng.random() < 0.9:
                target = 2 if letter is EDGE else rng.choice([0, 0, 1, 1, 2])
                transitions.append((state, letter, target, step))
    child = Child("c", direction, function, initial=0, accepting=2, transitions=transitions)
    resolve = rng.choice(["min", "max"])
    parent = Parent("limavg", initial=0, transitions=[(0, LETTERS, 0, "c")], resolve=resolve)
    return Spec(parent, [child])


def _child(rng, name, choices, unit):
    direction = rng.choice(["forward", "backward", "twoway"])
    function = rng.choice(
        ["sum", "sum", "sum+", "sum-", "min", "max", "bounded", "bounded", PARITY]
    )
    if function == "bounded":
        bounds = -rng.randint(0, 2) * unit, rng.randint(0, 3) * unit
        function = f"sum[{bounds[0]},{bounds[1]}] {rng.choice(BOUNDED)}"
    last = rng.randint(1, 3)
    timing = 0 if function is PARITY and direction == "twoway" else rng.choice([0, 0.5])
    weights = rng.choice([(0, 1, 2), (-2, -1, 0, 1, 2), (Fraction(1, 2), -1, 1)])
    fans = rng.choice([(1, 1, 1, 1, 1, 0), (0, 1, 1, 2)])
    transitions = []
    for state in range(last + (rng.random() < 0.3)):
        for letter in LETTERS + (EDGE,) * (direction != "forward" and rng.random() < 0.6):
            for _ in range(rng.choice(fans)):
                step = Step(
                    rng.choice(weights) * unit,
                    dt=rng.choice(["dt", "dt.before", "dt.after"])
                    if rng.random() < timing
                    else None,
                    move=rng.choice(["left", "right"]) if direction == "twoway" else None,
                )
                transitions.append((state, letter, rng.randint(0, last), step))
    return Child(
        name,
        direction,
        function,
        initial=[0, 1] if last > 1 and rng.random() < 0.2 else 0,
        accepting=[last, 0] if choices and rng.random() < 0.3 else last,
        transitions=transitions,
    )


def random_log(rng: Random, longest: int) -> list[Event]:
    keys = rng.choice([[None], [None], ["x", "y"], ["x", "y", "z"]])
    time, log = rng.choice([None, Fraction(rng.randint(-5, 5))]), []
    for _ in range(rng.randint(1, longest)):
        log.append(Event(rng.choice(LETTERS), rng.choice(keys), time))
        if time is not None:
            time += rng.choice([0, 1, 1, 2, Fraction(1, 2)])
    return log


def batch(spec, log, folder, sizes=Sizes()):  # noqa: B008
    """The report, and the calls as they are written to a file of values."""
    key, time = (None if log[0][i] is None else i for i in (1, 2))
    path = folder / "values.csv"
    report = measure_logs(spec, [[log]], Selection.of(0, key, time), None, 3, path, sizes=sizes)
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    numbers = {"inf": inf, "-inf": -inf}
    return report, [
        Outcome(
            int(row["position"]),
            row["key"] or None,
            row["child"] or None,
            numbers.get(row["value"]) or Fraction(row["value"]) if row["value"] else row["status"],
        )
        for row in rows
    ]


def online(spec, log):
    live = binwa.Monitor(spec, top=3)
    ended = [call for each in log for call in live.feed(each.letter, key=each.key, time=each.time)]
    ended += live.close()
    results = [call.status if call.value is None else call.value for call in ended]
    calls = [Outcome(c.position, c.key, c.child, r) for c, r in zip(ended, results, strict=True)]
    return live.report(), calls


def compare(spec, log, folder, sizes):
    """Assert that every engine gives the reference's result, and return its calls."""
    try:
        expected = naive.calls(spec, log)
    except naive.StuckError as stuck:
        with pytest.raises(binwa.InputError, match=f"^<log>:{stuck.args[0]}: the parent cannot"):
            batch(spec, log, folder, sizes)
        return []
    report, found = batch(spec, log, folder, sizes)
    _check_report(spec, report, found)
    for key in {event.key for event in log}:
        ranks = [
            naive.rank(spec, [c.result for c in cs if c.key == key]) for cs in (found, expected)
        ]
        assert ranks[0] == ranks[1]
    if Plan(spec).choice() is None:
        assert found == expected
        live_report, live = online(spec, log)
        assert sorted(map(str, live)) == sorted(map(str, expected))
        _check_report(spec, live_report, expected)
        assert (live_report.worst, live_report.incomplete) == (report.worst, report.incomplete)
    return expected


def _check_report(spec, report, calls):
    values = sorted(call.result for call in calls if not isinstance(call.result, str))
    assert report.value == naive.value_of(spec, values)
    assert report.percentile(50) == (values[(len(values) - 1) // 2] if values else None)
    least_first = spec.parent.function in ("inf", "liminf")
    assert [call.value for call in report.worst] == (values if least_first else values[::-1])[:3]
    _check_summary(report, calls)
    for name, summary in report.children.items():
        _check_summary(summary, [call for call in calls if call.child == name])
    for key, summary in report.keys.items():
        _check_summary(summary, [call for call in calls if call.key == key])


def _check_summary(summary, calls):
    results = [call.result for call in calls]
    values = [result for result in results if not isinstance(result, str)]
    assert summary.count == len(values)
    assert summary.mean == (sum(values) / len(values) if values else None)
    assert (summary.min, summary.max) == (min(values, default=None), max(values, default=None))
    for status in ("pending", "truncated", "rejected"):
        assert getattr(summary, status) == results.count(status)
