"""Limits and Ctrl-C end a search with true bounds, and a wrong answer is never returned."""

import json
import subprocess
import sys

import pytest

import binwa
from binwa._analysis import averages, minimise
from binwa._model import budget
from tests.analysis.specs import server, timer

# The least average is near 1414, and needs that many pending requests.
DEEP = """
    alphabet: r g
    parent limavg
      initial: p
      p -> p : r / wait
      p -> p : g / 1000000
    child wait forward sum+
      initial: s
      accepting: f
      s -> s : r / 1
      s -> f : g
"""
DEEP_VALUE = min((n * (n + 1) // 2 + 10**6) / (n + 1) for n in range(3000))


@pytest.fixture
def polls_at_once(monkeypatch):
    monkeypatch.setattr(budget, "_POLL_SECONDS", 0)


def stop_after(polls, stop):
    seen = iter(range(polls))

    def progress(stage, explored):
        if next(seen, None) is None and stage != "replaying the witness":
            raise stop

    return progress


@pytest.mark.parametrize("polls", [0, 10, 100, 400])
@pytest.mark.parametrize(
    ("stop", "reason"), [(KeyboardInterrupt, "interrupted"), (MemoryError, "memory")]
)
def test_a_search_that_is_stopped_gives_true_bounds(polls_at_once, polls, stop, reason):
    answer = binwa.minimum(binwa.parse(DEEP), progress=stop_after(polls, stop))
    assert answer.status == "bounds"
    assert answer.lower <= DEEP_VALUE <= answer.upper
    assert reason in answer.reason


def test_no_time_at_all_gives_bounds_for_every_question():
    spec, system = timer(), server(300)
    assert binwa.maximum(spec, system, timeout=0).status == "bounds"
    assert binwa.check(spec, system, forall="<= 300", timeout=0).holds is None
    assert binwa.width(spec, system, timeout=0).width is None


def test_a_memory_limit_is_named(polls_at_once):
    answer = binwa.maximum(timer(), server(300), max_memory=1)
    assert answer.status == "bounds"
    assert "memory limit" in answer.reason


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_a_state_explosion_under_a_memory_cap_ends_with_status_3(tmp_path):
    (tmp_path / "spec.nwa").write_text(binwa.dumps(timer()))
    (tmp_path / "system.nwa").write_text(binwa.dumps(server(20_000)))
    capped = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20));"
        "from binwa._cli import main; sys.exit(main())"
    )
    command = [sys.executable, "-c", capped, "max", "spec.nwa", "--system", "system.nwa", "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 3, done.stderr
    assert "memory" in json.loads(done.stdout)["reason"]


def test_a_wide_bounded_sum_that_fills_its_range_is_refused():
    answer = binwa.width(timer(child=f"sum[0,{10**30}]"))
    assert answer.width is None
    assert "narrow its range" in answer.reason


def test_a_wide_bounded_sum_is_free_where_the_model_stays_within_it():
    spec = timer("sup", f"sum[0,{10**30}]")
    assert binwa.maximum(spec, server(200)).value == 200


@pytest.mark.parametrize(("rule", "value"), [("reject", 12), ("stick", 12), ("clamp", 12)])
def test_a_bound_that_the_model_reaches_still_binds(rule, value):
    assert binwa.maximum(timer("sup", f"sum[0,12] prefix {rule}"), server(13)).value == value


def test_a_solver_that_disagrees_with_the_evaluator_raises(monkeypatch):
    real = averages.least_ratio

    def off_by_one(*arguments):
        ratio = real(*arguments)
        ratio.value += 1
        return ratio

    monkeypatch.setattr(averages, "least_ratio", off_by_one)
    with pytest.raises(binwa.InternalError):
        binwa.minimum(timer(), server(3))


@pytest.mark.parametrize("seed", range(40))
def test_starting_with_little_effort_changes_no_answer(monkeypatch, seed):
    spec = binwa.random_spec(seed, directions=("forward", "backward"), child="max", resolve="min")
    usual = binwa.minimum(spec)
    monkeypatch.setattr(minimise, "FIRST_EFFORT", 2)
    assert binwa.minimum(spec).value == usual.value is not None


def test_ctrl_c_during_an_evaluation_ends_the_whole_search(monkeypatch):
    def interrupted(*_):
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr("binwa._evaluation.answers.Product", interrupted)
    assert "interrupted" in binwa.minimum(binwa.parse(DEEP)).reason
