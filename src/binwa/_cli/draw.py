"""`binwa draw`."""

from argparse import ArgumentParser, Namespace

import binwa
from binwa._cli import console, options

_SUFFIXES = {".svg": "svg", ".mmd": "mermaid", ".mermaid": "mermaid"}


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser, "a spec or a system in any format")
    parser.add_argument(
        "--format",
        choices=["dot", "mermaid", "svg"],
        help="svg needs Graphviz (default: by the suffix of -o, or dot)",
    )
    options.add_output(parser)
    options.add_prism(parser)


def run(args: Namespace) -> int:
    format = args.format or options.format_of(args.output, _SUFFIXES) or "dot"
    console.write_file(binwa.draw(options.load_spec_or_system(args), format), args.output)
    return console.ANSWERED
