"""The formula in a line `letter NAME = FORMULA`."""

from binwa._model.formula_syntax import parse_formula

__all__ = ["parse_formula"]
