"""`binwa explain`, and the pictures that min, max and check add to their answers."""

import sys
from argparse import ArgumentParser, Namespace

from binwa._cli import console, options
from binwa._model.answers import Finding
from binwa._model.budget import STOPS, Budget, why_stopped
from binwa._render.answers import headline
from binwa._render.explain import FORMATS, timeline_of, timeline_of_witness
from binwa._render.run_svg import to_svg
from binwa._render.run_text import SIGNS, to_text
from binwa._render.timeline import Timeline


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    options.add_word(parser)
    parser.add_argument("--format", choices=FORMATS, help="default: by the suffix of -o, or text")
    options.add_output(parser)
    options.add_system(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    format = args.format or options.format_of(args.output, {".svg": "svg"}) or "text"
    spec = options.load_spec(args)
    budget = Budget(args.timeout, args.max_memory)
    timeline = timeline_of(spec, args.word, options.load_systems(args, spec), budget)
    if format == "svg":
        console.write_file(to_svg(timeline, timeline.title), args.output)
    elif args.output is not None:
        console.write_file(f"{timeline.title}\n\n{to_text(timeline)}", args.output)
    else:
        console.write(f"{console.paint()(timeline.title, 'strong')}\n\n{_for_screen(timeline)}")
    return console.ANSWERED if timeline.is_decided else console.UNDECIDED


def picture_witness(args: Namespace, finding: Finding) -> str | None:
    """Write the file for `--picture`, and return the text for `--explain`.

    The answer stands even if its picture cannot be had within the limits.
    """
    try:
        timeline = timeline_of_witness(finding, Budget(args.timeout, args.max_memory))
    except STOPS as stop:
        console.warn(f"the witness is not drawn: {why_stopped(stop)}")
        return None
    if timeline is None:
        console.warn("this answer has no witness to draw")
        return None
    if args.picture is not None:
        console.write_file(to_svg(timeline, headline(finding)), args.picture)
    if not args.explain:
        return None
    return to_text(timeline) if args.json else _for_screen(timeline)


def _for_screen(timeline: Timeline) -> str:
    width = console.columns(sys.stdout)
    return to_text(timeline, width, console.paint(), unicode=console.can_encode(SIGNS))
