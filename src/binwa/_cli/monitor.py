"""`binwa monitor`."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import ExitStack
from typing import TYPE_CHECKING

from binwa._cli import console, options
from binwa._model.errors import InputError
from binwa._model.spec import Spec
from binwa._model.values import Threshold
from binwa._render.style import shorten

if TYPE_CHECKING:
    from binwa._monitor.logs.rows import Selection
    from binwa._monitor.report import Report
    from binwa._monitor.summary import Measurement

_BAR = 24


def configure(parser: ArgumentParser) -> None:
    options.add_spec(parser)
    parser.add_argument(
        "logs",
        metavar="LOG",
        nargs="+",
        help="one event a line, CSV, TSV, JSON Lines or Parquet, also gzipped; - is standard input",
    )
    add = parser.add_argument_group("reading the log").add_argument
    add("--event", metavar="COLUMN", help="the column with the events (default: event)")
    add("--key", metavar="COLUMN", help="the column with the cases, each a word of its own")
    add(
        "--time",
        metavar="COLUMN",
        action="append",
        help="the column with the times, for dt; give it twice for a date and a time of day",
    )
    add("--time-format", metavar="FORMAT", help="s, ms, us, ns, days, dmy, mdy, ymd, or a pattern")
    add("--match", metavar="REGEX", help="cut the named groups event, key and time out of raw text")
    add("--match-column", metavar="COLUMN", help="the column to match (default: that of --event)")
    add("--join", action="store_true", help="read the files as the parts of one log, in order")
    add("--follow", action="store_true", help="print calls as they end, and wait for more lines")
    add = parser.add_argument_group("results").add_argument
    add(
        "--top",
        metavar="N",
        type=_count,
        default=5,
        help="list so many calls and keys (default: 5)",
    )
    add("--values", metavar="OUT", help="write every call to a .csv or .parquet file")
    add("--plot", metavar="OUT.svg", help="draw the values, their running average and a histogram")
    add("--expect", metavar="THRESHOLD", help="exit with 1 unless the value meets it: '<= 3'")
    add("--max-pending", metavar="N", type=_count, help="exit with 1 if more calls are pending")
    options.add_json(parser)


def run(args: Namespace) -> int:
    from binwa._monitor.logs.rows import Selection

    _check(args)
    selection = Selection.of(args.event, args.key, args.time, args.match, args.match_column)
    spec = options.load_spec(args)
    report = (_follow if args.follow else _measure)(args, spec, selection)
    if args.plot is not None:
        console.write_file(report._repr_svg_(), args.plot)
    _warn_of_slips(spec, selection, report)
    violations = report.violations(args.expect, max_pending=args.max_pending)
    _show(args, report, violations)
    return console.status_of(not violations)


def _check(args: Namespace) -> None:
    """Refuse what is wrong with the options before a long log is read."""
    if args.expect is not None:
        Threshold.parse(args.expect)
    if [args.spec, *args.logs].count("-") > 1:
        raise InputError("only one file can be standard input")
    if [args.values, args.plot, "-" if args.json or args.follow else None].count("-") > 1:
        raise InputError("only one result can go to standard output")
    if args.follow and len(args.logs) > 1:
        raise InputError("--follow takes one log")
    if args.plot is not None and args.plot.lower().endswith((".png", ".pdf", ".jpg", ".jpeg")):
        raise InputError("the plot is SVG, so its name should end in .svg", file=args.plot)
    if args.plot is not None and args.plot == args.values:
        raise InputError("--values and --plot name the same file")
    for output in {args.values, args.plot} - {None}:
        from binwa._formats.files import check_distinct

        check_distinct(output, [args.spec, *args.logs])


def _measure(args: Namespace, spec: Spec, selection: "Selection") -> "Report":
    from binwa._monitor.batch import measure_logs

    groups = [args.logs] if args.join else [[log] for log in args.logs]
    with console.status_line(_progress_bar) as bar:
        return measure_logs(spec, groups, selection, args.time_format, args.top, args.values, bar)


def _follow(args: Namespace, spec: Spec, selection: "Selection") -> "Report":
    from binwa._monitor.follow import follow
    from binwa._monitor.values import writing_values
    from binwa._render.report import call_text
    from binwa._render.report_json import call_fields

    with ExitStack() as stack:
        writer = args.values and stack.enter_context(writing_values(args.values, with_files=False))

        def emit(calls: "list[Measurement]") -> None:
            for call in calls:
                console.write(json.dumps(call_fields(call)) if args.json else call_text(call))
            sys.stdout.flush()
            if writer:
                writer.write(calls)

        return follow(spec, args.logs[0], selection, args.time_format, args.top, emit)


def _warn_of_slips(spec: Spec, selection: "Selection", report: "Report") -> None:
    timed = selection.time or (selection.match and "time" in selection.match.groupindex)
    if timed and not any(step.dt for each in spec.children.values() for step in each._table.labels):
        console.warn("no weight of the spec is dt, so the times have no effect on the values")
    if report.skipped and not report.events:
        console.warn("the pattern of --match is found in no line")
    elif report.events and not (
        report.count or report.pending or report.truncated or report.rejected
    ):
        console.warn("no event calls a child: do the spec's letters fit the events of the log?")


def _show(args: Namespace, report: "Report", violations: list[str]) -> None:
    from binwa._render.report import report_text

    is_test = args.expect is not None or args.max_pending is not None
    if args.json:
        from binwa._formats.answers import to_json
        from binwa._render.report_json import report_fields

        verdict = {"holds": not violations if is_test else None, "violations": violations}
        text = to_json({**report_fields(report), **verdict, "warnings": console.warned})
        console.write(json.dumps(json.loads(text)) if args.follow else text)
        return
    stream = sys.stderr if "-" in (args.values, args.plot) else sys.stdout
    paint = console.paint(stream)
    print("\n" * args.follow + report_text(report, paint), file=stream)
    if is_test:
        failed = paint(f"The log fails: {'; '.join(violations)}.", "bad")
        print("\n" + (failed if violations else paint("The log passes.", "good")), file=stream)


def _progress_bar(_seconds: float, stage: str, done: int, total: int | None) -> str:
    state = f"{done:,} events"
    if total:
        share = min(done / total, 1)
        state = f"[{'#' * round(share * _BAR):-<{_BAR}}] {share:4.0%}"
    return f"{state} {shorten(stage, 48)}"


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 20):
        raise ArgumentTypeError(f"'{text}' is not a whole number")
    return int(text)
