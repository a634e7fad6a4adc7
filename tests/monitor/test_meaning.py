"""Values that can be worked out by eye."""

from fractions import Fraction
from math import inf

import pytest

import binwa
from binwa import InputError
from tests.monitor.specs import strict, waiting


def child(header, transitions, parent="limavg", calls="a / c"):
    return binwa.parse(
        f"alphabet: a b x\nparent {parent}\ninitial: q\nq -> q : {calls}\nq -> q : b x\n"
        f"child c {header}\ninitial: s\naccepting: t\n{transitions}"
    )


def counts(report):
    return report.count, report.pending, report.truncated, report.rejected


@pytest.mark.parametrize(
    ("parent", "value"),
    [("limavg", 2), ("limsupavg", 2), ("inf", 1), ("liminf", 1), ("sup", 3), ("limsup", 3)],
)
def test_the_parent_aggregates_overlapping_calls(parent, value):
    report = binwa.monitor(waiting(parent=parent), ["req", "req", "req", "ack", "req"])
    assert (report.value, report.mean, counts(report)) == (value, 2, (3, 1, 0, 0))


def test_a_log_may_start_and_end_in_mid_request():
    spec = binwa.catalog.data_consistency()
    report = binwa.monitor(spec, ["read", "commit", "write", "read", "commit", "write"])
    assert (report.mean, counts(report)) == (2, (2, 1, 1, 0))
    assert [(call.line, call.status) for call in report.incomplete] == [
        (6, "pending"),
        (1, "truncated"),
    ]


def test_the_left_edge_is_the_start_of_each_key():
    spec = child("backward sum", "s -> s : * / 1\ns -> t : ^")
    log = [("b", "k"), ("a", "j"), ("a", "k")]
    report = binwa.monitor(spec, log, event=0, key=1)
    assert (report.keys["j"].mean, report.keys["k"].mean) == (1, 2)


def test_a_call_that_can_no_longer_accept_is_rejected_not_pending():
    spec = child("forward sum[0,3]", "s -> s : !b / 1\ns -> t : b / 1")
    assert counts(binwa.monitor(spec, ["a", "x"])) == (0, 1, 0, 0)
    assert counts(binwa.monitor(spec, ["a", "x", "x"])) == (0, 0, 0, 1)


def test_a_run_that_ends_in_the_log_beats_one_that_might_do_better():
    spec = child("forward sum", "s -> s : * / -1\ns -> t : b\ns -> t : a / 7")
    assert binwa.monitor(spec, ["a", "x", "x"]).value == 7


def test_a_two_way_child_with_a_negative_loop_has_no_least_value():
    moves = "s -> u : a / -1 right\nu -> s : b / 0 left\nu -> t : b / 0 right"
    report = binwa.monitor(child("twoway sum", moves), ["a", "b", "a", "x"])
    assert (report.value, report.percentile(50), counts(report)) == (-inf, -inf, (1, 0, 0, 1))


def test_fewer_calls_without_a_value_come_before_a_better_value():
    spec = child("forward sum", "s -> s : !b\ns -> t : b", calls="a / c\nq -> q : a / 9")
    report = binwa.monitor(spec, ["a", "b", "a"])
    assert (report.value, counts(report)) == (Fraction(9, 2), (2, 0, 0, 0))


def test_a_silent_child_speaks_only_where_that_lowers_the_mean():
    moves = "accepting: s\ns -> u : a / 1\nu -> u : !b / 1\nu -> t : b"
    report = binwa.monitor(child("forward sum", moves), list("axxbabaxba"))
    assert (report.value, counts(report)) == (1, (1, 0, 0, 0))


def test_only_hides_the_values_of_other_children_but_not_their_failures():
    spec = binwa.catalog.data_consistency().override(only="until")
    report = binwa.monitor(spec, ["read", "commit", "read", "write", "read", "commit"])
    assert (report.value, counts(report)) == (2, (1, 0, 1, 0))


def test_a_battery_drains_by_time():
    moves = "s -> s : !x / -1/100*dt\ns -> s : x / 1000\ns -> t : ^"
    spec = child("backward sum[0,100] suffix clamp", moves)
    log = [("x", "0"), ("a", "0.001"), ("a", "5000"), ("a", "20000")]
    report = binwa.monitor(spec, log, event=0, time=1)
    assert [call.value for call in report.worst] == [Fraction("99.99999"), 50, 0]


def test_the_longest_gap_is_a_max_of_times():
    log = [("req", 0), ("x", 2), ("x", 9), ("ack", 10)]
    assert binwa.monitor(waiting(function="max"), log, event=0, time=1).value == 7


def test_sums_of_values_pass_64_bits_while_each_value_fits():
    report = binwa.monitor(waiting(weight=2**47), ["req"] * 4000 + ["ack"])
    assert report.mean == Fraction(4001, 2) * 2**47


def test_scores_of_a_choice_pass_64_bits_while_each_value_fits():
    spec = child("forward sum", f"s -> t : a / {2**45}", calls=f"a / c\nq -> q : a / {2**45 + 1}")
    assert binwa.monitor(spec, ["a"] * 2000).value == 2**45


def test_a_stuck_parent_says_where_and_what_it_expected():
    log = [("req", "k"), ("req", "j"), ("req", "k")]
    with pytest.raises(InputError) as caught:
        binwa.monitor(strict(), log, event=0, key=1)
    assert str(caught.value) == (
        "<log>:3: the parent cannot read req of the key k in state busy\n  it expects ack or idle"
    )


def test_an_empty_log_has_no_value():
    report = binwa.monitor(waiting(), [])
    assert (report.events, report.value, report.percentile(50)) == (0, None, None)
    assert report.violations("<= 3") == ["the log has no values"]
