"""Replays the witnesses of an answer with the evaluator, which shares nothing with the solver.

A witness shows that a value is attained. That no word does better has no witness, so a replay
confirms attainment, and never optimality.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass

from binwa._formats.answers import to_json
from binwa._formats.answers_reader import SavedAnswer, load_answer, parse_answer
from binwa._model.answers import Answer, Verdict, Width
from binwa._model.automata import System
from binwa._model.budget import STOPS, Budget, why_stopped
from binwa._model.errors import InputError
from binwa._model.spec import Spec
from binwa._render.style import printable
from binwa._verify.replay import Check, Replay

_HEADLINES = {
    True: "Confirmed: the witnesses bear the answer out.",
    False: "Refuted: the witnesses do not bear the answer out.",
    None: "Not confirmed: some of the answer cannot be replayed.",
}
_SCOPE = "A replay confirms attainment, not optimality: it says nothing about any other word."


@dataclass(frozen=True)
class Verification:
    """What a replay found. Each check is a result (None if undecided) and a sentence."""

    checks: tuple[Check, ...]

    @property
    def confirmed(self) -> bool | None:
        """False if a check fails, else None if one is undecided, else True."""
        results = {result for result, _ in self.checks}
        return False if False in results else None if None in results else True

    def __bool__(self) -> bool:
        return self.confirmed is True

    def __str__(self) -> str:
        marks = {True: "ok", False: "WRONG", None: "open"}
        lines = [f"  {marks[result]:<5}  {printable(text)}" for result, text in self.checks]
        return "\n".join([_HEADLINES[self.confirmed], *lines, _SCOPE])

    def to_json(self) -> str:
        """The JSON object that `binwa verify --json` prints."""
        checks = [{"ok": result, "text": text} for result, text in self.checks]
        return to_json({"confirmed": self.confirmed, "checks": checks, "scope": _SCOPE})


def verify(
    spec: Spec,
    answer: Answer | Verdict | Width | str | os.PathLike[str],
    system: System | Sequence[System] | None = None,
    *,
    timeout: float | None = None,
    max_memory: int | None = None,
) -> Verification:
    """Replay an answer's witnesses, and check that the system accepts them.

    The answer is an object, the text of its `to_json()`, or the path of a file that holds that. The
    overrides that a saved answer records are applied to the spec. This confirms that the value is
    attained, not that it is the optimum.
    """
    if isinstance(answer, Answer | Verdict | Width):
        saved = SavedAnswer(answer, {}, with_system=answer._system is not None)
    elif isinstance(answer, str) and answer.lstrip().startswith("{"):
        saved = parse_answer(answer)
    elif isinstance(answer, str | os.PathLike):
        saved = load_answer(answer)
    else:
        raise InputError(f"an answer is an object, JSON text or a path, not {answer!r:.80}")
    systems = [system] if isinstance(system, System) else system or []
    spec = spec.override(**saved.overrides) if saved.overrides else spec
    return verify_saved(spec, saved, systems, Budget(timeout, max_memory))


def verify_saved(
    spec: Spec, saved: SavedAnswer, systems: Sequence[System], budget: Budget
) -> Verification:
    """As `verify`, for a spec that has the overrides already."""
    if saved.with_system and not systems and spec.system is None:
        raise InputError(
            "this answer is about a system, and none is given",
            hint="give the same systems as before, with --system",
        )
    checks: list[Check] = []
    try:
        for check in Replay(spec, systems, budget).checks(saved.finding):
            checks.append(check)
    except STOPS as stop:
        checks.append((None, f"the replay stopped: {why_stopped(stop)}"))
    return Verification(tuple(checks))
