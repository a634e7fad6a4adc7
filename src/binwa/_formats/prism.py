"""PRISM models as systems: whatever has a positive probability or rate can happen.

Storm builds the state space, in a process of its own: it writes its log to standard output, does
not notice Ctrl-C, and dies of a division by zero. For a Markov chain it would merge a state's
commands into one choice and forget which action leads where, so a chain is handed over as a
decision process, which has the same possibilities.
"""

import os
import pickle
import re
import signal
import subprocess
import sys
import warnings
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from binwa._model.automata import System
from binwa._model.errors import BinwaError, InputError, LimitError, SpecWarning
from binwa._model.functions import one_of

OBSERVABLE = ("actions", "labels", "both")
INSTALL = "install it with: pip install 'stormpy>=2'"

_COMMENT_OR_NAME = re.compile(r'//.*|"[^"\n]*"')
_CHAIN = re.compile(r"\b(dtmc|ctmc|probabilistic|stochastic)\b")
_TYPE = re.compile(r"\b(mdp|nondeterministic|ma|pomdp|smg|pta|popta)\b")


def read_prism(
    text: str,
    file: str | None = None,
    *,
    constants: Mapping[str, object] | None = None,
    observe: str = "actions",
) -> System:
    """The model as a system.

    A step's label is its action, or the set of state labels that hold where it starts, such as
    `{busy,full}`, or with `observe="both"` that set with the action in it.
    """
    one_of("observe", observe, OBSERVABLE)
    if find_spec("stormpy") is None:
        raise InputError("reading a PRISM model needs stormpy", file=file, hint=INSTALL)
    values = {name: str(value).lower() for name, value in (constants or {}).items()}
    try:
        system, slips = _ask_storm(_as_decision_process(text), values, observe)
    except InputError as error:
        lines = text.split("\n")
        error.file = file
        error.text = lines[error.line - 1] if error.line and error.line <= len(lines) else None
        raise
    for slip in slips:
        warnings.warn(f"{file}: {slip}" if file else slip, SpecWarning, stacklevel=2)
    return system


def _as_decision_process(text: str) -> str:
    """The text with `mdp` for a chain's type, or for none, and with its lines where they were."""
    code = _COMMENT_OR_NAME.sub(lambda match: " " * len(match[0]), text)
    if chain := _CHAIN.search(code):
        return f"{text[: chain.start()]}mdp{text[chain.end() :]}"
    kind = _TYPE.search(code)
    if kind and kind[1].endswith("pta"):
        raise InputError("timed automata are not supported", hint="count time with integers")
    return text if kind else f"mdp {text}"


def _ask_storm(text: str, constants: dict[str, str], observe: str) -> tuple[System, list[str]]:
    with TemporaryDirectory() as folder:
        model, answer = Path(folder, "model"), Path(folder, "answer")
        model.write_text(text, encoding="utf-8")
        run = subprocess.run(
            [sys.executable, "-P", "-m", "binwa._formats.prism_storm"],
            input=pickle.dumps((model, constants, observe, answer)),
            capture_output=True,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        )
        if run.returncode:
            raise _crash(run.returncode, run.stderr.decode(errors="replace"))
        result: tuple[System, list[str]] | BinwaError = pickle.loads(answer.read_bytes())
    if isinstance(result, BinwaError):
        raise result
    return result


def _crash(status: int, log: str) -> BinwaError:
    if status == -signal.SIGFPE:
        return InputError("the model divides by zero")
    if status == -9 or "bad_alloc" in log or "MemoryError" in log:
        return LimitError("Storm ran out of memory on this PRISM model")
    last = log.strip().rpartition("\n")[2][:200] or f"status {status}"
    return InputError(f"Storm failed on this model: {last}")
