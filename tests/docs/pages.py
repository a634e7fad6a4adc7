"""The examples on a page of the manual.

A `console` block holds `$ command` lines and their output, and a `pycon` block is a doctest. A
`python` block must run, an `nwa` block must parse, and the lines of an `sh` block that call `binwa`
must succeed. A block with `title="name"` is saved under that name for the examples after it.
"""

import doctest
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

_FENCE = re.compile(r"( *)(`{3,})(\w*)(.*)")
_TITLE = re.compile(r'title="([^"]+)"')
_CALLS_BINWA = re.compile(r"(^|[|;&] *)(\S*/)?binwa ")


@dataclass(frozen=True)
class Example:
    """`kind` is a block's language or `file`. Lines count from 0; `output` spans the expected."""

    kind: str
    line: int
    source: str
    expected: str = ""
    output: range = range(0)
    indent: str = ""
    title: str = ""


def all_pages() -> list[Path]:
    return [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples_of(text: str) -> Iterator[Example]:
    for language, title, first, indent, lines in _blocks(text):
        body = "".join(line + "\n" for line in lines)
        if title:
            yield Example("file", first, body, title=title)
        if language == "console":
            yield from _commands(lines, first, indent)
        elif language == "pycon":
            yield from _statements(body, first, indent)
        elif language == "nwa" or (language == "python" and not title):
            yield Example(language, first, body)
        elif language == "sh" and not title:
            joined = body.replace("\\\n", "").splitlines()
            yield from (Example("sh", first, line) for line in joined if _CALLS_BINWA.search(line))


def matches(expected: str, got: str) -> bool:
    """Whether the outputs agree, but for spaces at the ends of lines. `...` matches anything."""
    pieces = re.split(r"(?m)^ *\.\.\.$\n?|\.\.\.", _trimmed(expected))
    return re.fullmatch(".*".join(map(re.escape, pieces)), _trimmed(got), re.DOTALL) is not None


def _trimmed(text: str) -> str:
    return "".join(line.rstrip() + "\n" for line in text.rstrip().splitlines())


def _blocks(text: str) -> Iterator[tuple[str, str, int, str, list[str]]]:
    """Each fenced block's language, title, first line number, indentation and lines."""
    numbered = enumerate(text.split("\n"))
    for number, line in numbered:
        if opening := _FENCE.fullmatch(line):
            indent, fence, language, rest = opening.groups()
            lines = []
            for _, inner in numbered:
                if inner.strip() == fence:
                    break
                lines.append(inner.removeprefix(indent))
            title = _TITLE.search(rest)
            yield language, title[1] if title else "", number + 1, indent, lines


def _commands(lines: list[str], first: int, indent: str) -> Iterator[Example]:
    starts = [i for i, line in enumerate(lines) if line.startswith("$ ")]
    if starts[:1] != [0]:
        raise ValueError(f"line {first + 1}: a console block must start with '$ '")
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        split = start + 1
        while lines[split - 1].endswith("\\"):
            split += 1
        while stop > split and not lines[stop - 1].strip():
            stop -= 1
        command, expected = "\n".join(lines[start:split])[2:], "\n".join(lines[split:stop])
        output = range(first + split, first + stop)
        yield Example("console", first + start, command, expected, output, indent)


def _statements(body: str, first: int, indent: str) -> Iterator[Example]:
    for each in doctest.DocTestParser().get_examples(body):
        start = first + each.lineno + each.source.count("\n")
        output = range(start, start + each.want.count("\n"))
        yield Example("pycon", first + each.lineno, each.source, each.want, output, indent)
