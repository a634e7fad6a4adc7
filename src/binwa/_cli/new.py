"""`binwa new`."""

from argparse import ArgumentParser, Namespace

from binwa._cli import console, options
from binwa.catalog._texts import TEMPLATES, template


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name", metavar="NAME", nargs="?", help="a property; without one, list them"
    )
    options.add_output(parser)
    parser.epilog = f"properties:\n{_listing('  ')}\n\n{parser.epilog}"


def run(args: Namespace) -> int:
    console.write_file(_listing("") if args.name is None else template(args.name), args.output)
    return console.ANSWERED


def _listing(indent: str) -> str:
    width = max(map(len, TEMPLATES))
    return "\n".join(f"{indent}{name:<{width}}  {what}" for name, (what, _) in TEMPLATES.items())
