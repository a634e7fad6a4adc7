"""`binwa eval`."""

from argparse import ArgumentParser, Namespace
from functools import partial

import binwa
from binwa._cli import options
from binwa._cli.asking import ask
from binwa._model.answers import Answer
from binwa._model.values import INF


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_word(parser)
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    unknown = Answer(question="eval", status="bounds", lower=-INF, upper=INF)
    return ask(args, partial(binwa.evaluate, word=args.word), unknown)
