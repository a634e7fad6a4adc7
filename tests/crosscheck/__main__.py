"""Checks binwa against the references and against itself, on seeded random specs.

Each fault is printed with its seed, its relation and a shrunk spec. To see one again, run
`--cases 1 --seed SEED --only RELATION`. Ctrl-C ends the run with the counts so far.
"""

import argparse
import sys
from collections import Counter
from contextlib import suppress
from functools import partial

from tests.crosscheck.campaign import Plan, faults, run_case, summary
from tests.crosscheck.parallel import over_seeds
from tests.crosscheck.relations import RELATIONS


def _options(arguments):
    parser = argparse.ArgumentParser(
        prog="python -m tests.crosscheck",
        description=__doc__,
        epilog="\n".join(f"{name:16}{each.__doc__}" for name, each in RELATIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--cases", type=int, default=1000, help="how many specs (%(default)s)")
    add("--seed", type=int, default=0, help="the first case's seed (%(default)s)")
    add("--jobs", type=int, default=1, help="how many processes (%(default)s)")
    add("--only", action="append", choices=RELATIONS, metavar="RELATION", help="on every case")
    add("--timeout", type=float, default=0.05, help="seconds for one question (%(default)s)")
    add("--shrink", type=float, default=2, help="seconds to shrink one fault (%(default)s)")
    return parser.parse_args(arguments)


def main(arguments=None):
    options = _options(arguments)
    plan = Plan(options.timeout, tuple(options.only or ()), options.shrink)
    seeds, total = range(options.seed, options.seed + options.cases), Counter()
    with suppress(KeyboardInterrupt):
        for counts, texts in over_seeds(partial(run_case, plan), seeds, options.jobs, chunk=20):
            total.update(counts)
            for text in texts:
                print(text, flush=True)
    print("\n".join(summary(total)))
    return 1 if faults(total) else 0


if __name__ == "__main__":
    sys.exit(main())
