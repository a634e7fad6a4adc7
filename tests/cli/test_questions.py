"""min, max, check, eval and width: what they print, and their exit status."""

import pytest

import binwa

STUCK = "system\n initial: a\n a -> a : g\n a -> b : r\n b -> b : idle\n a -> c : idle\n"


@pytest.mark.parametrize(
    ("line", "status", "expected"),
    [
        ("min art.nwa", 0, {"status": "exact", "value": "1", "lower": "1", "attained": True}),
        ("max art.nwa", 0, {"question": "max", "value": "inf", "with_system": False}),
        (
            "min art.nwa --system server.nwa",
            0,
            {"value": "3/2", "rejections": [], "deadlock": None},
        ),
        ("check art.nwa --exists '<= 1'", 0, {"holds": True, "threshold": "<= 1"}),
        ("check art.nwa --exists '<1'", 1, {"holds": False, "witness": None}),
        ("check art.nwa --forall '>= 1'", 1, {"holds": False, "quantifier": "forall"}),
        ("check art.nwa --forall '>= 1' --accepted-only", 0, {"accepted_only": True}),
        ("eval art.nwa 'g (r idle idle r r idle g)'", 0, {"value": "11/3"}),
        ("eval art.nwa '(r)'", 0, {"status": "empty", "value": "inf"}),
        ("eval art.nwa '(r r g)' --parent sup", 0, {"value": "2", "overrides": {"parent": "sup"}}),
        ("eval dcp.nwa 'c (w r idle c)' --only back", 0, {"value": "2"}),
        ("width art.nwa", 0, {"width": "unbounded"}),
        ("width art.nwa --system server.nwa", 0, {"width": "3", "with_system": True}),
    ],
)
def test_json_and_status(run, line, status, expected):
    done = run(f"{line} --json")
    assert done.status == status
    assert done.json["format_version"] == 1
    assert {key: done.json[key] for key in expected} == expected


def test_the_command_prints_what_the_api_returns(run):
    answer = binwa.maximum(binwa.load("art.nwa"), binwa.load_system("server.nwa"))
    assert run("max art.nwa --system server.nwa").out == f"{answer}\n"
    assert run("max art.nwa --system server.nwa --json").out == f"{answer.to_json()}\n"


def test_several_systems_mean_their_intersection(run):
    single = "system\n initial: a\n a -> a : idle\n a -> b : r\n b -> b : idle\n b -> a : g\n"
    done = run("min art.nwa --system server.nwa --system - --json", single)
    assert done.json["value"] == "2"


def test_rejections_and_deadlocks_are_told(run):
    done = run("min art.nwa --system - --json", STUCK + " b -> a : g\n")
    assert "unfinished" in [each["cause"] for each in done.json["rejections"]]
    assert done.json["deadlock"] == "idle"
    text = run("min art.nwa --system -", STUCK + " b -> a : g\n").out
    assert "a child never ends:" in text
    assert "can deadlock after: idle" in text


@pytest.mark.parametrize("word", ["'-1 3 (-1 1)'", "'-1^1 3(-1 1)'", "-- '-1 3 (-1 1)'"])
def test_a_word_may_start_with_a_negative_number(run, word):
    assert run(f"eval --json ae.nwa {word}").json["value"] == "3/2"


def test_a_word_without_spaces_may_too(run):
    assert run("eval ae.nwa '-1(0)' --json").json["value"] == "-1"


def test_a_timeout_ends_with_bounds_and_the_reason(run):
    done = run("min limsupavg_overlap.nwa --timeout 0 --json")
    assert (done.status, done.json["status"], done.json["value"]) == (3, "bounds", None)
    assert "time limit" in done.json["reason"]


def test_limits_reach_the_api(run, monkeypatch):
    seen = {}
    answer = binwa.Width(width=1)
    monkeypatch.setattr(binwa, "width", lambda spec, **given: seen.update(given) or answer)
    run("width art.nwa --timeout 1.5 --max-memory 2G")
    assert (seen["timeout"], seen["max_memory"]) == (1.5, 2 << 30)


def test_warnings_go_to_standard_error_and_into_the_json(run, tmp_path):
    slip = (tmp_path / "art.nwa").read_text().replace("accepting: found", "accepting: found lost")
    done = run("min - --json", slip)
    assert done.json["warnings"]
    assert done.err == "".join(f"binwa: warning: {text}\n" for text in done.json["warnings"])


def test_explain_draws_the_witness(run, tmp_path):
    done = run("max art.nwa --system server.nwa --explain --picture run.svg")
    assert "► 4" in done.out
    assert "The greatest value is 4." in (tmp_path / "run.svg").read_text()
    assert "► 4" in run("max art.nwa --system server.nwa --explain --json").json["explanation"]


def test_explain_says_when_there_is_no_witness(run):
    done = run("check art.nwa --exists '< 1' --explain")
    assert (done.status, done.err) == (1, "binwa: warning: this answer has no witness to draw\n")
