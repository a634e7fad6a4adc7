"""The table of commands, and the choice of one.

A command's module has two functions: `configure(parser)` declares its arguments, and `run(args)`
does the work and returns the exit status. Only the chosen command's module is imported.
"""

from importlib import import_module
from types import ModuleType

from binwa._cli import console
from binwa._cli.parsing import Parser
from binwa._model.errors import InputError, suggestion

# Under each heading: the command, its module, what it does, and the arguments of an example.
GROUPS = {
    "Ask about all behaviours": [
        ("min", "optimum", "the least value, with a witness", "spec.nwa --system model.aut"),
        ("max", "optimum", "the greatest value, with a witness", "spec.nwa --explain"),
        ("check", "check", "whether some or every word meets a bound", "spec.nwa --forall '<= 3'"),
        ("width", "width", "the most children active at once", "spec.nwa --system model.aut"),
    ],
    "Ask about one behaviour": [
        ("eval", "evaluate", "the value of one infinite word", "spec.nwa 'g (r idle^3 g)'"),
        ("explain", "explain", "a picture of the run on one word", "spec.nwa '(r g)' -o run.svg"),
        ("monitor", "monitor", "the values on a finite log", "spec.nwa log.csv --event action"),
        ("verify", "verify", "replay the witness of a saved answer", "spec.nwa answer.json"),
    ],
    "Work with specs": [
        ("new", "new", "a commented spec to start from", "average-response-time -o spec.nwa"),
        ("info", "info", "a spec's class, and what is decidable for it", "spec.nwa"),
        ("draw", "draw", "a picture of a spec or a system", "spec.nwa -o spec.svg"),
        ("convert", "convert", "a spec or a system in another format", "spec.nwa --to hoa"),
        ("flatten", "flatten", "the equivalent plain weighted automaton", "spec.nwa -o flat.nwa"),
        ("random", "random", "a seeded random spec", "--seed 7 --parent limavg"),
    ],
    "Set up": [
        ("completion", "completion", "a script that completes commands in a shell", "bash"),
    ],
}
COMMANDS = {name: rest for group in GROUPS.values() for name, *rest in group}


def dispatch(arguments: list[str]) -> int:
    """Run the command that the first argument names."""
    if not arguments:
        raise InputError("a command is needed", hint="'binwa --help' lists them")
    name, *rest = arguments
    if name == "help" and rest:
        name, rest = rest[0], ["--help"]
    if name in ("--help", "-h", "help", "--version"):
        from binwa._cli import about

        console.write(about.version() if name == "--version" else about.overview())
        return console.ANSWERED
    if name not in COMMANDS:
        problem = "the command comes before" if name.startswith("-") else "there is no command"
        raise InputError(
            f"{problem} '{name}'",
            hint=suggestion(name, COMMANDS) or "'binwa --help' lists the commands",
        )
    try:
        args = parser_of(name).parse_args(rest)
    except SystemExit:  # The parser has printed its help.
        return console.ANSWERED
    args.command = name
    status: int = _module_of(name).run(args)
    return status


def parser_of(name: str) -> Parser:
    _, summary, example = COMMANDS[name]
    parser = Parser(name, summary, example)
    _module_of(name).configure(parser)
    return parser


def _module_of(name: str) -> ModuleType:
    return import_module(f"binwa._cli.{COMMANDS[name][0]}")
