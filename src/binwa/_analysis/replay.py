"""The last step of a search: its witness is checked by the evaluator, and made easy to read."""

from binwa._analysis.search import Search
from binwa._analysis.spelling import members, simpler
from binwa._model.errors import InternalError
from binwa._model.values import Value, format_value
from binwa._model.words import Series, Word, is_family, length

_LONGEST_SIMPLIFIED = 200
_MOST_TRIED = 40
_SECONDS_OF_GRACE = 2.0
"""How long the last step may take once the search itself has run out of time."""


def confirm(search: Search) -> list[str]:
    """Replay the witness, and raise if its value is outside the bounds. Returns warnings."""
    if search.witness is None:
        return []
    search.budget = search.budget.extended(_SECONDS_OF_GRACE)
    search.budget.stage = "replaying the witness"
    answer = search.replay(search.witness)
    low, high = sorted([search.sign * answer.lower, search.sign * answer.upper])
    if answer.status == "empty" or low > search.upper or high < search.lower:
        bounds = sorted([search.sign * search.lower, search.sign * search.upper])
        raise InternalError(
            f"the solver puts the value of {search.witness} between {format_value(bounds[0])} and"
            f" {format_value(bounds[1])}, but the evaluator between {format_value(answer.lower)}"
            f" and {format_value(answer.upper)} ({answer.status})"
        )
    search.upper = min(search.upper, high)
    size = length(search.witness.prefix + search.witness.loop)
    if size <= _LONGEST_SIMPLIFIED and not isinstance(search.witness, Series):
        with search.budget.at_most(_SECONDS_OF_GRACE):
            search.witness = _simplest(search, search.witness)
    if search.is_exact and answer.status != "exact" and search.witness is answer.witness:
        return [f"the witness could be replayed only to within bounds: {answer.reason}"]
    return []


def member_meeting_goal(search: Search) -> tuple[Word | None, Value | None]:
    """One word that meets the goal, and its value: the witness, or a member of its family."""
    assert search.goal is not None
    assert search.witness is not None
    if not is_family(search.witness):
        return search.witness, search.replay(search.witness).value
    for word in members(search.witness):
        answer = search.replay(word)
        if answer.status == "bounds":
            break
        if answer.status == "exact" and search.goal.admits(search.sign * answer.lower):
            return word, answer.value
    return None, None


def _simplest(search: Search, witness: Word) -> Word:
    """Take simpler words with the same value for as long as a few tries find one."""
    tried = {witness}
    candidates = simpler(witness)
    while len(tried) <= _MOST_TRIED and (word := next(candidates, None)) is not None:
        if word not in tried:
            tried.add(word)
            answer = search.replay(word)
            is_as_good = answer.status == "exact" and search.sign * answer.lower == search.upper
            if is_as_good and search.is_behaviour(word):
                witness, candidates = word, simpler(word)
    return witness
