"""`binwa check`."""

from argparse import ArgumentParser, Namespace
from functools import partial

import binwa
from binwa._cli import options
from binwa._cli.asking import ask
from binwa._model.answers import Verdict
from binwa._model.values import Threshold


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    quantifier = parser.add_mutually_exclusive_group(required=True)
    quantifier.add_argument(
        "--exists", metavar="THRESHOLD", help="does some word meet it? Such as '<= 3' or '> 1/2'"
    )
    quantifier.add_argument(
        "--forall", metavar="THRESHOLD", help="does every word meet it? A rejected word does not"
    )
    parser.add_argument(
        "--ignore-quiet",
        action="store_true",
        help="with --forall, excuse words that only emit finitely many values",
    )
    parser.add_argument(
        "--accepted-only", action="store_true", help="with --forall, excuse all rejected words"
    )
    options.add_system(parser)
    options.add_json(parser)
    options.add_pictures(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    excuses = {"ignore_quiet": args.ignore_quiet, "accepted_only": args.accepted_only}
    unknown = Verdict(
        quantifier="forall" if args.exists is None else "exists",
        threshold=str(Threshold.parse(args.forall if args.exists is None else args.exists)),
        holds=None,
        **excuses,
    )
    question = partial(binwa.check, exists=args.exists, forall=args.forall, **excuses)
    return ask(args, question, unknown)
