"""Short lassos, and whether a system has one among its behaviours."""

from functools import cache
from itertools import product
from typing import NamedTuple

from binwa import Word
from binwa._model.words import growth, length, unroll
from tests.reference.graphs import components, explore
from tests.reference.unknown import Unknown


class Lasso(NamedTuple):
    prefix: tuple
    loop: tuple

    @classmethod
    def of(cls, word, longest=60):
        """A word spelt out, unless it grows or is too long."""
        items = word.prefix + word.loop
        if growth(items) or length(items) > longest:
            raise Unknown("the word is no short lasso")
        return cls(tuple(unroll(word.prefix)), tuple(unroll(word.loop)))

    @property
    def word(self):
        return Word(self.prefix, self.loop)

    def __str__(self):
        return str(self.word)


@cache
def short_lassos(letters, longest):
    """Each infinite word that can be written with at most that many letters, once."""
    words = (word for size in range(1, longest + 1) for word in product(letters, repeat=size))
    lassos = (Lasso(word[:cut], word[cut:]) for word in words for cut in range(len(word)))
    return [lasso for lasso in lassos if _is_shortest(*lasso)]


def _is_shortest(prefix, loop):
    repeats = any(loop == loop[i:] + loop[:i] for i in range(1, len(loop)))
    return not repeats and prefix[-1:] != loop[-1:]


def is_behaviour(system, lasso):
    """Whether the system has a fair run on the lasso. No system allows every word."""
    if system is None:
        return True
    letters, rows, arcs = lasso.prefix + lasso.loop, list(system.transitions), []

    def successors(node):
        i, state = node
        following = i + 1 if i + 1 < len(letters) else len(lasso.prefix)
        targets = [(following, t) for s, a, t, _ in rows if s == state and a == letters[i]]
        arcs.extend((node, target) for target in targets)
        return targets

    explore([(0, state) for state in system.initial], successors)
    visited = [{source[1] for source, _ in inside} for inside in components(arcs)]
    return any(all(states.intersection(fair) for fair in system.accepting) for states in visited)
