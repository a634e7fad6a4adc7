"""Runs the examples of a page in order, in a copy of the examples/ folder."""

import io
import os
import re
import shutil
import subprocess
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import binwa
from tests.docs.pages import ROOT, Example, examples_of, matches

_TRACEBACK = "Traceback (most recent call last):\n"
_SECONDS = 120


@dataclass(frozen=True)
class Result:
    example: Example
    got: str
    state: str
    """`passed`, `failed` or `skipped`."""


def run_page(text: str, folder: Path) -> Iterator[Result]:
    """Skip an example that fails for want of an outside program, and those that build on it."""
    session = _Session(folder)
    absent = _absent()
    lost: set[str] = set()
    for example in examples_of(text):
        got = session.run(example)
        expected = example.expected.replace("<BLANKLINE>", "")
        if matches(re.sub(r"(?m)^( +.*\n)+", "", expected) if _raises(example) else expected, got):
            yield Result(example, got, "passed")
        elif absent & set(re.findall(r"\w+", got)) or lost & _names(example.source):
            lost |= _products(example.source)
            yield Result(example, got, "skipped")
        else:
            yield Result(example, got, "failed")


def _raises(example: Example) -> bool:
    """Whether a traceback is expected. Indented lines then do not count, on either side."""
    return example.kind == "pycon" and example.expected.startswith(_TRACEBACK)


def _absent() -> set[str]:
    """The words by which an error names each outside program or extra that is not installed."""
    programs = {"dot": "dot", "Graphviz": "dot", "ltl2tgba": "", "autfilt": "", "jq": ""}
    absent = {word for word, program in programs.items() if not shutil.which(program or word)}
    return absent | {name for name in ("stormpy", "pandas") if find_spec(name) is None}


def _names(source: str) -> set[str]:
    return {*re.findall(r"[\w.-]+", source), *re.findall(r"\w+", source)}


def _products(source: str) -> set[str]:
    """The files that a command writes, or the variables that a statement sets."""
    return {*re.findall(r"(?:> *|-o +)([\w.-]+)", source), *re.findall(r"(?m)^(\w+) = ", source)}


class _Session:
    """What the examples of one page share: a folder, Python's variables and the last status."""

    def __init__(self, folder: Path) -> None:
        if (ROOT / "examples").is_dir():
            shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
        # These let a page name files as seen from the top of the repository, too.
        (folder / "examples").symlink_to(".")
        (folder / ".venv").symlink_to(sys.prefix)
        self.folder = folder
        self.variables: dict[str, object] = {"__name__": "__main__"}
        self.status = 0

    def run(self, example: Example) -> str:
        """The output that is to be compared."""
        if example.kind == "file":
            (self.folder / example.title).write_text(example.source, encoding="utf-8")
            return ""
        if example.kind == "nwa":
            return _parse(example.source)
        if example.kind in ("pycon", "python"):
            return self._python(example)
        output = self._shell(example.source)
        if example.kind == "sh":
            return f"{output}exit status {self.status}\n" if self.status not in (0, 1, 3) else ""
        return output

    def _shell(self, command: str) -> str:
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        done = subprocess.run(
            ["bash", "-c", f"(exit {self.status}); {command}"],
            cwd=self.folder,
            env={**os.environ, "PATH": path, "PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=_SECONDS,
        )
        self.status = done.returncode
        return done.stdout

    def _python(self, example: Example) -> str:
        mode = "single" if example.kind == "pycon" else "exec"
        output = io.StringIO()
        sys.path.insert(0, str(self.folder))
        try:
            with chdir(self.folder), redirect_stdout(output), warnings.catch_warnings():
                warnings.simplefilter("ignore", binwa.SpecWarning)
                exec(compile(example.source, "<example>", mode), self.variables)
        except Exception as error:
            message = "".join(traceback.format_exception_only(error))
            return _TRACEBACK + re.sub(r"(?m)^( +.*\n)+", "", message)
        finally:
            sys.path.remove(str(self.folder))
        return output.getvalue() if mode == "single" else ""


def _parse(text: str) -> str:
    is_system = re.search(r"(?m)^\s*system\s*(#.*)?$", text) and not re.search(
        r"(?m)^parent ", text
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", binwa.SpecWarning)
            (binwa.parse_system if is_system else binwa.parse)(text)
    except binwa.InputError as error:
        return str(error)
    return ""
