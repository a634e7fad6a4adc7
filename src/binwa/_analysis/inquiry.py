"""What the searches of one question share: the model, its rejected words and the budget."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from functools import cached_property
from typing import Any

from binwa._analysis import obstacles
from binwa._analysis.guesses import least_conceivable
from binwa._analysis.layer import Layer
from binwa._analysis.lives import Lives
from binwa._analysis.minimise import FIRST_EFFORT, minimise, rising_efforts
from binwa._analysis.replay import confirm
from binwa._analysis.search import Search
from binwa._analysis.skeleton import Arc, any_word, skeleton
from binwa._analysis.slack import without_slack_bounds
from binwa._formats.lint import unproduced
from binwa._lowering.determinism import parent_is_deterministic
from binwa._lowering.effort import Effort, TooLarge
from binwa._lowering.lower import lower
from binwa._model.answers import Rejection
from binwa._model.automata import System
from binwa._model.budget import STOPS, Budget, why_stopped
from binwa._model.errors import LimitError
from binwa._model.spec import Spec
from binwa._model.values import Threshold
from binwa._model.words import Word
from binwa._systems import bind, deadlock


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
        self.is_over = False
        """Whether nothing more may be tried."""
        with self.until_stopped():
            self.is_over = True  # Nothing can be asked before the systems are bound.
            self.system = bind(spec, systems, budget)
            if self.system is not None:
                self.deadlock = deadlock(spec, systems, budget)
                self.warnings += unproduced(spec, self.system)
            self.is_over = False

    def has_bounded_values(self) -> bool:
        """True only if the parent and the system keep the value of every call within bounds."""
        with self.until_stopped(), suppress(TooLarge):
            lowered = lower(self.simplified, "best", Effort(self.budget, FIRST_EFFORT))
            lives = Lives(self.skeleton, lowered, recurring=False)
            return not lowered.loses_runs and lives.has_bounded_values
        return False

    @cached_property
    def skeleton(self) -> Layer[Arc]:
        return skeleton(self.spec, self.system, Effort(self.budget))

    @cached_property
    def simplified(self) -> Spec:
        return without_slack_bounds(self.spec, self.skeleton)

    def search(self, sign: int, goal: Threshold | None) -> Search:
        search = Search(self.spec, self.system, sign, self.budget, goal)
        search.lower = least_conceivable(self.spec, sign)
        if not self.is_over:
            with self.until_stopped():
                search.spec = self.simplified
                solve(search, self.skeleton)
        search.spec = self.spec
        if not self.is_over:
            with self.until_stopped():
                self.warnings += confirm(search)
        return search

    def find_rejections_early(self, is_needed: bool = False) -> None:
        """Look before the search, which may take all the time, but only as far as is cheap."""
        if (self.system is not None or is_needed) and parent_is_deterministic(self.spec):
            self._find_rejections([FIRST_EFFORT])

    def find_rejections_late(self, is_needed: bool = False) -> None:
        if (self.system is not None or is_needed) and not self.knows_rejections:
            with nullcontext() if is_needed else self.budget.open_search():
                self._find_rejections(rising_efforts())

    def _find_rejections(self, efforts: Iterable[int]) -> None:
        from binwa._analysis.rejections import rejections

        if self.is_over:
            return
        with self.until_stopped():
            spec, system = self.simplified, self.system or any_word(self.spec)
            base = self.skeleton if self.system else skeleton(spec, system, Effort(self.budget))
            for base.effort.limit in efforts:
                with suppress(TooLarge):
                    for rejection in rejections(spec, system, base):
                        if all(rejection.cause != known.cause for known in self.rejected):
                            self.rejected.append(rejection)
                    self.knows_rejections = True
                    return

    def reason(self, search: Search) -> str:
        obstacle = search.obstacle if search.trusts_floors else obstacles.TWO_WAY_LOOPS
        reasons = [reason for reason in (obstacle, self.stop) if reason]
        return "; ".join(reasons) or "it is not known whether one word attains the limit"

    def findings(self) -> dict[str, Any]:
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
    def until_stopped(self) -> Iterator[None]:
        """Note a limit and go on with what is known. After Ctrl-C nothing more is tried."""
        try:
            yield
        except STOPS as stop:
            self.stop = self.stop or why_stopped(stop)
            self.is_over = self.is_over or not isinstance(stop, LimitError)


def solve(search: Search, base: Layer[Arc]) -> None:
    """Run a search until it is settled, with `resolve` or against it."""
    with_resolve = (search.sign > 0) == (search.spec.parent.resolve == "min")
    with search.until_settled():
        search.method = "the least conceivable value"
        if 1 not in base.accepting:
            search.method = "no accepting cycle"
            search.prove_empty()
        search.prove(search.lower)
        if with_resolve:
            minimise(search, base, "best", rising_efforts())
        else:
            from binwa._analysis.against import minimise_against

            minimise_against(search, base)
