"""The states that a system passes through on a witness, as a chain of steps."""

from binwa._evaluation.tracing.chosen import system_run
from binwa._evaluation.tracing.shown import Shown
from binwa._model.automata import System
from binwa._model.budget import STOPS, Budget
from binwa._model.names import quote
from binwa._model.words import Word, length
from binwa._render.style import shorten

_SECONDS = 2
_MOST_LETTERS = 5000
_MOST_STEPS = 24
_MOST_STATE = 120
_LINE = 80


def state_lines(system: System, word: Word) -> list[str]:
    """The prefix and the first round, such as `free -r-> busy -g-> free`, if that is quick."""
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
    names = [shorten(str(system.states[state]), _MOST_STATE) for state in run]
    steps = [f"-{quote(shown.letter(p))}-> {names[p]}" for p in range(1, last + 1)]
    if len(steps) > _MOST_STEPS:
        kept = _MOST_STEPS // 3
        steps[2 * kept : -kept] = [f"... {names[-kept - 1]}"]
    return _packed([names[0], *steps], one_a_line=max(map(len, names)) > _LINE // 4)


def _packed(parts: list[str], one_a_line: bool) -> list[str]:
    lines = parts[:1]
    for part in parts[1:]:
        if one_a_line or len(lines[-1]) + len(part) >= _LINE:
            lines.append(part)
        else:
            lines[-1] += f" {part}"
    return lines
