"""The `binwa` command: argument handling only. Whatever it does, the Python API does.

`commands` lists the commands, each of which lives in a small module of its own. `main` runs the
chosen one, and turns whatever goes wrong into a message and an exit status.
"""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence

from binwa._cli import console
from binwa._cli.commands import dispatch
from binwa._model.budget import STOPS, why_stopped
from binwa._model.errors import InputError, InternalError, SpecWarning

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command line, and return its exit status."""
    if arguments is None:
        # The process is ours. Searching the modules for garbage, as they load and again at the
        # exit, would take a good part of a small run.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    console.prepare()
    with warnings.catch_warnings():
        warnings.simplefilter("always", SpecWarning)
        warnings.showwarning = lambda message, *_, **__: console.warn(str(message))
        try:
            return _run(arguments)
        except BrokenPipeError:
            console.abandon_output()
            return console.CLOSED_PIPE
        except OSError:  # Not even the message about a failure could be written.
            console.abandon_output()
            return console.BAD_INPUT
        except KeyboardInterrupt:
            return console.UNDECIDED


def _run(arguments: list[str]) -> int:
    try:
        status = dispatch(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except (Exception, KeyboardInterrupt) as error:
        if os.environ.get("BINWA_TRACEBACK"):
            raise
        return _fail(error, as_json="--json" in _before_separator(arguments))
    return status


def _before_separator(arguments: list[str]) -> list[str]:
    return arguments[: arguments.index("--")] if "--" in arguments else arguments


def _fail(error: BaseException, as_json: bool) -> int:
    """Say what went wrong, also in JSON if that is what the caller reads."""
    if isinstance(error, OSError):
        file = None if error.filename is None else str(error.filename)
        error = InputError(error.strerror or str(error), file=file)
    if isinstance(error, InputError):
        kind, status, message = "input", console.BAD_INPUT, str(error)
    elif isinstance(error, STOPS):
        kind, status, message = "limit", console.UNDECIDED, why_stopped(error)
    else:
        kind, status, message = "internal", console.FAULT, _fault_report(error)
    console.complain(message)
    if as_json:
        from binwa._formats.answers import error_json

        console.write(error_json(kind, error if isinstance(error, InputError) else message))
    sys.stdout.flush()
    return status


def _fault_report(error: BaseException) -> str:
    from binwa import __version__

    what = str(error) if isinstance(error, InternalError) else f"{type(error).__name__}: {error}"
    return (
        f"{what}\n"
        f"  This is a fault in binwa {__version__}, not in your input. Please report it, with the\n"
        "  command and its files. BINWA_TRACEBACK=1 shows where it arose."
    )
