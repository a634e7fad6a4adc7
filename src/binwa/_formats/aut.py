"""Reads a system in Aldebaran format, as mCRL2 and CADP write it.

The header is `des (INITIAL, TRANSITIONS, STATES)`, and each further line `(SOURCE, LABEL, TARGET)`.
States are numbers below STATES. The counts are checked, so a file that was cut short is refused.
"""

import re

from binwa._formats.rows import Meanings, Tables, each_text
from binwa._formats.source import Source
from binwa._formats.tokens import shown
from binwa._kernels.read import AUT, Cutter, Field
from binwa._model.automata import System
from binwa._model.table import Letter, State

_COUNT = r"\s*([0-9]{1,18})\s*"
_HEADER = re.compile(rf"(?i:des)\s*\({_COUNT},{_COUNT},{_COUNT}\)\s*")
_LONGEST_STATE = 18
_NO_CHANCE = "binwa does not read probabilistic transitions"


def read_aut(source: Source, start: int) -> System:
    """The system whose header stands at that offset."""
    text, offset = source.line_at(start)
    header = _HEADER.fullmatch(text)
    if header is None:
        hint = _NO_CHANCE if "/" in text else None
        raise source.error("expected the header des (INITIAL, TRANSITIONS, STATES)", start, hint)
    initial, transitions, states = map(int, header.groups())
    if initial >= states:
        raise source.error(f"the initial state {initial} is not among the {states} states", start)
    lines = Cutter(source.data, AUT)
    offset = lines.cut(offset)
    if offset < len(source.data):
        raise source.error('expected a transition, such as (0, "label", 1)', offset)
    table = Tables(source).build(
        lines,
        _states(source, lines.states, states),
        Meanings.one_each(each_text(lines.letters, lambda at, text: _label(source, at, text))),
        Meanings.one_each([None]),
    )
    if len(table) != transitions:
        raise source.error(
            f"the header announces {transitions:,} transitions, but the file has {len(table):,}",
            start,
            "the file may have been cut short" if len(table) < transitions else None,
        )
    return System(initial=[initial], transitions=table)


def _states(source: Source, field: Field, count: int) -> Meanings[State]:
    texts = field.texts()
    joined = ",".join(texts)
    if not (
        all(texts)
        and _is_digits(joined.replace(",", ""))
        and max(map(len, texts)) <= _LONGEST_STATE
    ):
        for i, text in enumerate(texts):
            if not _is_digits(text) or len(text) > _LONGEST_STATE:
                message = f"expected the number of a state, not {shown(text)}"
                raise source.error(message, field.offset(i), _NO_CHANCE if "/" in text else None)
    numbers = list(map(int, texts))
    if (last := max(numbers, default=0)) >= count:
        message = f"the header announces the states 0 to {count - 1}, so there is no state {last}"
        raise source.error(message, field.offset(numbers.index(last)))
    padded = f",{joined}".count(",0") > ("0" in texts)
    return Meanings.one_each(numbers, distinct=not padded)


def _is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _label(source: Source, offset: int, text: str) -> Letter:
    """The format has no escapes: a quoted label runs to the last quote."""
    if not text:
        raise source.error("expected a label", offset)
    if not text.startswith('"'):
        return text
    if len(text) == 1 or not text.endswith('"'):
        raise source.error("this quote is not closed", offset)
    return text[1:-1]
