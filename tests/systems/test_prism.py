"""PRISM models as systems."""

from importlib.util import find_spec

import pytest

from binwa import InputError, SpecWarning, parse_system
from binwa._systems import bind, deadlock
from tests.systems.lassos import hoa, spec_over

needs_storm = pytest.mark.skipif(not find_spec("stormpy"), reason="stormpy is not installed")

QUEUE = """\
// A ctmc of a queue that loses some arrivals.
TYPE
const int N;
const double loss;
module queue
  n : [0..N] init 0;
  [arrive] n < N -> 1 - loss - 0.3 : (n' = n + 1) + loss + 0.3 : true;
  [serve] n > 0 -> (n' = n - 1);
  [] n = N -> (n' = 0);
endmodule
label "busy" = n > 0;
label "full" = n = N;
label "broken" = false;
"""


def queue(kind="mdp", edit=("", ""), constants=None, **options):
    text = QUEUE.replace("TYPE", kind).replace(*edit)
    return parse_system(text, constants=constants or {"N": 2, "loss": "1/10"}, **options)


def rows(system):
    return sorted(f"{s} {a} {t}".replace("n=", "") for s, a, t, _ in system.transitions)


def test_without_stormpy_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr("binwa._formats.prism.find_spec", lambda _: None)
    with pytest.raises(InputError, match="pip install 'stormpy"):
        queue()


@needs_storm
@pytest.mark.parametrize("kind", ["mdp", "dtmc", "ctmc", ""])
def test_each_action_keeps_its_own_targets(kind):
    system = queue(kind)
    assert system.initial == ["n=0"]
    arrivals = ["0 arrive 0", "0 arrive 1", "1 arrive 1", "1 arrive 2"]
    assert rows(system) == [*arrivals, "1 serve 0", "2 serve 1", "2 tau 0"]


@needs_storm
def test_probability_zero_is_decided_exactly():
    assert rows(queue(constants={"N": 2, "loss": 0.7})) == ["0 arrive 0"]


@needs_storm
def test_state_labels_are_propositions():
    spec = spec_over(["full"], formulas={"some": "busy & !full", "both": "busy", "empty": "true"})
    system = queue(observe="labels")
    assert {"0 {} 1", "1 {busy} 2", "2 {busy,full} 0"} <= set(rows(system))
    sound = parse_system(hoa("State: 0 [!0 & !1] 0", "broken full"))
    assert {a for _, a, _, _ in bind(spec, [system, sound]).transitions} == {"{}", "{busy}"}
    assert "2 {busy,full,serve} 1" in rows(queue(observe="both"))


@needs_storm
def test_a_deadlock_is_not_mended():
    system = parse_system("dtmc\nmodule m b : bool; [go] !b -> (b' = true); endmodule")
    assert system.states == ("b=false", "b=true")
    assert str(deadlock(spec_over(["go"]), [system])) == "go"


@needs_storm
def test_an_irrational_rate_is_reported():
    with pytest.warns(SpecWarning, match="floating point"):
        assert "1 serve 0" in rows(queue("ctmc", ("n > 0 ->", "n > 0 -> pow(2, 0.5) :")))


@needs_storm
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"constants": {"N": 2}}, "leaves constants undefined: loss"),
        ({"constants": {"N": 2, "los": 0}}, "did you mean 'loss'"),
        ({"constants": {"N": "2,x", "loss": 0}}, "must be a number"),
        ({"edit": ("n > 0 ->", "n > ->")}, r"(?s)^8: Storm cannot read.*\[serve\]"),
        ({"edit": ("n - 1", "n + 5")}, "out of its range"),
        ({"edit": ("n > 0 ->", "n > 0 -> 1 / (n - 1) :")}, "divides by zero"),
        ({"edit": ("broken", "deadlock")}, "reserved"),
        ({"kind": "pta"}, "timed automata"),
        ({"observe": "label"}, "did you mean 'labels'"),
    ],
)
def test_bad_models_are_explained(options, message, capfd):
    with pytest.raises(InputError, match=message):
        queue(**options)
    assert capfd.readouterr() == ("", "")
