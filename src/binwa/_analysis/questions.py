"""The questions about all behaviours: each runs its searches and says what is known at the end."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property
from typing import Any, Literal

from binwa._analysis import obstacles
from binwa._analysis.against import minimise_against
from binwa._analysis.guesses import least_conceivable
from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives
from binwa._analysis.minimise import FIRST_EFFORT, minimise, rising_efforts
from binwa._analysis.rejections import rejections
from binwa._analysis.replay import confirm, member_meeting_goal
from binwa._analysis.search import Search, Settled
from binwa._analysis.skeleton import Arc, any_word, skeleton
from binwa._analysis.slack import without_slack_bounds
from binwa._analysis.width import width_of
from binwa._formats.lint import unproduced
from binwa._lowering.determinism import parent_is_deterministic
from binwa._lowering.effort import Effort, TooLarge
from binwa._lowering.lower import lower
from binwa._model.answers import Answer, Rejection, Verdict, Width
from binwa._model.automata import System
from binwa._model.budget import STOPS, Budget, why_stopped
from binwa._model.errors import LimitError
from binwa._model.spec import Spec, changed
from binwa._model.values import Threshold, format_value
from binwa._model.words import Series, Word, is_family
from binwa._systems import bind, deadlock

_SECONDS_FOR_ADVICE = 2.0


class Inquiry:
    """One question about a spec and its systems, and what is noticed on the way."""

    def __init__(self, spec: Spec, systems: Sequence[System], budget: Budget) -> None:
        self.spec = spec
        self.budget = budget
        self.system: System | None = None
        self.deadlock: Word | None = None
        self.warnings: list[str] = []
        self.rejected: list[Rejection] = []
        self.knows_rejections = False
        self.stop: str | None = None
        """Why work was stopped, if it was."""
        self._is_over = False
        with self._until_stopped():
            self._is_over = True  # Nothing can be asked before the systems are bound.
            self.system = bind(spec, systems, budget)
            if self.system is not None:
                self.deadlock = deadlock(spec, systems, budget)
                self.warnings += unproduced(spec, self.system)
            self._is_over = False

    def optimum(self, question: Literal["min", "max"]) -> Answer:
        sign = 1 if question == "min" else -1
        self._find_rejections_early()
        search = self._search(sign, None)
        self._find_rejections_late()
        if search.is_exact:
            self._warn_of_finite(sign, Threshold("<", search.lower))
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
            reason=None if search.is_exact else self._reason(search),
            **self._findings(),
        )

    def check(
        self, threshold: Threshold, is_forall: bool, ignore_quiet: bool, accepted_only: bool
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
            found = [r for r in self.rejected if r.cause != "quiet" or not ignore_quiet]
            if not (minds_rejections and found):
                return None
            word, cause = found[0].witness, found[0].cause
            method = "search for a rejected word"
            return Verdict(
                holds=False, witness=word, cause=cause, method=method, **asked, **self._findings()
            )

        self._find_rejections_early(minds_rejections)
        if (verdict := rejected()) is not None:
            return verdict
        wanted = threshold.opposite() if is_forall else threshold
        sign = 1 if wanted.is_upper else -1
        goal = Threshold("<" if wanted.is_strict else "<=", sign * wanted.bound)
        search = self._search(sign, goal)
        found = search.meets_goal
        self._find_rejections_late(minds_rejections and not found)
        if not found and (verdict := rejected()) is not None:
            return verdict
        holds = None if found is None else found != is_forall
        if holds and minds_rejections and not self.knows_rejections:
            holds = None
        if found is False:
            self._warn_of_finite(sign, goal)
        witness, value = member_meeting_goal(search) if found else (None, None)
        return Verdict(
            holds=holds,
            witness=witness,
            value=value,
            method=search.method,
            reason=self._reason(search) if holds is None else None,
            **asked,
            **self._findings(),
        )

    def width(self) -> Width:
        most, reached = 0, None
        with self._until_stopped():
            for found, is_final in (
                () if self._is_over else width_of(self._simplified, self._skeleton)
            ):
                if isinstance(found.width, int) and found.width >= most:
                    most, reached = found.width, found.witness
                if is_final:
                    return Width(**found._asdict(), lower=most, **self._findings())
        return Width(width=None, lower=most, witness=reached, reason=self.stop, **self._findings())

    def has_bounded_values(self) -> bool:
        """True only if the parent and the system keep the value of every call within bounds."""
        with self._until_stopped(), suppress(TooLarge):
            lowered = lower(self._simplified, "best", Effort(self.budget, FIRST_EFFORT))
            lives = Lives(self._skeleton, lowered, recurring=False)
            return not lowered.loses_runs and lives.has_bounded_values
        return False

    @cached_property
    def _skeleton(self) -> Layer[Arc]:
        return skeleton(self.spec, self.system, Effort(self.budget))

    @cached_property
    def _simplified(self) -> Spec:
        return without_slack_bounds(self.spec, self._skeleton)

    def _search(self, sign: int, goal: Threshold | None) -> Search:
        search = Search(self.spec, self.system, sign, self.budget, goal)
        search.lower = least_conceivable(self.spec, sign)
        if not self._is_over:
            with self._until_stopped():
                search.spec = self._simplified
                _solve(search, self._skeleton)
        search.spec = self.spec
        if not self._is_over:
            with self._until_stopped():
                self.warnings += confirm(search)
        return search

    def _find_rejections_early(self, is_needed: bool = False) -> None:
        """Look before the search, which may take all the time, but only as far as is cheap."""
        if (self.system is not None or is_needed) and parent_is_deterministic(self.spec):
            self._find_rejections([FIRST_EFFORT])

    def _find_rejections_late(self, is_needed: bool = False) -> None:
        if (self.system is not None or is_needed) and not self.knows_rejections:
            with nullcontext() if is_needed else self.budget.open_search():
                self._find_rejections(rising_efforts())

    def _find_rejections(self, efforts: Iterable[int]) -> None:
        if self._is_over:
            return
        with self._until_stopped():
            spec, system = self._simplified, self.system or any_word(self.spec)
            base = self._skeleton if self.system else skeleton(spec, system, Effort(self.budget))
            for base.effort.limit in efforts:
                with suppress(TooLarge):
                    for rejection in rejections(spec, system, base):
                        if all(rejection.cause != known.cause for known in self.rejected):
                            self.rejected.append(rejection)
                    self.knows_rejections = True
                    return

    def _warn_of_finite(self, sign: int, unmet: Threshold) -> None:
        """No word meets the goal, but perhaps only because those that end quietly do not count."""
        parent = self.spec.parent
        if parent.function not in ("inf", "sup") or parent.finite or self._is_over or self.stop:
            return
        if self.knows_rejections and all(r.cause != "quiet" for r in self.rejected):
            return
        spec = changed(self._simplified, parent=changed(parent, finite=True))
        search = Search(spec, self.system, sign, self.budget, unmet)
        search.lower = least_conceivable(spec, sign)
        is_worse = (parent.function == "sup") == (sign < 0)
        if is_worse:
            with suppress(*STOPS), self.budget.at_most(_SECONDS_FOR_ADVICE):
                _solve(search, self._skeleton)
        if is_worse and search.meets_goal:
            self.warnings.append(
                f"{search.witness} reaches {format_value(sign * search.upper)}, but is not counted"
                f" since it emits only finitely many values; `parent {parent.function} finite`"
                " counts it"
            )

    def _reason(self, search: Search) -> str:
        obstacle = search.obstacle if search.trusts_floors else obstacles.TWO_WAY_LOOPS
        reasons = [reason for reason in (obstacle, self.stop) if reason]
        return "; ".join(reasons) or "it is not known whether one word attains the limit"

    def _findings(self) -> dict[str, Any]:
        is_known = self.system is not None and self.knows_rejections
        return {
            "explored": self.budget.explored,
            "rejections": tuple(self.rejected) if is_known else None,
            "deadlock": self.deadlock,
            "warnings": tuple(self.warnings),
            "_spec": self.spec,
            "_system": self.system,
        }

    @contextmanager
    def _until_stopped(self) -> Iterator[None]:
        """Note a limit and go on with what is known. After Ctrl-C nothing more is tried."""
        try:
            yield
        except STOPS as stop:
            self.stop = self.stop or why_stopped(stop)
            self._is_over = self._is_over or not isinstance(stop, LimitError)


def _solve(search: Search, base: Layer[Arc]) -> None:
    with_resolve = (search.sign > 0) == (search.spec.parent.resolve == "min")
    try:
        with suppress(Settled):
            search.method = "the least conceivable value"
            if 1 not in base.accepting:
                search.method = "no accepting cycle"
                search.prove_empty()
            search.prove(search.lower)
            if with_resolve:
                minimise(search, base, "best", rising_efforts())
            else:
                minimise_against(search, base)
    finally:
        search.close()
