"""The public names and flags. Lines may be added to the list; none may change or go."""

import inspect
from pathlib import Path

import binwa
from binwa._cli.commands import COMMANDS, parser_of

LISTED = Path(__file__).with_name("public_api.txt")


def call(name, function):
    """The call with its public parameters, and a * before those that go by keyword only."""
    parameters = inspect.signature(function).parameters.values()
    public = [p for p in parameters if p.name not in ("self", "cls") and p.name[0] != "_"]
    plain = inspect.Signature([p.replace(annotation=p.empty, default=p.empty) for p in public])
    return f"{name}{plain}"


def describe(name, thing):
    if inspect.ismodule(thing):
        for member in sorted(thing.__all__):
            yield from describe(f"{name}.{member}", getattr(thing, member))
    elif not inspect.isclass(thing):
        yield call(name, thing) if callable(thing) else name
    elif issubclass(thing, BaseException):
        yield f"{name}: {', '.join(base.__name__ for base in thing.__bases__)}"
    else:
        yield call(name, thing)
        fields = [field for base in thing.__mro__ for field in inspect.get_annotations(base)]
        for member in sorted({*dir(thing), *fields}):
            if not member.startswith("_"):
                value = getattr(thing, member, None)
                yield call(f"{name}.{member}", value) if callable(value) else f"{name}.{member}"


def public_api():
    for name in binwa.__all__:
        yield from describe(name, getattr(binwa, name))
    for command in COMMANDS:
        flags = [flag for action in parser_of(command).actions() for flag in action.option_strings]
        yield from (f"binwa {command} {flag}" for flag in sorted(flags) if flag != "-h")


def test_the_public_api_is_the_one_listed():
    assert list(public_api()) == LISTED.read_text(encoding="utf-8").splitlines()
