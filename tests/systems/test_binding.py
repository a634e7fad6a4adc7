"""Intersections of models and assumptions, and the deadlocks of the model within them."""

import random
import warnings
from itertools import combinations, product

import pytest

from binwa import InputError, SpecWarning, System, parse_system
from binwa._model.formula_syntax import valuation_label
from binwa._systems import bind, deadlock
from tests.systems.lassos import (
    accepts,
    has_fair_run,
    hoa,
    language,
    lassos,
    random_formula,
    random_system,
    spec_over,
)

OFTEN = "State: 0 [0] 0 {0} [!0] 0"


def often(name):
    return parse_system(hoa(OFTEN, name, "1 Inf(0)"))


def never(name):
    return parse_system(hoa("State: 0 [!0] 0", name))


def anything(*labels):
    return System(initial="s", transitions=[("s", list(labels), "s")])


def labels(system):
    return {label for _, label, _, _ in system.transitions}


def test_one_plain_system_is_its_own_intersection():
    system = anything("a")
    assert bind(spec_over("a"), []) is None
    assert bind(spec_over("a"), [system]) is system
    assert bind(spec_over("a", system=system), []) is system


@pytest.mark.parametrize("others", [[], [anything("grant")], [often("grant")]])
def test_a_label_without_a_letter_is_named(others):
    with pytest.raises(InputError, match="crash is no letter"):
        bind(spec_over(["grant"]), [*others, anything("grant", "crash")])


def test_plain_systems_intersect_their_languages():
    rng = random.Random(3)
    for _ in range(60):
        systems = [random_system(rng, "ab") for _ in range(rng.randint(2, 3))]
        both = bind(spec_over("ab", system=systems[0]), systems[1:])
        assert language(both, "ab") == set.intersection(*(language(s, "ab") for s in systems))
        assert set(both.initial) == set(product(*(system.initial for system in systems)))


def test_an_assumption_in_letters_narrows_a_model_in_labels():
    rng = random.Random(4)
    spec, raw = spec_over([], patterns={"a": "a?", "b": "b?"}), ["a1", "a2", "b1"]
    for _ in range(30):
        model, assumption = random_system(rng, raw), random_system(rng, "ab")
        expected = {
            lasso
            for lasso in language(model, raw)
            if accepts(assumption, *lasso, reads=lambda letter, label: label[0] == letter)
        }
        assert language(bind(spec, [model, assumption]), raw) == expected
        assert language(bind(spec, [assumption, model]), raw) == expected


def test_a_letter_leaves_out_the_labels_that_its_system_names():
    spec = spec_over([], patterns={"send": "send*"})
    once = System(initial=0, transitions=[(0, "send", 0), (0, "send2", 1)])
    both = bind(spec, [anything("send1", "send2"), once])
    assert {(a, t[1]) for _, a, t, _ in both.transitions} == {("send1", 0), ("send2", 1)}


@pytest.mark.parametrize(("name", "left"), [("send", {"i"}), ("send1", {"send2", "i"})])
def test_a_proposition_is_a_letter_or_a_label(name, left):
    spec = spec_over([], patterns={"send": "send*", "other": "*"})
    assert labels(bind(spec, [never(name), anything("send1", "send2", "i")])) == left


def test_propositions_see_into_valuations_and_letters_with_formulas():
    spec = spec_over([], formulas={"both": "x & y", "one": "x | y", "none": "true"})
    assert labels(bind(spec, [anything("{x,y}", "{y}", "{z}"), never("x")])) == {"{y}", "{z}"}
    assert labels(bind(spec, [anything("{x,y}", "{y}", "{z}"), never("z")])) == {"{x,y}", "{y}"}
    in_letters = anything("both", "one", "none")
    assert labels(bind(spec, [in_letters, never("x")])) == {"one", "none"}
    assert labels(bind(spec, [in_letters, never("x"), never("y")])) == {"none"}
    assert labels(bind(spec, [in_letters, never("one")])) == {"both", "none"}


def test_letters_that_no_proposition_names_take_the_remaining_steps():
    fair = bind(spec_over(["request", "grant", "idle"]), [often("grant")])
    letters = ["request", "grant", "idle"]
    assert language(fair, letters) == {lasso for lasso in lassos(letters) if "grant" in lasso[1]}


@pytest.mark.parametrize("options", [{}, {"patterns": {"other": "*"}}, {"formulas": {"f": "x"}}])
@pytest.mark.parametrize("model", [[], [anything("grant")]])
def test_a_misspelt_proposition_is_an_error(options, model):
    with pytest.raises(InputError, match=r"(?s)proposition grnat.*did you mean 'grant'"):
        bind(spec_over(["grant"], **options), [*model, often("grnat")])


def test_a_lenient_spec_passes_over_propositions_but_warns_of_near_misses():
    spec = spec_over(["request", "grant"], patterns={"other": "*"})
    body = "State: 0 [0 & 1] 0 [!0] 0"
    assert "request" in labels(bind(spec, [parse_system(hoa(body, "request busy"))]))
    with pytest.warns(SpecWarning, match="did you mean 'grant'"):
        bind(spec, [parse_system(hoa(body, "request grnat"))])


def test_a_step_of_the_model_that_no_letter_reads_is_reported():
    model = parse_system(hoa("State: 0 [0 & !1] 0 [0 & 1] 0"))
    with pytest.warns(SpecWarning, match=r"no letter stands for the step \[a & b\]"):
        assert labels(bind(spec_over("ab"), [model])) == {"a"}
    assert labels(bind(spec_over("ab", formulas={"both": "a & b"}), [model])) == {"a", "both"}


def test_many_propositions_cost_little():
    names = [f"p{i}" for i in range(300)]
    spec = spec_over(
        [], formulas={"all": " & ".join(names), "some": " | ".join(names), "no": "true"}
    )
    either = " | ".join(f"{i} & !{i + 1}" for i in range(0, 300, 2))
    assert labels(bind(spec, [parse_system(hoa(f"State: 0 [{either}] 0", " ".join(names)))])) == {
        "some"
    }


def random_hoa(rng):
    def edge():
        return f"[{random_formula(rng, '012', 1)}] {rng.randrange(2)} {rng.choice(['', '{0}'])}"

    body = " ".join(f"State: {state} {edge()} {edge()} {edge()}" for state in range(2))
    return parse_system(hoa(body, "a b c", rng.choice(["1 t", "1 Inf(0)"])))


def letter_of(spec, true):
    """The letter of a valuation, by the rule for labels. `idle` takes what has none."""
    try:
        if len(true & spec._alphabet.events) < 2:
            return spec._alphabet.find(valuation_label(true)) or "idle"
    except InputError:
        pass
    return None


def accepted_by_some_valuations(spec, systems, prefix, loop):
    word = [*prefix, *loop]
    valuations = [frozenset(true) for size in range(4) for true in combinations("abc", size)]
    choices = [[true for true in valuations if letter_of(spec, true) == a] for a in word]

    def targets(system, state, true):
        rows = system._table.rows()
        return [t for s, a, t, _ in rows if s == state and system._guards[a].holds(true)]

    def successors(node):
        states, i = node
        for true in choices[i]:
            each = [targets(*pair, true) for pair in zip(systems, states, strict=True)]
            yield from ((t, i + 1 if i + 1 < len(word) else len(prefix)) for t in product(*each))

    sets = [
        lambda node, k=k, fair=fair: node[0][k] in fair
        for k, system in enumerate(systems)
        for fair in system._accepting
    ]
    return has_fair_run([((0,) * len(systems), 0)], successors, sets)


@pytest.mark.parametrize("seed", range(40))
def test_formulas_intersect_as_their_valuations_do(seed):
    rng = random.Random(seed)
    formulas = {name: random_formula(rng, rng.sample("abc", 2), 1) for name in "fg"}
    spec = spec_over([*rng.sample("abc", rng.randint(1, 3)), "idle"], formulas=formulas)
    systems = [random_hoa(rng) for _ in range(rng.randint(1, 2))]
    with warnings.catch_warnings(action="ignore"):
        both = bind(spec, systems)
    for lasso in lassos(spec.alphabet, 2):
        assert accepts(both, *lasso) == accepted_by_some_valuations(spec, systems, *lasso), lasso


STUCK = System(
    initial=0,
    transitions=[(0, "a", 1), (1, "a", 2), (2, "a", 3), (0, "c", 4), (4, "b", 3), (0, "b", 0)],
)


def test_the_deadlock_is_a_shortest_one():
    assert str(deadlock(spec_over("abc"), [STUCK])) == "c b"
    assert deadlock(spec_over("abc"), []) is None
    assert deadlock(spec_over("a"), [System(initial=0, transitions=[])]).prefix == ()
    assert (
        deadlock(spec_over("a"), [System(initial=0, transitions=[(0, "a", 0), (1, "a", 2)])])
        is None
    )


def test_the_way_to_a_deadlock_obeys_the_assumptions():
    assert str(deadlock(spec_over("abc"), [never("c"), STUCK])) == "a a a"
    assert deadlock(spec_over("abc"), [STUCK, never("c"), never("a")]) is None


def test_breaking_an_assumption_is_no_deadlock():
    spec = spec_over([], patterns={"a": "a?", "b": "b?"})
    model = System(initial=0, transitions=[(0, "a1", 1), (1, "b1", 0)])
    sink = System(initial=0, transitions=[(0, "a", 0), (0, "b", 1)])
    for assumption in (never("b"), anything("a"), sink):
        assert deadlock(spec, [model, assumption]) is None
        assert deadlock(spec, [assumption, model]) is None


def test_a_fairness_assumption_given_first_is_not_the_model():
    fair = System(initial=0, accepting=[[0]], transitions=[(0, list("abc"), 0)])
    assert str(deadlock(spec_over("abc"), [fair, STUCK])) == "c b"


def test_a_model_over_propositions_has_deadlocks_too():
    model = parse_system(hoa("State: 0 [0 & !1] 1 State: 1 [1 & !0] 2 State: 2"))
    assert str(deadlock(spec_over("ab"), [model])) == "a b"
