"""The checks that an answer's witnesses allow. Each is a result and a sentence."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from binwa._evaluation import accepts, evaluate
from binwa._model.answers import Answer, Verdict, Width
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.spec import Spec
from binwa._model.values import Threshold, Value
from binwa._model.words import Word, growth, length, unroll
from binwa._render.answers import CAUSES, spell_word
from binwa._render.numbers import spell_value
from binwa._systems import bind

Check: TypeAlias = tuple[bool | None, str]

_MOST_UNROLLED = 1_000_000


class Replay:
    def __init__(self, spec: Spec, systems: Sequence[System], budget: Budget) -> None:
        self.spec = spec
        self.budget = budget
        self.parts = [system for system in (spec.system, *systems) if system is not None]
        self.system = bind(spec, systems, budget)

    def checks(self, finding: Answer | Verdict | Width) -> Iterator[Check]:
        if finding.witness is None:
            yield None, "the answer has no witness"
        elif isinstance(finding, Answer) and finding.question == "eval":
            yield from self._claim(finding, finding.witness)
            return
        else:
            yield from self._is_behaviour(finding.witness)
            yield from self._claim(finding, finding.witness)
        for rejection in finding.rejections or ():
            yield from self._is_behaviour(rejection.witness)
            yield self._is_rejected(rejection.witness, rejection.cause)
        if finding.deadlock is not None and self.system is not None:
            yield self._deadlocks(self.system, finding.deadlock)

    def _is_behaviour(self, word: Word) -> Iterator[Check]:
        if self.system is not None:
            result = accepts(self.system, word, self.budget)
            verb = {True: "accepts", False: "does not accept", None: "may not accept"}[result]
            yield result, f"the system {verb} {spell_word(word)}"

    def _claim(self, finding: Answer | Verdict | Width, word: Word) -> Iterator[Check]:
        replay = evaluate(self.spec, word, self.budget)
        if replay.status == "bounds":
            yield None, f"the value of {spell_word(word)} is not decided: {replay.reason}"
        elif isinstance(finding, Verdict):
            yield from self._verdict(finding, word, replay)
        elif isinstance(finding, Answer):
            yield from _value(finding, word, replay)
        else:
            yield replay.status == "exact", _outcome(word, replay)
            if replay.status == "exact":
                yield self._width(finding, word)

    def _verdict(self, verdict: Verdict, word: Word, replay: Answer) -> Iterator[Check]:
        is_example = verdict.quantifier == "exists"
        if verdict.holds is not is_example:
            yield None, "no witness can show this verdict"
        elif verdict.cause is not None or replay.status == "empty":
            yield self._is_rejected(word, verdict.cause)
            is_quiet = _causes(replay) == {"quiet"}
            if is_example or verdict.accepted_only or (verdict.ignore_quiet and is_quiet):
                yield False, "this rejected word does not count for the question asked"
        else:
            threshold = Threshold.parse(verdict.threshold)
            wanted = threshold if is_example else threshold.opposite()
            result: bool | None = wanted.admits(replay.lower)
            if growth(word.prefix) and replay.lower == wanted.bound:
                result = None  # The members of a family may lie on either side of their limit.
            relation = {True: "is", False: "is not", None: "may not be"}[result]
            yield result, f"{_outcome(word, replay)}, which {relation} {wanted}"
            if verdict.value not in (None, replay.lower):
                yield False, "the answer gives its witness another value"

    def _is_rejected(self, word: Word, cause: str | None) -> Check:
        replay = evaluate(self.spec, word, self.budget)
        if replay.status == "bounds":
            return None, f"whether the spec rejects {spell_word(word)} is not decided"
        if replay.status == "exact":
            return False, f"{_outcome(word, replay)}, but the answer has it rejected"
        causes = _causes(replay)
        if cause is None or not causes:
            return True, _outcome(word, replay)
        if cause in causes:
            return True, f"{_outcome(word, replay)}: {CAUSES[cause]}"
        # A word may fail in several ways, of which the evaluator names one. A quiet word does not.
        found = f"{_outcome(word, replay)}: {CAUSES[min(causes)]}"
        if "quiet" in (cause, *causes):
            return False, f"{found}, but the answer says that {CAUSES[cause]}"
        return True, f"{found} (the answer names another cause, which may apply as well)"

    def _width(self, claim: Width, word: Word) -> Check:
        """The evaluator knows no widths, so this asks the solver about the one word."""
        items = word.prefix + word.loop
        if growth(items) or length(items) > _MOST_UNROLLED:
            return None, "the width of a growing or very long word is not replayed"
        from binwa._api import width

        letters = list(unroll(items))
        after = [*range(1, len(letters)), length(word.prefix)]
        lasso = System(initial=0, transitions=zip(range(len(letters)), letters, after, strict=True))
        found = width(self.spec, lasso, progress=lambda *_: self.budget.check())
        if found.width is None:
            return None, f"its width is not decided: {found.reason}"
        text = f"the solver finds the width {found.width} on this word alone"
        if claim.width is None:
            return isinstance(found.width, str) or found.width >= claim.lower, text
        return found.width == claim.width, text

    def _deadlocks(self, system: System, word: Word) -> Check:
        """Whether the word leads to a state in which one of the given systems has no move."""
        if length(word.prefix) > _MOST_UNROLLED:
            return None, "the word before the deadlock is too long to replay"
        table, moves = system._table, dict[tuple[int, object], list[int]]()
        for source, letter, target, _ in table.rows():
            moves.setdefault((source, table.letters[letter]), []).append(target)
        reached = set(system._initial)
        for label in unroll(word.prefix):
            self.budget.check()
            reached = {target for state in reached for target in moves.get((state, label), ())}
        live = [{part.states[i] for i in set(part._table.source)} for part in self.parts]
        names: list[Any] = [system.states[state] for state in reached]
        stuck = any(
            state not in movable
            for name in names
            for state, movable in zip(name if len(live) > 1 else [name], live, strict=True)
        )
        when = f"after {spell_word(word)}" if word.prefix else "at once"
        return stuck, f"the system {'can' if stuck else 'cannot'} deadlock {when}"


def _value(claim: Answer, word: Word, replay: Answer) -> Iterator[Check]:
    value, found = replay.lower, _outcome(word, replay)
    if (replay.status == "empty") != (claim.question == "eval" and claim.status == "empty"):
        yield False, f"{found}, against the answer"
    elif claim.status != "bounds":
        said = claim.lower if claim.lower != value else claim.upper
        yield said == value, found if said == value else f"{found}, not {spell_value(said)}"
        if claim.question != "eval" and claim.attained is bool(growth(word.prefix)):
            yield _attainment(claim.attained)
    elif claim.question == "eval":
        yield claim.lower <= value <= claim.upper, found
    else:
        yield _bounds(claim, value, found)


def _bounds(claim: Answer, value: Value, found: str) -> Check:
    """A word bounds the least value from above, and the greatest from below."""
    is_min = claim.question == "min"
    near, far = (claim.upper, claim.lower) if is_min else (claim.lower, claim.upper)
    if claim.lower <= value <= claim.upper:
        return True, f"{found}, which bears out the bound {spell_value(near)}"
    if value < far if is_min else value > far:
        return False, f"{found}, which is beyond the bound {spell_value(far)}"
    return None, f"{found}, which falls short of the bound {spell_value(near)}"


def _attainment(attained: bool) -> Check:
    """A claim on attainment that the kind of witness does not fit."""
    if attained:
        return None, "a family of words does not show that one word has the value"
    return False, "one word has the value, though the answer says that none does"


def _outcome(word: Word, replay: Answer) -> str:
    if replay.status == "empty":
        return f"the spec rejects {spell_word(word)}"
    if growth(word.prefix):
        return f"the values of {spell_word(word)} tend to {spell_value(replay.lower)}"
    return f"{spell_word(word)} has the value {spell_value(replay.lower)}"


def _causes(replay: Answer) -> set[str]:
    return {rejection.cause for rejection in replay.rejections or ()}
