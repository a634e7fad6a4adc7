"""The value of one word, straight from the definitions.

It shares no construction with the solver, so that each checks the other. `layout` turns a word into
`blocks` of cells. A `sweep` over them for each child adds the values of its calls (`children`), and
one for the parent leaves the `runs` (`product`). `averages` and `extremal` then find the best.
"""

from binwa._evaluation.answers import evaluate
from binwa._evaluation.systems import accepts
from binwa._evaluation.trace import Trace
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.spec import Spec
from binwa._model.words import Word

__all__ = ["accepts", "evaluate", "trace"]


def trace(spec: Spec, word: Word, budget: Budget, system: System | None = None) -> Trace:
    """A finite stretch of a best run, or of a run up to where it fails."""
    from binwa._evaluation.tracing.builder import build_trace

    return build_trace(spec, word, budget, system)
