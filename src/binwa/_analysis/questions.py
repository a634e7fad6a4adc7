"""The questions about all behaviours: each runs its searches and says what is known at the end."""

from contextlib import suppress
from typing import Any, Literal

from binwa._analysis.guesses import least_conceivable
from binwa._analysis.inquiry import Inquiry, solve
from binwa._analysis.replay import member_meeting_goal
from binwa._analysis.search import Search
from binwa._model.answers import Answer, Verdict, Width
from binwa._model.budget import STOPS
from binwa._model.spec import changed
from binwa._model.values import Threshold, format_value
from binwa._model.words import Series, is_family

_SECONDS_FOR_ADVICE = 2.0


def optimum(inquiry: Inquiry, question: Literal["min", "max"]) -> Answer:
    sign = 1 if question == "min" else -1
    inquiry.find_rejections_early()
    search = inquiry.search(sign, None)
    inquiry.find_rejections_late()
    if search.is_exact:
        _warn_of_finite(inquiry, sign, Threshold("<", search.lower))
    least, most = sorted([sign * search.lower, sign * search.upper])
    witness, method, attained = search.witness, search.method, None
    if search.is_exact and witness is not None and not is_family(witness):
        attained = True
    elif search.is_empty or (search.is_exact and search.is_unattainable):
        attained = False
    if isinstance(witness, Series):
        witness, method = (
            None,
            f"the limit of the lassos {witness}, with one large n throughout",
        )
    return Answer(
        question=question,
        status="empty" if search.is_empty else "exact" if search.is_exact else "bounds",
        lower=least,
        upper=most,
        attained=attained,
        witness=witness,
        method=method,
        reason=None if search.is_exact else inquiry.reason(search),
        **inquiry.findings(),
    )


def check(
    inquiry: Inquiry, threshold: Threshold, is_forall: bool, ignore_quiet: bool, accepted_only: bool
) -> Verdict:
    """Both quantifiers look for a word: an example, or a counterexample."""
    asked: dict[str, Any] = {
        "quantifier": "forall" if is_forall else "exists",
        "threshold": str(threshold),
        "ignore_quiet": ignore_quiet,
        "accepted_only": accepted_only,
    }
    minds_rejections = is_forall and not accepted_only

    def rejected() -> Verdict | None:
        found = [r for r in inquiry.rejected if r.cause != "quiet" or not ignore_quiet]
        if not (minds_rejections and found):
            return None
        word, cause = found[0].witness, found[0].cause
        method = "search for a rejected word"
        return Verdict(
            holds=False, witness=word, cause=cause, method=method, **asked, **inquiry.findings()
        )

    inquiry.find_rejections_early(minds_rejections)
    if (verdict := rejected()) is not None:
        return verdict
    wanted = threshold.opposite() if is_forall else threshold
    sign = 1 if wanted.is_upper else -1
    goal = Threshold("<" if wanted.is_strict else "<=", sign * wanted.bound)
    search = inquiry.search(sign, goal)
    found = search.meets_goal
    inquiry.find_rejections_late(minds_rejections and not found)
    if not found and (verdict := rejected()) is not None:
        return verdict
    holds = None if found is None else found != is_forall
    if holds and minds_rejections and not inquiry.knows_rejections:
        holds = None
    if found is False:
        _warn_of_finite(inquiry, sign, goal)
    witness, value = member_meeting_goal(search) if found else (None, None)
    return Verdict(
        holds=holds,
        witness=witness,
        value=value,
        method=search.method,
        reason=inquiry.reason(search) if holds is None else None,
        **asked,
        **inquiry.findings(),
    )


def width(inquiry: Inquiry) -> Width:
    from binwa._analysis.width import width_of

    most, reached = 0, None
    with inquiry.until_stopped():
        for found, is_final in (
            () if inquiry.is_over else width_of(inquiry.simplified, inquiry.skeleton)
        ):
            if isinstance(found.width, int) and found.width >= most:
                most, reached = found.width, found.witness
            if is_final:
                return Width(**found._asdict(), lower=most, **inquiry.findings())
    return Width(width=None, lower=most, witness=reached, reason=inquiry.stop, **inquiry.findings())


def _warn_of_finite(inquiry: Inquiry, sign: int, unmet: Threshold) -> None:
    """No word meets the goal, but perhaps only because those that end quietly do not count."""
    parent = inquiry.spec.parent
    seeks_worst = parent.function == ("inf" if sign > 0 else "sup")
    if not seeks_worst or parent.finite or inquiry.is_over or inquiry.stop:
        return
    if inquiry.knows_rejections and all(r.cause != "quiet" for r in inquiry.rejected):
        return
    spec = changed(inquiry.simplified, parent=changed(parent, finite=True))
    search = Search(spec, inquiry.system, sign, inquiry.budget, unmet)
    search.lower = least_conceivable(spec, sign)
    with suppress(*STOPS), inquiry.budget.at_most(_SECONDS_FOR_ADVICE):
        solve(search, inquiry.skeleton)
    if search.meets_goal:
        inquiry.warnings.append(
            f"{search.witness} reaches {format_value(sign * search.upper)}, but is not counted"
            f" since it emits only finitely many values; `parent {parent.function} finite`"
            " counts it"
        )
