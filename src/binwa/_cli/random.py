"""`binwa random`."""

import os
from argparse import SUPPRESS, ArgumentParser, BooleanOptionalAction, Namespace
from inspect import signature

import binwa
from binwa._cli import console, options
from binwa._model.automata import DIRECTIONS

_SIZES = {
    "states": "states of the parent and of the system",
    "child_states": "states of a child",
    "children": "children",
    "letters": "letters",
    "max_weight": "for the absolute value of a weight",
}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, help="the same seed gives the same spec (default: any)")
    options.add_output(parser)
    kind = parser.add_argument_group(
        "kind (drawn at random unless given)", argument_default=SUPPRESS
    )
    kind.add_argument("--parent", metavar="F", help="the parent's value function")
    kind.add_argument("--child", metavar="G", help="every child's value function")
    kind.add_argument(
        "--direction",
        dest="directions",
        action="append",
        choices=DIRECTIONS,
        help="a direction that children may take; may repeat",
    )
    kind.add_argument("--resolve", choices=["min", "max"], help="which run gives a word its value")
    kind.add_argument(
        "--deterministic", action=BooleanOptionalAction, help="with no choices, or some"
    )
    sizes = parser.add_argument_group("sizes", argument_default=SUPPRESS)
    for name, what in _SIZES.items():
        default = signature(binwa.random_spec).parameters[name].default
        flag = "--" + name.replace("_", "-")
        sizes.add_argument(
            flag, metavar="N", type=int, help=f"at most N {what} (default: {default})"
        )
    sizes.add_argument("--with-system", dest="system", action="store_true", help="add a system")


def run(args: Namespace) -> int:
    chosen = {k: v for k, v in vars(args).items() if k not in ("command", "output", "seed")}
    seed = int.from_bytes(os.urandom(4)) if args.seed is None else args.seed
    text = binwa.dumps(binwa.random_spec(seed, **chosen))
    console.write_file(f"# A random spec, from the seed {seed}.\n{text}", args.output)
    return console.ANSWERED
