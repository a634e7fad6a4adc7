"""The bounds found so far on a least value, which the methods tighten until they meet."""

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from fractions import Fraction
from itertools import islice

from binwa._analysis.spelling import grown, member, members
from binwa._evaluation import accepts, evaluate
from binwa._model.answers import Answer
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.functions import DUALS
from binwa._model.spec import Spec
from binwa._model.values import INF, Threshold, Value
from binwa._model.words import Word, is_family, length

_MOST_MEMBERS = 28


class Settled(Exception):
    """The bounds have met, or they decide the goal. Raised to leave whichever method is at work."""


class Search:
    """A search for the least of `sign` times the value, over the words of the spec and the system.

    `lower` and `upper` are true bounds on that, and the witness is no worse than `upper`. A `goal`
    is an upper threshold; the search ends once it is known whether some word meets it. Methods
    speak in multiples of `unit`.
    """

    def __init__(
        self,
        spec: Spec,
        system: System | None,
        sign: int,
        budget: Budget,
        goal: Threshold | None = None,
    ) -> None:
        self.spec = spec
        self.system = system
        self.sign = sign
        self.budget = budget
        self.goal = goal
        self.unit = Fraction(1)
        self.lower: Value = -INF
        self.upper: Value = INF
        self.witness: Word | None = None
        self.is_empty = False
        self.is_unattainable = False
        """Whether it is proved that no single word has the value minus infinity."""
        self.method = ""
        self.obstacle: str | None = None
        """Why the search may never end."""
        self.trusts_floors = True
        """False while the graphs may lack a best run, so that their lower bounds prove nothing."""
        self.speaks_of_words = True
        """False if the search is for the value of a run, of which the evaluator knows nothing."""
        self.floor: Value = -INF
        """The best lower bound that the graphs have given, trusted or not."""
        self._time_limit = ExitStack()
        self._probed: set[Word] = set()

    @property
    def function(self) -> str:
        """The parent's function as it acts on the values times the sign."""
        return self.spec.parent.function if self.sign > 0 else DUALS[self.spec.parent.function]

    @property
    def is_exact(self) -> bool:
        return self.is_empty or (self.lower == self.upper and self.witness is not None)

    @property
    def meets_goal(self) -> bool | None:
        """Whether some word meets the goal, if that is known."""
        assert self.goal is not None
        if self.is_empty or not self.goal.admits(self.lower):
            return False
        if self.witness is None or not self.goal.admits(self.upper):
            return None
        if is_family(self.witness) and self.goal.bound == -INF:
            return False if self.is_unattainable else None
        return True

    def offer(self, value: Value | int, witness: Callable[[], Word]) -> None:
        """Some run has this value or a lower one. The witness is only built if it is wanted."""
        self._improve(self.real(value), witness)

    def probe(self, word: Word) -> None:
        """Evaluate a word that the system accepts, and keep it if it is the best so far."""
        if not self.speaks_of_words or word in self._probed:
            return
        self.budget.check()
        self._probed.add(word)
        answer = self.replay(word)
        value = self.sign * answer.lower
        if answer.status != "exact":
            return
        if value == -INF or not is_family(word):
            self._improve(value, lambda: word)
        elif value < self.upper:  # Only minus infinity needs a family as its witness.
            for each in islice(members(word), _MOST_MEMBERS):
                self.probe(each)
                if self.upper <= value:
                    return

    def extrapolate(self) -> None:
        """Evaluate the witness, and what it becomes when its powers grow."""
        if not self.speaks_of_words or self.witness is None:
            return
        self.probe(self.witness)
        larger = 1 + 2 * length(self.witness.prefix + self.witness.loop)
        for word in grown(self.witness, as_series=self.function == "sup"):
            # Most systems refuse the word for one larger count, which is far quicker to see.
            if word not in self._probed and all(
                map(self.is_behaviour, [member(word, larger), word])
            ):
                self.probe(word)

    def prove(self, value: Value | int) -> None:
        """No run in the graphs has a lower value."""
        self.floor = max(self.floor, self.real(value))
        if self.trusts_floors:
            self.lower = max(self.lower, self.floor)
        self._stop_if_settled()

    def prove_empty(self) -> None:
        self.is_empty, self.lower = True, INF
        raise Settled

    def may_not_end(self, obstacle: str | None) -> None:
        """Say why the question may be beyond the method, which sets the default time limit."""
        if obstacle is None and not self.trusts_floors:
            return
        if obstacle is None:
            self._time_limit.close()
        elif self.obstacle is None:
            self._time_limit.enter_context(self.budget.open_search())
        self.obstacle = obstacle

    @contextmanager
    def until_settled(self) -> Iterator[None]:
        """Run methods until one settles the search, and then lift the default time limit."""
        with self._time_limit, suppress(Settled):
            yield

    def replay(self, word: Word) -> Answer:
        return evaluate(self.spec, word, self.budget)

    def is_behaviour(self, word: Word) -> bool:
        return self.system is None or accepts(self.system, word, self.budget) is True

    def real(self, value: Value | int) -> Value:
        return value if isinstance(value, float) else value * self.unit

    def in_units(self, value: Value) -> int | float:
        """The value as a whole number of units, rounded up."""
        return value if isinstance(value, float) else math.ceil(value / self.unit)

    def _improve(self, value: Value, witness: Callable[[], Word]) -> None:
        if value < self.upper or self.witness is None:
            self.witness, self.upper = witness(), value
            self._stop_if_settled()

    def _stop_if_settled(self) -> None:
        has_met = self.witness is not None and self.floor >= self.upper
        if has_met or (self.goal is not None and self.meets_goal is not None):
            raise Settled
