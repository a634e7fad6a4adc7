"""Past a limit, input is refused at once; just within it, input is read.

The large cases run in a process of their own, with little memory and processor time.
"""

import gzip
import subprocess
import sys

import pytest

from binwa import load, parse
from binwa._formats.words import parse_word
from binwa._model import limits
from tests.formats.samples import SPEC, error_of

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from binwa import InputError, load, parse
from binwa._formats.words import parse_word
try:
    (load if sys.argv[1] == "file" else lambda name: parse_word(open(name).read()))(sys.argv[2])
except InputError as error:
    print(error.message)
"""

capped = pytest.mark.skipif(sys.platform != "linux", reason="needs limits on a process")


def refusal(kind, path):
    """The message of the error, or nothing if the input is read."""
    command = [sys.executable, "-c", CAPPED, kind, path]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def names(prefix, count):
    return " ".join(f"{prefix}{i}" for i in range(count))


def nested(depth):
    return "(" + "[" * depth + "a" + "]^999999999999" * depth + ")"


TOO_MUCH = {
    "digits of a weight": ("file", SPEC.replace("/ 1", "/ " + "9" * 200_000), "100,000 digits"),
    "range of a sum": ("file", SPEC.replace("sum+", f"sum[0,{'9' * 1001}]"), "at most 10^1000"),
    "nesting of a formula": ("file", SPEC + "letter x = " + "(" * 10**5, "at most 100 deep"),
    "sources times letters": (
        "file",
        f"alphabet: {names('a', 10**4)}\nparent sup\ninitial: s0\n{names('s', 10**4)} -> s0 : *",
        "at most 50,000,000 transitions",
    ),
    "lines of exclusions": (
        "file",
        f"alphabet: {names('a', 10**4)}\nparent sup\ninitial: s\n"
        + "".join(f"s -> s : !a{i}\n" for i in range(6000)),
        "at most 50,000,000 transitions",
    ),
    "nesting of a word": ("word", nested(10**4), "at most 100 deep"),
    "digits of a count": ("word", f"(a^{'9' * 10**6})", "100,000 digits"),
}


@capped
@pytest.mark.parametrize("case", TOO_MUCH)
def test_too_much_is_refused(case, tmp_path):
    kind, text, report = TOO_MUCH[case]
    (tmp_path / "input").write_text(text)
    assert report in refusal(kind, tmp_path / "input")


@capped
def test_a_huge_file_is_not_read(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(limits.MOST_FILE_BYTES + 1)
    assert "at most 1,073,741,824 bytes" in refusal("file", tmp_path / "huge")


@capped
def test_a_small_file_that_unpacks_to_a_huge_one(tmp_path):
    (tmp_path / "huge.gz").write_bytes(gzip.compress(b"\n" * (1 << 20)) * 2000)
    assert "at most 1,073,741,824 bytes" in refusal("file", tmp_path / "huge.gz")


@capped
def test_counts_are_never_spelt_out(tmp_path):
    (tmp_path / "word").write_text(nested(limits.MOST_NESTING))
    assert refusal("word", tmp_path / "word") == ""


def test_just_within_the_limits():
    digits = "1" + "0" * (limits.MOST_DIGITS - 1)
    assert parse_word(f"(a^{digits})").loop[0].count == 10 ** (limits.MOST_DIGITS - 1)
    assert parse(SPEC, child=f"sum[0,{10**1000}]").children["wait"].function.high == 10**1000
    assert parse("a : 1e1000, p -> p", parent="sup").parent._table.labels == ((10**1000,),)
    assert "at most 1000" in error_of(parse, "a : 1e1001, p -> p", parent="sup").message


def test_the_sections_of_a_file_share_one_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_TRANSITIONS", 6)
    assert len(parse(SPEC).parent._table) == 3
    monkeypatch.setattr(limits, "MOST_TRANSITIONS", 5)
    assert error_of(parse, SPEC).line == 7


def test_a_stream_is_cut_off_at_the_limit(monkeypatch):
    class Endless:
        buffer = property(lambda self: self)

        def read(self, size):
            return b"\n" * 100

    monkeypatch.setattr(limits, "MOST_FILE_BYTES", 1000)
    monkeypatch.setattr("sys.stdin", Endless())
    assert "at most 1,000 bytes" in error_of(load, "-").message
