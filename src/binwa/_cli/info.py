"""`binwa info`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import binwa
from binwa._cli import console, options
from binwa._formats.answers import to_json


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_system(parser)
    options.add_json(parser)
    options.add_timeout(parser)


def run(args: Namespace) -> int:
    spec = options.load_spec(args)
    info = binwa.info(spec, options.load_systems(args, spec), timeout=args.timeout)
    console.write(to_json(asdict(info)) if args.json else str(info))
    return console.ANSWERED
