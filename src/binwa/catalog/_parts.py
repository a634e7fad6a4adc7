"""The parents, children and alphabets that several properties share."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias, TypedDict

from binwa._model.alphabet import ANY, AllBut
from binwa._model.automata import Child, Parent, System
from binwa._model.errors import InputError
from binwa._model.functions import BoundedSum, ChildFunction
from binwa._model.labels import Step
from binwa._model.names import quote
from binwa._model.spec import Spec
from binwa._model.table import EDGE
from binwa._model.values import Number, exact

Letters: TypeAlias = str | Iterable[str]
_Move: TypeAlias = tuple[list[str] | AllBut, str | None]


class Options(TypedDict, total=False):
    alphabet: Iterable[str]
    patterns: Mapping[str, str | Iterable[str]]
    formulas: Mapping[str, str]
    system: System


def roles(**given: Letters) -> list[list[str]]:
    """The letters of each role. No letter may have two."""
    lists = [[some] if isinstance(some, str) else list(some) for some in given.values()]
    role_of: dict[str, str] = {}
    for role, letters in zip(given, lists, strict=True):
        if not letters:
            raise InputError(f"{role} needs at least one letter")
        for letter in letters:
            if role_of.setdefault(letter, role) != role:
                raise InputError(f"{quote(letter)} cannot be both {role_of[letter]} and {role}")
    return [list(dict.fromkeys(letters)) for letters in lists]


def spec_of(parent: Parent, children: list[Child], letters: list[str], options: Options) -> Spec:
    """The spec over the letters that have a role, and either `alphabet` or one for the rest."""
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument '{unknown[0]}'")
    patterns, formulas = dict(options.get("patterns") or {}), options.get("formulas") or {}
    alphabet = options.get("alphabet")
    if alphabet is None:
        alphabet, rest = letters, "other"
        while rest in letters or rest in formulas:
            rest += "_"
        patterns.setdefault(rest, "*")
    system = options.get("system")
    return Spec(
        parent, children, alphabet=alphabet, patterns=patterns, formulas=formulas, system=system
    )


def distance(name: str, direction: str, goals: list[str], timed: bool) -> Child:
    """The child that counts the steps to the nearest goal in its direction."""
    step = Step(1, dt="dt" if timed else None)
    return Child(
        name,
        direction,
        "sum+",
        initial="counting",
        accepting="found",
        transitions=[("counting", AllBut(*goals), "counting", step), ("counting", goals, "found")],
    )


def recurring(state: str, needed: _Move, others: Iterable[_Move]) -> Parent:
    """The average over words that make one of its moves, letters and a call, infinitely often."""
    sources = ["open", state]
    transitions = [(sources, needed[0], state, needed[1])]
    transitions += [(sources, letters, "open", call) for letters, call in others]
    return Parent("limavg", initial="open", accepting=[[state]], transitions=transitions)


def energy(
    function: ChildFunction, changes: Mapping[str, Number], initial: Number, options: Options
) -> Spec:
    """At each step a child adds up the word so far. The edge comes first in time."""
    if not isinstance(changes, Mapping):
        raise InputError("changes must map letters to numbers, as {'sun': 2, 'send': -1} does")
    if isinstance(function, BoundedSum) and not function.low <= exact(initial) <= function.high:
        raise InputError(f"the initial level {initial} lies outside the bounds")
    level = Child(
        "level",
        "backward",
        function,
        initial="adding",
        accepting="start",
        transitions=[
            *(("adding", letter, "adding", change) for letter, change in changes.items()),
            ("adding", AllBut(*changes), "adding"),
            ("adding", EDGE, "start", initial),
        ],
    )
    parent = Parent("limavg", initial="q", transitions=[("q", ANY, "q", "level")])
    return spec_of(parent, [level], list(changes), options)
