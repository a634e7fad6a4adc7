"""Specs and systems built in code."""

import random

import pytest

import binwa
from binwa import ANY, EDGE, AllBut, Child, InputError, LimitError, Parent, Spec, System, compose
from tests.systems.lassos import hoa, random_system


def rows(automaton):
    return {row[:3] for row in automaton.transitions}


def test_any_and_all_but_range_over_the_alphabet_and_never_the_edge():
    parent = Parent("sup", initial=0, transitions=[(0, ANY, 0, "back")])
    moves = [(0, AllBut("a", "b"), 0, 1), (0, ["a", EDGE], 1)]
    child = Child("back", "backward", "sum", initial=0, accepting=1, transitions=moves)
    spec = Spec(parent, [child], patterns={"rest": "*"}, formulas={"both": "x & y"})
    assert spec.alphabet == ("a", "b", "rest", "both")
    assert rows(spec.parent) == {(0, letter, 0) for letter in spec.alphabet}
    assert rows(spec.children["back"]) == {
        (0, "rest", 0),
        (0, "both", 0),
        (0, "a", 1),
        (0, EDGE, 1),
    }
    assert rows(Spec(parent, [child], alphabet=["a", "b"]).parent) == {(0, "a", 0), (0, "b", 0)}


def test_all_but_checks_its_letters():
    parent = Parent("sup", initial=0, transitions=[(0, AllBut("grnat"), 0, 1)])
    with pytest.raises(InputError, match="did you mean 'grant'"):
        Spec(parent, alphabet=["grant"])
    with pytest.raises(InputError, match="a system lists its letters"):
        System(initial=0, transitions=[(0, ANY, 0)])


def test_explore_keeps_the_users_states():
    def successors(state):
        yield "next", ((state[0] + 1) % 3, state[1])
        yield "mark", (state[0], frozenset("x"))

    fair = [lambda state: state[0] == 2, lambda state: state[1]]
    system = System.explore((0, frozenset()), successors, accepting=fair)
    assert system.initial == [(0, frozenset())]
    assert len(system.states) == 6
    assert rows(system) == {(s, a, t) for s in system.states for a, t in successors(s)}
    assert system.accepting == [[s for s in system.states if test(s)] for test in fair]


def test_explore_takes_several_starts_and_a_dictionary_of_moves():
    system = System.explore([2, 1, 2], lambda n: {"down": n - 1} if n else {})
    assert system.initial == [2, 1]
    assert rows(system) == {(2, "down", 1), (1, "down", 0)}


def test_explore_stops_at_its_limits(monkeypatch):
    assert len(System.explore(0, lambda n: [("a", (n + 1) % 50)], max_states=50).states) == 50
    with pytest.raises(LimitError, match="more than 50 states"):
        System.explore(0, lambda n: [("a", n + 1)], max_states=50)
    monkeypatch.setattr("binwa._model.budget._memory_allowed", lambda: 1)
    with pytest.raises(LimitError, match="memory"):
        System.explore(0, lambda n: [("a", n + 1)])


@pytest.mark.parametrize("moves", [None, [1], ["ab"], [(1, "a")], [("a", [])], [("a", 1, 2)]])
def test_explore_explains_a_bad_move(moves):
    with pytest.raises(InputError, match=r"successors of 0 must be pairs \(letter, state\)"):
        System.explore(0, lambda _: moves)


def test_explore_lets_the_users_own_errors_through():
    with pytest.raises(TypeError, match="NoneType"):
        System.explore(None, lambda state: (("a", state + i) for i in [1]))


def composed_moves(systems, state, letter):
    targets = [()]
    for system, own in zip(systems, state, strict=True):
        moves = [t for s, a, t in rows(system) if (s, a) == (own, letter)]
        has_letter = any(a == letter for _, a, _ in rows(system))
        targets = [(*rest, t) for rest in targets for t in (moves if has_letter else [own])]
    return targets


def test_compose_follows_the_definition():
    rng = random.Random(2)
    for _ in range(60):
        systems = [random_system(rng, rng.sample("abcd", 2)) for _ in range(rng.randint(1, 3))]
        letters = {a for system in systems for _, a, _ in rows(system)}
        whole = compose(*systems)
        assert rows(whole) == {
            (s, a, t) for s in whole.states for a in letters for t in composed_moves(systems, s, a)
        }
        assert whole.accepting == [
            [state for state in whole.states if state[i] in fair]
            for i, system in enumerate(systems)
            for fair in system.accepting
        ]


def test_interleaved_letters_move_one_system():
    step = System(initial=0, transitions=[(0, "tau", 1)])
    assert compose(step, step).states == ((0, 0), (1, 1))
    assert set(compose(step, step, interleave=["tau"]).states) == {(0, 0), (0, 1), (1, 0), (1, 1)}


def test_a_blocked_letter_stays_blocked():
    loop, never = (System(initial=0, transitions=[(state, "a", state)]) for state in (0, 1))
    assert rows(compose(compose(loop, never), loop)) == set()


@pytest.mark.parametrize("systems", [[], [[]], [binwa.parse_system(hoa("State: 0 [0] 0"))]])
def test_compose_refuses_what_is_no_plain_system(systems):
    with pytest.raises(InputError):
        compose(*systems)
