"""`binwa min` and `binwa max`."""

from argparse import ArgumentParser, Namespace

import binwa
from binwa._cli import options
from binwa._cli.asking import ask
from binwa._model.answers import Answer
from binwa._model.values import INF


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_system(parser)
    options.add_json(parser)
    options.add_pictures(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    unknown = Answer(question=args.command, status="bounds", lower=-INF, upper=INF)
    return ask(args, binwa.minimum if args.command == "min" else binwa.maximum, unknown)
