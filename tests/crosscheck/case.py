"""One seeded spec, with the answers that several relations share."""

from collections import Counter
from functools import cached_property
from random import Random

import binwa
from binwa import _evaluation
from binwa._model.budget import Budget
from binwa._model.values import format_value
from tests.reference.brute import Brute
from tests.reference.determinism import is_deterministic
from tests.reference.lassos import Lasso, is_behaviour, short_lassos
from tests.reference.unknown import Unknown

_ONE_WAY = ("forward", "backward")
_FAMILIES = [
    (40, {}),
    (20, {"directions": _ONE_WAY}),
    # What the paper's procedure covers.
    (12, {"directions": _ONE_WAY, "parent": "limavg", "resolve": "min", "child": "sum"}),
    (6, {"directions": _ONE_WAY, "parent": "limavg", "resolve": "min", "child": "sum+"}),
    (3, {"directions": _ONE_WAY, "parent": "limsupavg", "resolve": "max", "child": "sum"}),
    (4, {"directions": _ONE_WAY, "parent": "limsupavg", "resolve": "max", "child": "sum+"}),
    # Values that drift.
    (8, {"directions": ("backward", "twoway"), "child": "sum", "max_weight": 2}),
    (7, {"states": 4, "child_states": 4, "children": 3}),
]
"""The percentage of the cases that `random_spec` draws with each set of options."""


class Fault(Exception):
    """A relation does not hold. `args` are what is wrong, in fixed words, and the details."""


class Skip(Exception):
    """A relation says nothing about this case."""


def expect(holds, what, *details):
    if not holds:
        raise Fault(what, *details)


def needs(condition):
    if not condition:
        raise Skip


def show(thing):
    """A detail of a fault, in short."""
    if not isinstance(thing, binwa.Answer):
        return repr(thing) if isinstance(thing, binwa.Verdict | binwa.Width) else str(thing)
    span = f"[{format_value(thing.lower)}, {format_value(thing.upper)}]"
    if thing.question == "eval":
        return f"eval: {thing.status} {span}"
    return (
        f"{thing.question}: {thing.status} {span}, attained {thing.attained}, "
        f"witness {thing.witness}, by {thing.method}"
    )


def spec_of(seed):
    random = Random(f"spec {seed}")
    family = random.choices(_FAMILIES, [percent for percent, _ in _FAMILIES])[0][1]
    system, letters = random.random() < 0.5, random.choice([2, 3])
    spec = binwa.random_spec(seed, system=system, letters=letters, **family)
    return spec.override(only="c0") if random.random() < 0.04 else spec


class Case:
    """Each answer is computed when it is first needed. `notes` counts what is no fault."""

    def __init__(self, seed, timeout, spec=None, lassos=None):
        self.seed, self.timeout = seed, timeout
        self.spec = spec or spec_of(seed)
        self.lassos = lassos or self._some_lassos()
        self.brute = Brute(self.spec)
        self.is_deterministic = is_deterministic(self.spec)
        self.notes = Counter()
        self._values = {}

    def random(self, purpose):
        return Random(f"{purpose} {self.seed}")

    def is_hurried(self, question):
        """Whether a question gets a fifth of the timeout.

        Those against `resolve` for a nondeterministic spec often use up all the time that they
        get, so only one case in ten gives them all of it.
        """
        is_hard = question != self.spec.parent.resolve and not self.is_deterministic
        return is_hard and self.random("hurry").random() >= 0.1

    def optima_on(self, system):
        return tuple(
            ask(self.spec, system, timeout=self.timeout / (5 if self.is_hurried(question) else 1))
            for question, ask in (("min", binwa.minimum), ("max", binwa.maximum))
        )

    @cached_property
    def optima(self):
        """The minimum and the maximum."""
        return self.optima_on(None)

    @property
    def is_settled(self):
        """Whether an optimum is exact. If none is, asking again mostly waits for the timeout."""
        return any(answer.status != "bounds" for answer in self.optima)

    @cached_property
    def behaviours(self):
        """The short lassos that the system allows."""
        return [lasso for lasso in self.lassos if is_behaviour(self.spec.system, lasso)]

    def evaluate(self, word):
        if word not in self._values:
            self._values[word] = binwa.evaluate(self.spec, word, timeout=self.timeout)
        return self._values[word]

    def accepted(self):
        """Pairs of a short behaviour that the spec accepts and its exact value."""
        answers = ((lasso, self.evaluate(lasso.word)) for lasso in self.behaviours)
        return [(lasso, answer.value) for lasso, answer in answers if answer.status == "exact"]

    def expect_behaviour(self, word):
        """The system, if there is one, accepts the word."""
        system = self.spec.system
        try:
            accepted = system is None or is_behaviour(system, Lasso.of(word))
        except Unknown:
            accepted = _evaluation.accepts(system, word, Budget())
        expect(accepted is not False, "the system rejects a witness", word)

    def _some_lassos(self):
        """Some very short lassos, and some walks, since a system allows few of the former."""
        random, spec = self.random("lassos"), self.spec
        lassos = [random.choice(short_lassos(spec.alphabet, 3))]
        lassos += [_walk(spec.system or spec.parent, random) for _ in range(3)]
        return list(dict.fromkeys(lasso for lasso in lassos if lasso))


def _walk(automaton, random):
    """The lasso of a random path, up to a state that it has seen before."""
    rows, states, letters = list(automaton.transitions), [random.choice(automaton.initial)], []
    least = random.randint(1, 5)
    while len(letters) < least or states[-1] not in states[:-1]:
        leaving = [row for row in rows if row[0] == states[-1]]
        if not leaving:
            return None
        _, letter, target, _ = random.choice(leaving)
        letters.append(letter)
        states.append(target)
    cut = random.choice([i for i, state in enumerate(states[:-1]) if state == states[-1]])
    return Lasso(tuple(letters[:cut]), tuple(letters[cut:]))
