"""What min, max, check, eval and width have in common: load, ask, print, and pick the status."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace

from binwa._cli import console, options
from binwa._model.answers import Answer, Verdict, Width
from binwa._model.budget import STOPS, why_stopped

Result = Answer | Verdict | Width


def ask(args: Namespace, question: Callable[..., Result], unknown: Result) -> int:
    """Put a question of the API to the files that the arguments name.

    `unknown` is what to answer if a limit or Ctrl-C comes before the search has begun.
    """
    try:
        spec = options.load_spec(args)
        systems = {"system": options.load_systems(args, spec)} if "system" in args else {}
        with console.status_line(_progress) as progress:
            watch = {"progress": progress} if "system" in args else {}
            limits = {"timeout": args.timeout, "max_memory": args.max_memory}
            result = question(spec, **systems, **limits, **watch)
    except STOPS as stop:
        result = replace(unknown, reason=why_stopped(stop))
    for warning in result.warnings:
        console.warn(warning)
    _show(args, result)
    return _status(result)


def _progress(seconds: float, stage: str, count: int) -> str:
    return f"{stage}: {count:,} configurations, {seconds:.0f} s (Ctrl-C stops with what is known)"


def _show(args: Namespace, result: Result) -> None:
    picture = None
    if "explain" in args and (args.explain or args.picture is not None):
        from binwa._cli.explain import picture_witness

        picture = picture_witness(args, result)
    if args.json:
        from binwa._formats.answers import answer_json

        more = {"explanation": picture} if getattr(args, "explain", False) else {}
        result = replace(result, warnings=tuple(console.warned))
        console.write(answer_json(result, options.overrides(args), **more))
    else:
        from binwa._render.answers import describe

        text = describe(result, console.paint())
        console.write(text if picture is None else f"{text}\n\n{picture}")


def _status(result: Result) -> int:
    if isinstance(result, Verdict):
        return console.status_of(result.holds)
    known = result.value if isinstance(result, Answer) else result.width
    return console.UNDECIDED if known is None else console.ANSWERED
