"""Saved answers: they read back, true ones are confirmed, and altered ones are not."""

import json
import random
from pathlib import Path

import pytest

import binwa
from binwa._formats.answers_reader import parse_answer

# Written by the first release. Never regenerate it: later releases must still read it.
FORMAT_1 = (Path(__file__).parent / "answer_format_1.json").read_text()
SERVER = "art.nwa --system server.nwa"
STUCK = "system\n initial: a\n a -> b : r\n b -> a : g\n a -> c : idle\n"


def replay(run, question, files, **changes):
    saved = {**run(f"{question} {files} --json").json, **changes}
    return run(f"verify {files} -", json.dumps(saved))


def test_an_answer_of_format_1_is_confirmed(run):
    done = run("verify art.nwa - --system flaky.nwa", FORMAT_1)
    assert done.status == 0
    assert "a child never ends" in done.out
    assert "attainment, not optimality" in done.out


def test_the_keys_of_format_1_are_all_still_written(run):
    assert json.loads(FORMAT_1).keys() <= run("max art.nwa --json").json.keys()


@pytest.mark.parametrize(
    ("question", "files"),
    [
        ("min", SERVER),
        ("min", "aw.nwa --system server.nwa"),
        ("max", "art.nwa --system flaky.nwa"),
        ("max", "prefix_pump.nwa"),
        ("min --timeout 0.3", "limsupavg_overlap.nwa"),
        ("check --exists '<= 2'", SERVER),
        ("check --forall '< 4'", SERVER),
        ("check --forall '>= 1'", "art.nwa --system flaky.nwa"),
        ("width", SERVER),
    ],
)
def test_true_answers_are_confirmed(run, question, files):
    assert replay(run, question, files).status == 0


@pytest.mark.parametrize("word", ["(r idle g)", "(r)"])
def test_so_is_the_value_of_a_word(run, word):
    assert run("verify art.nwa -", run(f"eval art.nwa '{word}' --json").out).status == 0


@pytest.mark.parametrize(
    ("question", "changes", "words"),
    [
        ("min", {"value": "1", "lower": "1", "upper": "1"}, "3/2 (1.5), not 1"),
        ("min", {"value": "2"}, "not 2"),
        ("min", {"lower": "1"}, "not 1"),
        ("min", {"witness": "(r idle g)"}, "value 2, not 3/2"),
        ("min", {"witness": "(r g)", "value": "1", "lower": "1", "upper": "1"}, "does not accept"),
        ("min", {"attained": False}, "says that none does"),
        ("min", {"status": "bounds", "lower": "2", "upper": "3"}, "beyond the bound 2"),
        ("min", {"rejections": [{"cause": "child", "witness": "(r r g)"}]}, "has it rejected"),
        ("min", {"deadlock": "r"}, "cannot deadlock"),
        ("check --exists '<= 2'", {"threshold": "< 3/2"}, "is not < 3/2"),
        ("check --exists '<= 2'", {"value": "0"}, "another value"),
        ("check --forall '< 4'", {"threshold": "<= 4"}, "is not > 4"),
        ("width", {"width": "4"}, "the width 3"),
    ],
)
def test_altered_answers_are_refuted(run, question, changes, words):
    done = replay(run, question, SERVER, **changes)
    assert done.status == 1
    assert any("WRONG" in line and words in line for line in done.out.splitlines())


def test_a_rejected_word_does_not_attain_infinity(run):
    assert replay(run, "max", "art.nwa", witness="(r)").status == 1


def test_an_excused_word_is_no_counterexample(run):
    assert replay(run, "check --forall '>= 1'", "art.nwa", accepted_only=True).status == 1


def test_a_starving_request_is_not_merely_quiet(run):
    quiet = [{"cause": "quiet", "witness": "r (idle)"}]
    assert replay(run, "min", "art.nwa --system flaky.nwa", rejections=quiet).status == 1


def test_a_deadlock_is_replayed(run, tmp_path):
    (tmp_path / "stuck.nwa").write_text(STUCK)
    for more in ("", "--system stuck.nwa"):
        done = replay(run, "min", f"art.nwa --system stuck.nwa {more}")
        assert done.status == 0
        assert "the system can deadlock after idle" in done.out


def test_an_answer_without_a_witness_is_not_confirmed(run):
    done = replay(run, "check --exists '< 1'", "art.nwa")
    assert done.status == 3
    assert "no witness" in done.out


def test_overrides_are_taken_from_the_answer(run):
    saved = run(f"max {SERVER} --parent inf --child max --json").out
    assert run(f"verify {SERVER} - --json", saved).json["confirmed"] is True
    assert binwa.verify(binwa.load("art.nwa"), saved, binwa.load_system("server.nwa"))
    assert run(f"verify {SERVER} - --child sum-", saved).status == 1


def test_the_system_must_be_given_again(run):
    done = run("verify art.nwa -", FORMAT_1)
    assert done.status == 2
    assert "--system" in done.err


def test_the_api_takes_an_object_its_json_or_a_path(run, tmp_path):
    spec = binwa.load("art.nwa")
    answer = binwa.minimum(spec)
    (tmp_path / "saved.json").write_text(answer.to_json(), encoding="utf-16")
    for given in (answer, answer.to_json(), "saved.json", tmp_path / "saved.json"):
        assert binwa.verify(spec, given).confirmed is True
    assert parse_answer(answer.to_json()).finding == answer


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("The least value is 1.", "not JSON"),
        ("[]", "must be a JSON object"),
        ("[" * 100_000, "nests too deeply"),
        ('{"format_version": 2}', "upgrade"),
        ('{"format_version": true}', "must be an integer"),
        ('{"format_version": 1, "error": {}}', "an error, not an answer"),
        (FORMAT_1.replace('"value": "inf"', '"value": 1.5'), "'value' must be a string"),
        (FORMAT_1.replace("(idle)", "idle"), "needs a loop"),
    ],
    ids=range(8),
)
def test_what_is_no_saved_answer_is_refused(run, text, words):
    done = run("verify art.nwa - --system flaky.nwa", text)
    assert done.status == 2
    assert words in done.err


FUZZED = 600
ODD = [
    None,
    True,
    0,
    -1,
    1e400,
    "",
    "x",
    "inf",
    "1/0",
    "(r)",
    "r^n (g)",
    "r^999999999999",
    "\ud800",
]
ODD += ["min", "eval", "check", "width", "empty", "bounds", "quiet", "< 1", [], [1], [{}], {}]
ODD += [
    {"parent": 1},
    {"only": "nobody"},
    {"child": "sum[1"},
    [{"cause": "quiet", "witness": "(g)"}],
]


def mutated(dice, saved):
    fields = json.loads(saved)
    for key in dice.sample(sorted(fields), dice.randint(1, 2)):
        fields[key] = dice.choice(ODD)
    text = json.dumps(fields)
    if dice.random() < 0.7:
        return text
    at = dice.randrange(1, len(saved))
    return saved[:at] + dice.choice(["", '"', "\\", "\0", "}", "é", "9" * 5000]) + saved[at + 1 :]


def test_fuzzed_answers_give_a_result_or_an_input_error(run):
    questions = ["max", "width", "check --forall '>= 1'", "check --exists '< 9'"]
    originals = [run(f"{question} art.nwa --system flaky.nwa --json").out for question in questions]
    spec, system = binwa.load("art.nwa"), binwa.load_system("flaky.nwa")
    dice, outcomes = random.Random(8), set()
    for _ in range(FUZZED):
        try:
            result = binwa.verify(spec, mutated(dice, dice.choice(originals)), system)
            outcomes.add(result.confirmed)
            assert str(result).encode()
        except binwa.InputError:
            outcomes.add("refused")
    assert outcomes == {True, False, None, "refused"}
