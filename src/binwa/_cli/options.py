"""The arguments that several commands share, and the loading of the files that they name."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _ActionsContainer

import binwa
from binwa._model.automata import System
from binwa._model.errors import InputError
from binwa._model.spec import Spec

_NOT_WRITTEN = (".png", ".pdf", ".jpg", ".jpeg")
_SIZE = r"(?i)\s*(\d{1,20}(?:\.\d{1,20})?)\s*(?:([KMGT])(?:i?B)?|B)\s*"


def add_spec(parser: ArgumentParser, what: str = "a .nwa or QuAK file") -> None:
    """SPEC, and the options that change its value functions."""
    parser.add_argument("spec", metavar="SPEC", help=f"{what}, or - for standard input")
    group = parser.add_argument_group("value functions")
    group.add_argument(
        "--parent", metavar="F", help="the parent's: limavg, limsupavg, inf, sup, liminf or limsup"
    )
    group.add_argument(
        "--child", metavar="G", help="every child's: sum, sum+, sum-, min, max or 'sum[L,U]'"
    )
    group.add_argument("--only", metavar="CHILD", help="count just this child's values")


def add_word(parser: ArgumentParser) -> None:
    parser.add_argument(
        "word", metavar="WORD", help="a prefix, then a loop in parentheses: 'g (r idle^3 g)'"
    )


def add_system(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--system",
        metavar="FILE",
        action="append",
        default=[],
        help="a model (.nwa, .aut, HOA or PRISM); several mean their intersection",
    )
    add_prism(parser)


def add_prism(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("PRISM models")
    group.add_argument(
        "--const",
        metavar="NAME=VALUE",
        type=_constants,
        action="extend",
        default=[],
        help="values for undefined constants, such as N=3,K=2",
    )
    group.add_argument(
        "--observe",
        choices=["actions", "labels", "both"],
        default="actions",
        help="what a step shows (default: actions)",
    )


def add_timeout(parser: _ActionsContainer) -> None:
    parser.add_argument("--timeout", metavar="SECONDS", type=_seconds, help="stop after this long")


def add_limits(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("limits (reaching one ends with what is known, and status 3)")
    add_timeout(group)
    group.add_argument(
        "--max-memory",
        metavar="SIZE",
        type=_size,
        help="stop at this much memory, such as 500M or 2G (default: half of what there is)",
    )


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_pictures(parser: ArgumentParser) -> None:
    parser.add_argument("--explain", action="store_true", help="draw the run on the witness too")
    parser.add_argument(
        "--picture", metavar="FILE", type=_svg_file, help="write that drawing to a file, as SVG"
    )


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file")


def overrides(args: Namespace) -> dict[str, str]:
    """Those of `--parent`, `--child` and `--only` that were given."""
    given = {"parent": args.parent, "child": args.child, "only": args.only}
    return {name: value for name, value in given.items() if value is not None}


def format_of(path: str | None, by_suffix: dict[str, str]) -> str | None:
    """The format that an output file's name asks for."""
    suffix = os.path.splitext(path or "")[1].lower()
    if suffix in _NOT_WRITTEN:
        raise InputError(f"binwa writes no {suffix} files", hint="its pictures are .svg")
    return by_suffix.get(suffix)


def check_files(args: Namespace) -> None:
    """Refuse two readers of standard input, and an output that would replace an input."""
    inputs = [args.spec, *getattr(args, "system", []), getattr(args, "answer", "")]
    if inputs.count("-") > 1:
        raise InputError("only one file can be standard input")
    if output := getattr(args, "output", None) or getattr(args, "picture", None):
        from binwa._formats.files import check_distinct

        check_distinct(output, inputs)


def load_spec(args: Namespace) -> Spec:
    check_files(args)
    return binwa.load(args.spec, **overrides(args))


def load_spec_or_system(args: Namespace) -> Spec | System:
    from binwa._formats.reading import Document

    check_files(args)
    document = Document.open(args.spec)
    if document.holds_spec or overrides(args):
        return document.spec(args.parent, args.child, args.only)
    return document.system(None, dict(args.const), args.observe)


def load_systems(args: Namespace, spec: Spec) -> list[System] | None:
    return [
        binwa.load_system(
            path, alphabet=spec.alphabet, constants=dict(args.const), observe=args.observe
        )
        for path in args.system
    ] or None


def _constants(text: str) -> list[tuple[str, str]]:
    parts = [part.partition("=") for part in text.split(",")]
    if not all(name.strip() and value.strip() for name, _, value in parts):
        raise ArgumentTypeError(f"'{text}' is not of the form NAME=VALUE")
    return [(name.strip(), value.strip()) for name, _, value in parts]


def _svg_file(path: str) -> str:
    if path == "-" or path.lower().endswith(_NOT_WRITTEN):
        raise ArgumentTypeError(f"'{path}' is no name for an SVG file")
    return path


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"'{text}' is not a number of seconds")


def _size(text: str) -> int:
    """Bytes, from a number with a unit. A bare number is refused: it could mean any of them."""
    match = re.fullmatch(_SIZE, text)
    if match is None or not float(match[1]):
        raise ArgumentTypeError(f"'{text}' is not a size with a unit, such as 500M or 2G")
    return int(float(match[1]) * 1024 ** "BKMGT".index((match[2] or "B").upper()))
