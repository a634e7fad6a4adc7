"""Feeds damaged samples to the readers: python -m tests.formats.fuzz COUNT [FIRST_SEED].

Nothing but an `InputError` may come out, and what is read must survive being written.
"""

import re
import sys
import warnings
from collections import Counter
from contextlib import suppress
from functools import partial
from random import Random

from binwa import InputError, Spec, dumps, parse, parse_system
from binwa._formats.words import parse_word
from binwa._model.functions import child_function
from tests.formats.samples import AUT, EVERYTHING, PLAIN_QUAK, QUAK, SPEC, SYSTEM, content

SNIPPETS = [
    *' \t\n\r\0\f\x1a\x1c"\\#:,/*!^@()[]-+.=&|01e9nN',
    *"\xa0\ufeff\u2028\u0301\u200d“”→−é€²٣İ",
    *["->", "--", "0x", "1/0", "dt", "left", "all", "SILENT", "final:", "system", "initial:"],
    *["@PARENT", "@CHILD 1", "parent", "sum[", "SumB", "\\u{", "\\u{d800}", "9" * 30, "e999"],
]


def _spec(data, **functions):
    spec = parse(data, **functions)
    _rewrite(spec, parse)
    with suppress(InputError):
        _must(parse, dumps(spec, "quak"), parent="sup", child="sum")


def _system(data):
    _rewrite(parse_system(data, alphabet=["r", "g"]), parse_system)


def _word(data):
    word = parse_word(data.decode(errors="surrogateescape"))
    assert _must(parse_word, str(word)) == word


def _function(data):
    function = child_function(data.decode(errors="replace"))
    assert _must(child_function, str(function)) == function


def _rewrite(model, read):
    again = _must(read, dumps(model))
    automata = [model.parent, *model.children.values()] if isinstance(model, Spec) else [model]
    if all(isinstance(a.states[0], str) and all(a.accepting) for a in automata):
        assert content(again) == content(model)


def _must(read, text, **options):
    try:
        return read(text, **options)
    except InputError as error:
        raise AssertionError(f"our own text is refused: {text!r}") from error


TARGETS = [
    ("nwa spec", _spec, [SPEC, EVERYTHING]),
    ("nwa system", _system, [SYSTEM, "system\ninitial: s\ns -> s : !r\ns -> t : *\n"]),
    ("QuAK", partial(_spec, parent="sup", child="sum"), [QUAK, PLAIN_QUAK]),
    ("Aldebaran", _system, [AUT]),
    ("word", _word, ['a^n "b c" ([a [b]^2]^10 -1)', "r (r^N [g é]^N)"]),
    ("function", _function, ["sum[-1/2, 5] suffix clamp", "SumB(3)"]),
]


def damaged(text, random):
    """The text with a few tokens or lines changed, and sometimes its bytes too."""
    for _ in range(random.choice([1, 1, 1, 2, 3, 8])):
        parts = re.findall(random.choice([r"(?s)\w+|.", r"(?s).", r".*\n?"]), text) or [""]
        at, other = random.randrange(len(parts)), random.choice(parts)
        snippet = random.choice(SNIPPETS)
        parts[at] = random.choice(["", other, snippet, parts[at] + snippet, parts[at] + other])
        text = "".join(parts)
    data = bytearray(text.encode("utf-16" if random.random() < 0.03 else "utf-8"))
    if data and random.random() < 0.1:
        data[random.randrange(len(data))] = random.randrange(256)
    return bytes(data[: random.randrange(len(data) + 1)] if random.random() < 0.05 else data)


def _check_report(error, data):
    """The caret is within the line, and the report can be printed."""
    assert error.text is None or 1 <= error.column <= len(error.text) + 1, data
    assert str(error).encode(), data


def fuzz(seeds):
    """How many inputs of each kind were read, and how many refused."""
    outcomes = Counter()
    with warnings.catch_warnings(action="ignore"):
        for seed in seeds:
            random = Random(seed)
            kind, attempt, samples = TARGETS[seed % len(TARGETS)]
            data = damaged(random.choice(samples), random)
            try:
                attempt(data)
                outcomes[kind, "read"] += 1
            except InputError as error:
                _check_report(error, data)
                outcomes[kind, "refused"] += 1
            except Exception as error:
                error.add_note(f"seed {seed}: {data!r}")
                raise
    return outcomes


if __name__ == "__main__":
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    for key, count in sorted(fuzz(range(first, first + int(sys.argv[1]))).items()):
        print(*key, count)
