"""The value of one word, straight from the definitions.

It shares no construction with the solver, so that each checks the other. `layout` turns a word into
`blocks` of cells. A `sweep` over them for each child adds the values of its calls (`children`), and
one for the parent leaves the `runs` (`product`). `averages` and `extremal` then find the best.
`tracing` picks a stretch of one run for the pictures.
"""

from binwa._evaluation.answers import evaluate
from binwa._evaluation.systems import accepts

__all__ = ["accepts", "evaluate"]
