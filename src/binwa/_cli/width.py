"""`binwa width`."""

from argparse import ArgumentParser, Namespace

import binwa
from binwa._cli import options
from binwa._cli.asking import ask
from binwa._model.answers import Width


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_system(parser)
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    return ask(args, binwa.width, Width(width=None))
