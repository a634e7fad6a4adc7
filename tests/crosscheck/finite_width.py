"""Measures the share of random finite-width `sum+` specs whose least `limavg` is found exactly.

The specs have up to 4 parent states, two children of up to 3 states, and weights up to 7, of which
about a quarter are 0. Those that accept nothing or have infinite width are passed over.
"""

import argparse
import sys
import time
from collections import Counter
from functools import partial
from itertools import count, islice

import binwa
from tests.crosscheck.case import show
from tests.crosscheck.parallel import over_seeds


def spec_of(seed):
    return binwa.random_spec(
        seed,
        parent="limavg",
        child="sum+",
        directions=("forward", "backward"),
        resolve="min",
        states=4,
        child_states=3,
        children=2,
        max_weight=7,
    )


def finite_width_seeds(first, unbounded_only):
    """Pairs of a seed and its width's kind, for the specs with two children and a finite width."""
    for seed in count(first):
        spec = spec_of(seed)
        width = binwa.width(spec).width if len(spec.children) == 2 else None
        if width == "unbounded":
            yield seed, "unbounded"
        elif isinstance(width, int) and width and not unbounded_only:
            yield seed, "bounded"


def _solve(timeout, seed):
    started = time.monotonic()
    answer = binwa.minimum(spec_of(seed), timeout=timeout)
    return answer.status == "exact", time.monotonic() - started, show(answer)


def main(arguments=None):
    parser = argparse.ArgumentParser(
        prog="python -m tests.crosscheck.finite_width", description=__doc__
    )
    add = parser.add_argument
    add("--cases", type=int, default=400, help="how many specs (%(default)s)")
    add("--seed", type=int, default=0, help="the first seed to try (%(default)s)")
    add("--jobs", type=int, default=1, help="how many processes (%(default)s)")
    add("--timeout", type=float, default=10, help="seconds for one spec (%(default)s)")
    add("--unbounded", action="store_true", help="pass over the specs of bounded width too")
    options = parser.parse_args(arguments)
    kinds = dict(islice(finite_width_seeds(options.seed, options.unbounded), options.cases))
    results = over_seeds(partial(_solve, options.timeout), kinds, options.jobs)
    exact, slowest = Counter(), 0
    for seed, (is_exact, seconds, text) in zip(kinds, results, strict=True):
        if is_exact:
            exact[kinds[seed]] += 1
            slowest = max(slowest, seconds)
        else:
            print(f"seed {seed}: {text}", flush=True)
    for kind, asked in sorted(Counter(kinds.values()).items()):
        print(f"{kind} width: {exact[kind]} of {asked} exact")
    share = 100 * exact.total() / max(1, len(kinds))
    print(f"{share:.1f}% exact within {options.timeout:g} s; the slowest took {slowest:.2f} s")
    return 0


if __name__ == "__main__":
    sys.exit(main())
