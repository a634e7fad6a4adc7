"""`binwa flatten`."""

from argparse import ArgumentParser, Namespace

import binwa
from binwa._cli import console, options


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_output(parser)


def run(args: Namespace) -> int:
    console.write_file(binwa.dumps(binwa.flatten(options.load_spec(args))), args.output)
    return console.ANSWERED
