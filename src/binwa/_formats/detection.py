"""Tells a file's format from its first line that is neither blank nor a `#` comment."""

import re
from typing import Literal

from binwa._formats.source import Source

Format = Literal["nwa", "quak", "aut", "hoa", "prism"]

_FIRST = re.compile(rb"(?:[ \t\n]++|#.*+)*+")
_NWA = re.compile(r'(?i)(?:alphabet|letter|parent|child|system)\b(?:[^"#-]|-(?!>))*+(?:["#]|$)')
_OTHERS: dict[Format, str] = {
    "quak": r"(?i)@|final\s*:|(?:[^:#-]|-(?!>))*+:[^#]*->"
    r"|[-+.0-9][-+.0-9a-fx]{0,99}\s*--\s*[-+.0-9]",
    "aut": r"(?i)des\s*\(",
    "hoa": r"HOA\s*:|/\*",
    "prism": r"//|(?:dtmc|ctmc|mdp|pta|pomdp|ma|smg|probabilistic|nondeterministic|stochastic"
    r"|const|global|formula|label|module|rewards|init)\b(?![^/]*->)(?!\s*:)",
}
_MARKS = {"hoa": b"HOA", "prism": b"module"}
"""What a file must also hold, so that a comment in the wrong style does not mislead."""


def detect(source: Source) -> tuple[Format, int]:
    """The format, and the offset of that line. What is in no other format is taken for .nwa."""
    first = _FIRST.match(source.data)
    assert first is not None
    if first.end() == len(source.data):
        raise source.error("the file is empty" if source.file else "the text is empty")
    line = source.line_at(first.end())[0]
    if not _NWA.match(line):
        for name, start in _OTHERS.items():
            if re.match(start, line) and _MARKS.get(name, b"") in source.data:
                return name, first.end()
    return "nwa", first.end()
