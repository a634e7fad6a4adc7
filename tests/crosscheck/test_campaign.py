"""The campaign notices a wrong answer, shrinks it and goes on."""

from dataclasses import replace

import pytest

import binwa
from tests.crosscheck.__main__ import main
from tests.crosscheck.case import Case, expect
from tests.crosscheck.relations import attempt
from tests.crosscheck.rewrites import as_two_way, scaled
from tests.crosscheck.shrinking import shrink
from tests.reference.brute import Brute
from tests.reference.unknown import known


def test_a_wrong_value_is_reported_and_the_run_goes_on(monkeypatch, capsys):
    honest = binwa.evaluate

    def one_too_high(*arguments, **options):
        answer = honest(*arguments, **options)
        return replace(answer, lower=answer.lower + 1, upper=answer.upper + 1)

    monkeypatch.setattr(binwa, "evaluate", one_too_high)
    assert main(["--cases", "12", "--only", "evaluation", "--timeout", "60", "--shrink", "0"]) == 1
    printed = capsys.readouterr().out
    assert printed.count("FAULT seed") > 1
    assert "evaluation: evaluate differs from brute force" in printed
    assert "12 cases" in printed


def test_an_exception_is_a_fault():
    result = attempt(lambda case: {}[case.seed], Case(0, timeout=1))
    assert (result.outcome, result.kind) == ("fault", "KeyError in <lambda>")


def test_shrinking_keeps_only_what_the_fault_needs():
    def no_move_on_a(case):
        expect(all(row[1] != "a" for row in case.spec.parent.transitions), "a move on a")

    case = Case(3, timeout=1)
    small, result = shrink(no_move_on_a, case, attempt(no_move_on_a, case), seconds=600)
    assert result.kind == "a move on a"
    assert [row[1::2] for row in small.spec.parent.transitions] == [("a", ())]
    assert not small.spec.children


@pytest.mark.parametrize("factor", [1, -1, 3])
def test_rewrites_have_the_stated_effect_on_brute_force(factor):
    for case in (Case(seed, timeout=1) for seed in range(15)):
        other = Brute(as_two_way(case.spec) if factor == 1 else scaled(case.spec, factor))
        theirs = dict(known(other.value, case.lassos))
        for lasso, value in known(case.brute.value, theirs):
            assert theirs[lasso] == (value and value * factor)
