"""The states that a system passes through on a witness, as a chain of steps."""

from itertools import groupby

from binwa._evaluation.tracing.chosen import system_run
from binwa._evaluation.tracing.shown import Shown
from binwa._model.automata import System
from binwa._model.budget import STOPS, Budget
from binwa._model.names import quote
from binwa._model.words import Word, length
from binwa._render.style import shorten, state_text

_SECONDS = 2
_MOST_LETTERS = 5000
_FEW_STEPS = 6
_MOST_STEPS = 24
_MOST_STATE = 120
_LINE = 80


def state_lines(system: System, word: Word) -> list[str]:
    """The prefix and the first round, such as `free -r-> busy -g-> free`, if that is quick.

    Of a longer run through states that are mere numbers, just the numbers.
    """
    if len(system.states) < 2 or not word.loop or length(word.prefix + word.loop) > _MOST_LETTERS:
        return []
    shown = Shown(word)
    last = shown.start(1) - 1
    try:
        run = system_run(system, shown, last, Budget(_SECONDS))
    except STOPS:
        return []
    if run is None:
        return []
    names = {state: shorten(state_text(system.states[state]), _MOST_STATE) for state in run}
    if all(type(system.states[state]) is int for state in run) and last > _FEW_STEPS:
        numbers = [names[state] for state in run]
        numbers[2 * _MOST_STEPS : -_MOST_STEPS] = ["..."] * (len(numbers) > 3 * _MOST_STEPS)
        return _packed(numbers, one_a_line=False)
    steps = []
    moves = ((shown.letter(p), run[p - 1], run[p]) for p in range(1, last + 1))
    for (letter, _, target), same in groupby(moves):
        times = len(list(same))
        steps.append((f"-{quote(letter)}{f'^{times}' * (times > 1)}->", names[target]))
    if len(steps) > _MOST_STEPS:
        kept = _MOST_STEPS // 3
        steps[2 * kept : -kept] = [("...", steps[-kept - 1][1])]
    parts = [names[run[0]], *map(" ".join, steps)]
    return _packed(parts, one_a_line=max(map(len, names.values())) > _LINE // 4)


def _packed(parts: list[str], one_a_line: bool) -> list[str]:
    lines = parts[:1]
    for part in parts[1:]:
        if one_a_line or len(lines[-1]) + len(part) >= _LINE:
            lines.append(part)
        else:
            lines[-1] += f" {part}"
    return lines
