"""Reads a file that may hold a spec or a system, for the commands that take both."""

from collections.abc import Mapping

from binwa._formats.files import FilePath
from binwa._formats.reading import Document
from binwa._model.automata import System
from binwa._model.spec import Spec


def load_either(
    path: FilePath, overrides: Mapping[str, str], constants: Mapping[str, object], observe: str
) -> Spec | System:
    """As `load` if the file holds a spec or there are overrides, and else as `load_system`."""
    document = Document.open(path)
    if overrides or document.holds_spec:
        return document.spec(*map(overrides.get, ("parent", "child", "only")))
    return document.system(None, constants, observe)
