"""The runs that the pictures show."""

from fractions import Fraction
from itertools import pairwise

from binwa import Call, load_system, random_spec
from binwa._evaluation.memory import in_reading_order
from binwa._evaluation.tracing.builder import build_trace
from binwa._formats.words import parse_word
from binwa._model.budget import Budget
from tests.evaluation.words import CASES, case, random_word


def traced(name, word, system=None, **options):
    return build_trace(case(name, **options), parse_word(word), Budget(), system)


def test_calls_and_running_averages():
    found = traced("art", "g (r idle idle r r idle g)")
    first = found.invocations[:3]
    assert found.rounds == (2, 9, 16)
    assert [(call.position, call.value) for call in first] == [(2, 6), (5, 3), (6, 2)]
    assert [call.aggregate for call in first] == [6, Fraction(9, 2), Fraction(11, 3)]
    assert [(step.position, step.weight) for step in first[2].readings] == [(6, 1), (7, 1), (8, 0)]
    assert found.decisive is None


def test_the_cut_of_a_growing_word_is_just_before_the_late_call():
    found = traced("sparse", "(a b^N c)")
    assert [group.shown for group in found.groups] == [2, 4, 16]
    assert found.invocations[found.decisive].position == len(found.letters) - 1


def test_the_best_run_takes_the_nearer_commit():
    found = traced("regret_universality", "(c x^5)")
    assert [call.value for call in found.invocations[:5]] == [1, 2, 3, 2, 1]
    assert found.decisive == 2


def test_an_optional_child_speaks_only_where_it_helps():
    assert {call.value for call in traced("silent_choice", "(c)").invocations if call.child} == {
        None
    }
    assert {call.value for call in traced("silent_choice", "(a)").invocations if call.child} == {1}


def test_the_offending_child_is_marked():
    for name, word, position, failure in [
        ("art", "r g r (idle)", 3, "unfinished"),
        ("dcp", "w r (c r)", 2, "child"),
    ]:
        found = traced(name, word)
        assert (found.failure, found.invocations[-1].failure) == (position, failure)


def test_a_parent_without_a_move_ends_the_run():
    found = traced("sparse", "a c (c)")
    assert (found.failure, found.parent_states) == (3, ("out", "in", "out"))


def test_a_long_repeat_is_shortened_with_a_note():
    found = traced("art", "(r idle^999999999999 g)")
    assert len(found.letters) < 100
    assert found.answer.value == 10**12
    assert "999999999999" in found.notes[0]


def test_states_of_the_system():
    found = traced("art", "(r idle g)", load_system(CASES / "resting.nwa"))
    assert found.system_states[:4] == ("free", "w1", "w2", "free")


def test_an_uncounted_child_shows_its_value_but_adds_nothing():
    write, read = traced("dcp", "(c w r)", only="back").invocations[:2]
    assert (write.value, write.counted, write.aggregate) == (2, False, None)
    assert (read.value, read.aggregate) == (2, 2)


def test_random_traces_are_runs():
    for seed in range(120):
        spec = random_spec(seed)
        word = random_word(seed, spec.alphabet, loop=[[], ["n"], [3]][seed % 3])
        found = build_trace(spec, word, Budget())
        moves = {
            (*move, tuple(each.child if isinstance(each, Call) else None for each in label))
            for *move, label in spec.parent.transitions
        }
        for position, (source, target) in enumerate(pairwise(found.parent_states), 1):
            calls = tuple(call.child for call in found.invocations if call.position == position)
            assert (source, found.letters[position - 1], target, calls) in moves, seed
        for call in found.invocations:
            if call.child and isinstance(call.value, Fraction):
                fold = in_reading_order(spec.children[call.child].function)
                memory = fold.initial
                for step in call.readings:
                    memory = fold.step(memory, step.weight)
                assert (call.readings[0].position, fold.result(memory)) == (
                    call.position,
                    call.value,
                )
