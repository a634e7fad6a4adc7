"""Writes the log of a random walk through a model, one event a line.

The log in this folder comes from `python simulate.py turns.nwa > arbiter.log`.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

import binwa


def walk(system: binwa.System, seed: int) -> Iterator[str]:
    """The events of one run, which takes each enabled transition with the same probability."""
    moves = defaultdict(list)
    for source, event, target, _ in system.transitions:
        moves[source].append((event, target))
    # Of all its methods, only random() gives the same numbers in every version of Python.
    chance = random.Random(seed).random
    state = system.initial[0]
    while choices := moves[state]:
        event, state = choices[int(chance() * len(choices))]
        yield event


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("--events", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for event in islice(walk(binwa.load_system(options.model), options.seed), options.events):
        print(event)


if __name__ == "__main__":
    main()
