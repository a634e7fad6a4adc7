"""The online monitor: when it answers, and what it remembers."""

import gc
from datetime import UTC, datetime, timedelta
from fractions import Fraction

import pytest

import binwa
from binwa import InputError, Monitor
from binwa._monitor import online
from tests.monitor.specs import strict, waiting, waiting_text


def test_a_value_comes_with_the_event_that_ends_its_call():
    live, start = Monitor(waiting()), datetime(2024, 1, 1, tzinfo=UTC)
    assert live.feed("req", key=7, time=start) == []
    assert live.feed("req", key=7, time=start + timedelta(milliseconds=1)) == []
    ended = live.feed("ack", key=7, time=start + timedelta(seconds=1))
    assert [(c.position, c.key, c.value) for c in ended] == [
        (1, "7", 1),
        (2, "7", Fraction("0.999")),
    ]


def test_a_nondeterministic_child_ends_once_no_run_can_do_better():
    live = Monitor(binwa.parse(waiting_text() + "s -> s : ack / 1"))
    live.feed("req")
    assert [call.value for call in live.feed("ack")] == [1]


def test_closing_a_key_leaves_the_others_running():
    live = Monitor(waiting())
    live.feed("req", key="a")
    live.feed("req", key="b")
    assert [(call.key, call.status) for call in live.close("a")] == [("a", "pending")]
    assert [call.value for call in live.feed("ack", key="b")] == [1]
    assert (live.report().count, live.report().pending) == (1, 1)


@pytest.mark.parametrize(
    ("event", "time", "message"),
    [
        ("req", 6, "the parent cannot read req"),
        ("nonsense", 6, "no letter"),
        ("ack", 4, "time runs backwards"),
        ("ack", None, "the time is missing"),
    ],
)
def test_a_refused_event_changes_nothing(event, time, message):
    live = Monitor(strict())
    live.feed("req", time=5)
    with pytest.raises(InputError, match=f"<log>:2: .*{message}"):
        live.feed(event, time=time)
    assert [call.value for call in live.feed("ack", time=8)] == [3]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (("q -> q : !req", "q -> q : *"), "several moves on req in state q"),
        (("accepting: t", "accepting: s t"), "the child wait may stay silent"),
    ],
)
def test_a_parent_with_choices_needs_the_whole_log(change, reason):
    with pytest.raises(InputError, match=f"needs the whole log, since .*{reason}"):
        Monitor(binwa.parse(waiting_text().replace(*change)))


def objects_held(root):
    seen, stack = {id(root)}, [root]
    while stack:
        for other in gc.get_referents(stack.pop()):
            if id(other) not in seen and not callable(other):
                seen.add(id(other))
                stack.append(other)
    return len(seen)


def test_memory_does_not_follow_the_length_of_the_stream(monkeypatch):
    monkeypatch.setattr(online, "_MOST_IDLE_KEYS", 10)
    live, held = Monitor(waiting()), []
    for i in range(1, 4097):
        live.feed("req", key=i, time=2 * i)
        live.feed("ack", key=i, time=2 * i + 1)
        if i in (1024, 4096):
            assert live.report().count == i
            held.append(objects_held(live))
    assert held[1] < 1.05 * held[0]


def test_overlapping_calls_merge_into_one_group():
    live = Monitor(waiting())
    for _ in range(3000):
        live.feed("req")
    assert len(live._words[None].walks[0]._groups) == 1
    assert [call.value for call in live.feed("ack")] == list(range(3000, 0, -1))
