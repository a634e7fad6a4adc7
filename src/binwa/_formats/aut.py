"""Reads a system in Aldebaran format, as mCRL2 and CADP write it.

The header is `des (INITIAL, TRANSITIONS, STATES)`, and each further line `(SOURCE, LABEL, TARGET)`.
States are numbers below STATES. The counts are checked, so a file that was cut short is refused.
"""

import re
from array import array

from binwa._formats.rows import Meanings, Tables, each_text
from binwa._formats.source import Source
from binwa._kernels.read import AUT, Cutter, Lines
from binwa._kernels.read_lists import first_above
from binwa._model.automata import System
from binwa._model.errors import InputError
from binwa._model.table import Letter

_COUNT = r"\s*+([0-9]{1,18})\s*+"
_HEADER = re.compile(rf"(?i:des)\s*\({_COUNT},{_COUNT},{_COUNT}\)\s*")
_DISTRIBUTION = re.compile(r"[0-9] [0-9]++/[0-9]++ [0-9]")


def read_aut(source: Source, start: int) -> System:
    """The system whose header stands at that offset."""
    text, offset = source.line_at(start)
    header = _HEADER.fullmatch(text)
    if header is None:
        raise _expected(source, "the header des (INITIAL, TRANSITIONS, STATES)", start)
    initial, transitions, count = map(int, header.groups())
    lines = Lines(source.data)
    offset = Cutter(source.data, AUT).cut(offset, lines)
    if offset < len(source.data):
        what = 'a transition such as (0, "label", 1), with states of up to nine digits'
        raise _expected(source, what, offset)
    _check_counts(source, start, lines, transitions, count)
    if initial >= count:
        raise source.error(f"the initial state {initial} is not among the {count} states", start)
    states = range(count) if count <= 2 * len(lines) + 1 else _renumber(lines, initial)
    labels = each_text(lines.letters, lambda at, text: _label(source, at, text))
    table = Tables(source).build(
        lines, Meanings(states, {}), Meanings.of_values(labels), Meanings([None], {})
    )
    return System._numbered(table, [states.index(initial)], [])


def _expected(source: Source, what: str, offset: int) -> InputError:
    has_chances = _DISTRIBUTION.search(source.line_at(offset)[0])
    hint = "binwa does not read probabilistic transitions" if has_chances else None
    return source.error(f"expected {what}", offset, hint)


def _check_counts(source: Source, header: int, lines: Lines, transitions: int, states: int) -> None:
    if len(lines) != transitions:
        raise source.error(
            f"the header announces {transitions:,} transitions, but the file has {len(lines):,}",
            header,
            "the file may have been cut short" if len(lines) < transitions else None,
        )
    for column in (lines.source, lines.target):
        if (row := first_above(column, states - 1)) >= 0:
            raise source.error(
                f"there is no state {column[row]}: the header announces {states:,}, from 0 on",
                lines.offset[row],
            )


def _renumber(lines: Lines, initial: int) -> list[int]:
    """Keep just the states that occur, when the header announces far more."""
    states = sorted({initial, *lines.source, *lines.target})
    ids = {state: i for i, state in enumerate(states)}
    lines.source = array("i", map(ids.__getitem__, lines.source))
    lines.target = array("i", map(ids.__getitem__, lines.target))
    return states


def _label(source: Source, offset: int, text: str) -> Letter:
    """The format has no escapes: a quoted label runs to the last quote."""
    if not text:
        raise source.error("expected a label", offset)
    if not text.startswith('"'):
        return text
    if len(text) == 1 or not text.endswith('"'):
        raise source.error("this quote is not closed", offset)
    return text[1:-1]
