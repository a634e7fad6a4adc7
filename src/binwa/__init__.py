"""Exact best and worst values of bidirectional nested weighted automata.

Each name is imported when it is first used, which keeps a small run quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

_HOMES = {
    "_analysis.classes": ["Info"],
    "_api": ["check", "dumps", "evaluate", "flatten", "info", "maximum", "minimum", "width"],
    "_formats": ["load", "load_system", "parse", "parse_system"],
    "_model.alphabet": ["ANY", "AllBut"],
    "_model.answers": ["Answer", "Rejection", "Verdict", "Width"],
    "_model.automata": ["Child", "Parent", "System"],
    "_model.errors": ["BinwaError", "InputError", "InternalError", "LimitError", "SpecWarning"],
    "_model.functions": ["BoundedSum", "Fold"],
    "_model.labels": ["Call", "Step"],
    "_model.spec": ["Spec"],
    "_model.table": ["EDGE"],
    "_model.words": ["Repeat", "Word"],
    "_monitor.batch": ["monitor"],
    "_monitor.online": ["Monitor"],
    "_monitor.report": ["Report"],
    "_random": ["random_spec"],
    "_render.draw": ["draw"],
    "_render.explain": ["explain"],
    "_systems.composition": ["compose"],
    "_verify": ["Verification", "verify"],
}
__all__ = sorted(["catalog", *(name for names in _HOMES.values() for name in names)])

if TYPE_CHECKING:
    from binwa import catalog as catalog
    from binwa._analysis.classes import Info as Info
    from binwa._api import check as check
    from binwa._api import dumps as dumps
    from binwa._api import evaluate as evaluate
    from binwa._api import flatten as flatten
    from binwa._api import info as info
    from binwa._api import maximum as maximum
    from binwa._api import minimum as minimum
    from binwa._api import width as width
    from binwa._formats import load as load
    from binwa._formats import load_system as load_system
    from binwa._formats import parse as parse
    from binwa._formats import parse_system as parse_system
    from binwa._model.alphabet import ANY as ANY
    from binwa._model.alphabet import AllBut as AllBut
    from binwa._model.answers import Answer as Answer
    from binwa._model.answers import Rejection as Rejection
    from binwa._model.answers import Verdict as Verdict
    from binwa._model.answers import Width as Width
    from binwa._model.automata import Child as Child
    from binwa._model.automata import Parent as Parent
    from binwa._model.automata import System as System
    from binwa._model.errors import BinwaError as BinwaError
    from binwa._model.errors import InputError as InputError
    from binwa._model.errors import InternalError as InternalError
    from binwa._model.errors import LimitError as LimitError
    from binwa._model.errors import SpecWarning as SpecWarning
    from binwa._model.functions import BoundedSum as BoundedSum
    from binwa._model.functions import Fold as Fold
    from binwa._model.labels import Call as Call
    from binwa._model.labels import Step as Step
    from binwa._model.spec import Spec as Spec
    from binwa._model.table import EDGE as EDGE
    from binwa._model.words import Repeat as Repeat
    from binwa._model.words import Word as Word
    from binwa._monitor.batch import monitor as monitor
    from binwa._monitor.online import Monitor as Monitor
    from binwa._monitor.report import Report as Report
    from binwa._random import random_spec as random_spec
    from binwa._render.draw import draw as draw
    from binwa._render.explain import explain as explain
    from binwa._systems.composition import compose as compose
    from binwa._verify import Verification as Verification
    from binwa._verify import verify as verify
else:

    def __getattr__(name: str) -> object:
        if name == "catalog":
            return import_module("binwa.catalog")
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"binwa.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'binwa' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
