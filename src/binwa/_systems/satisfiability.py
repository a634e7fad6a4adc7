"""Whether a formula can hold, by splitting on one proposition at a time.

Literals that the formula forces are set all at once, and a remainder that was met before is not
tried again. So the labels that tools write, mostly unions of cubes, take a few steps each, however
many propositions there are.
"""

from binwa._model.budget import Budget
from binwa._model.errors import LimitError
from binwa._model.formulas import FALSE, TRUE, Formula

MOST_WORK = 5_000_000
"""How many symbols one search may visit."""


def satisfiable(formula: Formula, budget: Budget) -> bool:
    pending, seen, work = [formula], {formula, FALSE}, 0
    while pending and TRUE not in seen:
        current = pending.pop()
        work += current.size
        if work > MOST_WORK:
            raise LimitError(f"the formula {formula!s:.80}... is too hard to decide")
        budget.check()
        for option in _options(current):
            if option not in seen:
                seen.add(option)
                pending.append(option)
    return TRUE in seen


def _options(formula: Formula) -> tuple[Formula, ...]:
    """Simpler formulas, of which one can hold just if this one can."""
    if formula.operator == "|":
        return formula.parts
    forced = {}
    for part in formula.parts if formula.operator == "&" else [formula]:
        if part.operator == "atom":
            forced[part.name] = True
        elif part.operator == "!" and part.parts[0].operator == "atom":
            forced[part.parts[0].name] = False
    if forced:
        return (formula.given(forced.get),)
    name = next(formula.names())
    return tuple(formula.given({name: value}.get) for value in (False, True))
