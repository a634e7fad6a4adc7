"""How much one attempt may build. The solver tries again with more until it has an answer."""

from collections.abc import Callable

from binwa._model.budget import Budget


class Effort:
    """A cap on the moves that one construction works out, under the question's budget."""

    def __init__(self, budget: Budget, limit: int | None = None) -> None:
        self.budget = budget
        self.limit = limit
        self.cut_short = False
        """Whether a construction has met the cap."""

    def meter(self, allowance: int = 0) -> Callable[[], None]:
        """A function to call once per move, which raises `TooLarge` at the cap."""
        moves = 0

        def tick() -> None:
            nonlocal moves
            moves += 1
            if not moves & 63:
                self.budget.check()
                if self.limit is not None and moves > self.limit + allowance:
                    self.cut_short = True
                    raise TooLarge

        return tick


class TooLarge(Exception):
    """A construction needs more than the present effort allows."""
