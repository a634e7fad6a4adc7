"""Random words, and a short way to ask for the value of one."""

from pathlib import Path
from random import Random

from binwa import Repeat, Word, load, parse
from binwa._evaluation import evaluate
from binwa._formats.words import parse_word
from binwa._model.budget import Budget

CASES = Path(__file__).parent.parent / "cases"


def case(name, **options):
    return load(CASES / f"{name}.nwa", **options)


def answer(spec, word):
    spec = parse(spec) if isinstance(spec, str) else spec
    return evaluate(spec, parse_word(word) if isinstance(word, str) else word, Budget())


def value(spec, word):
    found = answer(spec, word)
    assert found.status != "bounds", found
    return found.value


def random_word(seed, alphabet, prefix=(), loop=()):
    """A word with one group for each count given, in the prefix and in the loop."""
    dice = Random(seed)

    def letters(least, most):
        return [dice.choice(alphabet) for _ in range(dice.randint(least, most))]

    def items(counts, least):
        found = letters(least, 2)
        for count in counts:
            found += [Repeat(tuple(letters(1, 2)), count), *letters(0, 2)]
        return tuple(found)

    return Word(items(prefix, 0), items(loop, 0 if loop else 1))
