"""`binwa verify`."""

from argparse import ArgumentParser, Namespace

from binwa._cli import console, options
from binwa._formats.answers_reader import load_answer
from binwa._model.budget import Budget
from binwa._verify import verify_saved


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    parser.add_argument("answer", metavar="ANSWER", help="a file that --json wrote")
    options.add_system(parser)
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    options.check_files(args)
    saved = load_answer(args.answer)
    for name, value in saved.overrides.items():
        if getattr(args, name) is None:
            setattr(args, name, value)
    spec = options.load_spec(args)
    systems = options.load_systems(args, spec) or []
    result = verify_saved(spec, saved, systems, Budget(args.timeout, args.max_memory))
    console.write(result.to_json() if args.json else str(result))
    return console.status_of(result.confirmed)
