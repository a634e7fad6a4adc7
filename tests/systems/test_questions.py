"""Models, assumptions and the catalogue, from the question to the answer."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest

import binwa
from binwa import System, catalog
from binwa._model.words import unroll
from binwa._systems import bind
from tests.systems.lassos import accepts, hoa, lassos, spec_over
from tests.systems.spot import needs_spot, spot
from tests.systems.test_prism import needs_storm, queue

INF = float("inf")
PATTERNS = {"request": "req*", "grant": "ack*"}
WORKER = 'des (0, 3, 2)\n(0, "req(1)", 1)\n(1, "work", 1)\n(1, "ack(1)", 0)\n'


def ltl(formula):
    return binwa.parse_system(spot("ltl2tgba", formula))


def extremes(spec, system=None):
    return binwa.minimum(spec, system).value, binwa.maximum(spec, system).value


def round_robin(clients):
    """One arbiter's step at a time: it passes a client, or takes its request and grants it."""

    def successors(state):
        turn, waiting = state
        after = (turn + 1) % clients
        yield f"{'ack' if turn in waiting else 'pass'}{turn}", (after, waiting - {turn})
        for client in set(range(clients)) - waiting - {turn}:
            yield f"req{client}", (turn, waiting | {client})

    return System.explore((0, frozenset()), successors)


@pytest.mark.parametrize("clients", [2, 3, 4])
def test_the_longest_wait_at_a_round_robin_arbiter(clients):
    spec = catalog.maximal_response_time("req0", "ack0")
    answer = binwa.maximum(spec, round_robin(clients))
    # Its own request, the other turns, and the requests that fit before and after those.
    assert answer.value == 1 + (clients - 1) + (clients - 2) + (clients - 1)
    assert binwa.evaluate(spec, answer.witness).value == answer.value


def test_a_composition_waits_for_its_slower_part():
    def part(name, steps):
        moves = [(i, name, i + 1) for i in range(1, steps + 1)]
        return System(initial=0, transitions=[(0, "request", 1), *moves, (steps + 1, "grant", 0)])

    both = binwa.compose(part("left", 2), part("right", 3))
    assert extremes(catalog.average_response_time(), both) == (6, 6)


def test_fairness_decides_which_words_count():
    def successors(_):
        return [("use", True), ("charge", False)]

    spec = catalog.average_battery_charge({"charge": 1, "use": -1}, 2)
    assert binwa.minimum(spec, System.explore(True, successors)).attained
    fair = binwa.minimum(spec, System.explore(True, successors, accepting=[lambda slow: not slow]))
    assert fair.value == 0
    assert "charge" in set(unroll(fair.witness.loop))


@pytest.mark.parametrize(
    ("spec", "least", "greatest"),
    [
        (catalog.average_response_time(), 1, INF),
        (catalog.maximal_response_time(), 1, INF),
        (catalog.average_workload(), 0, INF),
        (catalog.average_bounded_energy({"up": 2, "down": -1}, -1, 4), -1, 4),
        (catalog.average_battery_charge({"up": 2, "down": -1}, 5), 0, 5),
        (catalog.data_consistency(), 1, INF),
    ],
)
def test_the_catalogue_without_a_model(spec, least, greatest):
    assert extremes(spec) == (least, greatest)


def test_regret_and_energy_on_models():
    cycle = binwa.parse_system("des (0,4,4)\n(0,commit,1)\n(1,write,2)\n(2,i,3)\n(3,read,0)")
    assert binwa.minimum(catalog.minimal_regret()).value == 1
    assert binwa.minimum(catalog.minimal_regret(), cycle).value == 1
    assert extremes(catalog.data_consistency(), cycle) == (3, 3)
    energy = catalog.average_energy({"commit": 2, "write": -1, "read": -1})
    assert extremes(energy, cycle) == (1, 1)


def test_an_assumption_bounds_the_wait_and_is_no_deadlock():
    twice = hoa("State: 0 [!0] 0 [0] 1 State: 1 [!0] 0 [0] 2 State: 2 [!0] 0", "work")
    spec, worker = catalog.average_response_time(patterns=PATTERNS), binwa.parse_system(WORKER)
    assert binwa.maximum(spec, worker).value == INF
    answer = binwa.maximum(spec, [worker, binwa.parse_system(twice)])
    assert (answer.value, answer.deadlock, answer.rejections) == (3, None, ())
    assert set(unroll(answer.witness.loop)) == {"req(1)", "work", "ack(1)"}


def test_a_model_over_propositions():
    body = "State: 0 [0 & !1] 1 [!0 & !1] 0 State: 1 [!0 & !1] 2 [1] 0 State: 2 [1] 0"
    spec = catalog.average_response_time(formulas={"request": "r & !g", "grant": "g"})
    assert extremes(spec, binwa.parse_system(hoa(body, "r g"))) == (1, 2)


@needs_spot
def test_letters_satisfy_a_formula_when_spot_says_so():
    formulas = spot("randltl", "-n25", "--tree-size=9", "a", "b").splitlines()
    spec = spec_over(["a", "b", "idle"])
    anything = System(initial=0, transitions=[(0, list(spec.alphabet), 0)])
    automata = [ltl(formula) for formula in formulas]
    for prefix, loop in lassos(spec.alphabet, 2):
        steps = {"a": "a&!b", "b": "!a&b", "idle": "!a&!b"}
        word = (
            "".join(f"{steps[x]};" for x in prefix) + f"cycle{{{';'.join(map(steps.get, loop))}}}"
        )
        lines = spot("ltlfilt", f"--accept-word={word}", "--format=%L", text="\n".join(formulas))
        for number, automaton in enumerate(automata, 1):
            both = bind(spec, [anything, automaton])
            assert accepts(both, prefix, loop) == (str(number) in lines.split())


@needs_spot
def test_fairness_from_a_pipe(tmp_path):
    (tmp_path / "spec.nwa").write_text(
        binwa.dumps(catalog.average_response_time(patterns=PATTERNS))
    )
    (tmp_path / "model.aut").write_text(WORKER)

    def causes(*more, text=""):
        command = [sys.executable, "-m", "binwa", "max", "spec.nwa", "--system", "model.aut", *more]
        done = subprocess.run(
            [*command, "--json"], input=text, cwd=tmp_path, capture_output=True, text=True
        )
        answer = json.loads(done.stdout)
        assert (done.returncode, answer["value"], answer["deadlock"]) == (0, "inf", None)
        return {rejection["cause"] for rejection in answer["rejections"]}

    assert "unfinished" in causes()
    assert causes("--system", "-", text=spot("ltl2tgba", "GF grant")) == set()


@needs_spot
def test_the_accepted_language_is_what_spot_calls_it(tmp_path):
    spec = catalog.average_response_time("r", "g", alphabet=["r", "g", "i"])
    one = "G((r & !g & !i) | (!r & g & !i) | (!r & !g & i))"
    (tmp_path / "meant.hoa").write_text(spot("ltl2tgba", f"{one} & GF r & GF g"))
    written = binwa.dumps(spec, "hoa")
    assert spot("autfilt", "-c", f"--equivalent-to={tmp_path}/meant.hoa", text=written) == "1\n"


@needs_storm
def test_a_prism_model():
    spec = catalog.average_workload("arrive", ["serve", "tau"])
    assert binwa.minimum(spec, queue()).value == Fraction(1, 2)
