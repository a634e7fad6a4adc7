"""`binwa convert`."""

from argparse import ArgumentParser, Namespace

import binwa
from binwa._cli import console, options


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser, "a spec or a system in any format")
    parser.add_argument(
        "--to",
        choices=["nwa", "quak", "hoa"],
        help="the format; hoa gives the accepted language (default: by the suffix of -o, or nwa)",
    )
    options.add_output(parser)
    options.add_prism(parser)


def run(args: Namespace) -> int:
    format = args.to or options.format_of(args.output, {".hoa": "hoa", ".quak": "quak"}) or "nwa"
    console.write_file(binwa.dumps(options.load_spec_or_system(args), format), args.output)
    return console.ANSWERED
