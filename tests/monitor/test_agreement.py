"""The batch engine, the online engine and the naive reference agree, however a log is cut up."""

from fractions import Fraction
from functools import reduce
from random import Random

import pytest

from binwa._kernels.loading import uncompiled
from binwa._model.functions import BoundedSum
from binwa._monitor import scans
from binwa._monitor.joins import join_of
from binwa._monitor.logs.reading import Sizes
from binwa._monitor.numbers import Numbers
from tests.monitor import cases


def run(seeds, folder, choices=False, unit=1):
    kinds = set()
    for seed in seeds:
        rng = Random(seed)
        spec = cases.random_spec(rng, choices, unit)
        log = cases.random_log(rng, 6 if choices else 10)
        sizes = Sizes(rows=rng.choice([1, 2, 3, 100]), memory_bytes=rng.choice([0, 1 << 20]))
        calls = cases.compare(spec, log, folder, sizes)
        kinds |= {call.result if isinstance(call.result, str) else "value" for call in calls}
    assert kinds >= {"value", "pending", "rejected"}


def test_parents_without_choices(tmp_path):
    run(range(200), tmp_path)


def test_parents_with_choices_and_silent_children(tmp_path):
    run(range(200, 300), tmp_path, choices=True)


@pytest.mark.parametrize("unit", [2**54, 2**62, 10**40])
@pytest.mark.parametrize("choices", [False, True])
def test_weights_around_and_beyond_64_bits(tmp_path, unit, choices):
    run(range(300, 320), tmp_path, choices, unit)


@pytest.mark.parametrize(("unit", "seeds"), [(1, range(150)), (10**30, range(150, 170))])
def test_deterministic_bounded_sums(tmp_path, unit, seeds):
    for rng in map(Random, seeds):
        spec, log = cases.random_bounded_spec(rng, unit), cases.random_log(rng, 10)
        assert len(cases.compare(spec, log, tmp_path, Sizes(rows=3))) == len(log)


def test_uncompiled_kernels(tmp_path, monkeypatch):
    monkeypatch.setattr(Numbers, "kernel", lambda _, module: uncompiled(module))
    run(range(400, 430), tmp_path)


def test_children_too_large_for_the_kernels(tmp_path, monkeypatch):
    monkeypatch.setattr(scans, "is_compilable", lambda *_: False)
    run(range(500, 530), tmp_path, choices=True)


def test_crossing_tables_recorded_in_many_pieces(tmp_path, monkeypatch):
    monkeypatch.setattr(scans, "_RECORD_CELLS", 1)
    run(range(600, 640), tmp_path)


def literal(function, weights):
    """A bounded sum, word for word as the language defines it."""
    if function.scope == "infix":
        sums = [sum(weights[i:j]) for j in range(len(weights) + 1) for i in range(j)]
        return sum(weights) if all(function.low <= s <= function.high for s in sums) else None
    level = 0
    for weight in weights if function.scope == "prefix" else weights[::-1]:
        level += weight
        if not function.low <= level <= function.high:
            level = function.low if level < function.low else function.high
            if function.rule != "clamp":
                return level if function.rule == "stick" else None
    return level


@pytest.mark.parametrize("kind", cases.BOUNDED)
def test_memos_join_to_the_literal_value_in_any_grouping(kind):
    rng = Random(kind)
    for _ in range(300):
        function = BoundedSum(-rng.randint(0, 3), rng.randint(0, 3), *kind.split())
        weights = [Fraction(rng.randint(-5, 5), 2) for _ in range(rng.randint(1, 6))]
        join = join_of(function, 1)
        memos = [join.start, *map(join.of, weights), join.end]
        while len(memos) > 1 and None not in memos:
            at = rng.randrange(len(memos) - 1)
            memos[at : at + 2] = [reduce(join.join, memos[at : at + 2])]
        assert (None if None in memos else join.value(memos[0])) == literal(function, weights)
