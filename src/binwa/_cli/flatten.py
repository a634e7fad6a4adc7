"""`binwa flatten`."""

from argparse import ArgumentParser, Namespace

import binwa
from binwa._cli import console, options


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_output(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    flat = binwa.flatten(options.load_spec(args), timeout=args.timeout, max_memory=args.max_memory)
    console.write_file(binwa.dumps(flat), args.output)
    return console.ANSWERED
