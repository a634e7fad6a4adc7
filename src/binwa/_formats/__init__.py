"""Specs and systems from text and to text. A file's format is recognised by its content."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TypeVar

from binwa._formats.files import FilePath, display_name, read_whole
from binwa._formats.reading import Document
from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.errors import InputError, SpecWarning
from binwa._model.functions import ChildFunction, one_of
from binwa._model.spec import Spec

__all__ = ["dumps", "load", "load_either", "load_system", "parse", "parse_system"]

_Model = TypeVar("_Model", Spec, System)


def load(
    path: FilePath,
    *,
    parent: str | None = None,
    child: ChildFunction | None = None,
    only: str | None = None,
) -> Spec:
    """Read a spec from a .nwa or QuAK file, or from standard input if the path is `-`.

    `parent` and `child` set or override the value functions, which QuAK's files do not name. With
    `only`, just that child's values count. Slips in the file go out as `SpecWarning`.
    """
    document = _open(path)
    return _warned(document, document.spec(parent, child, only))


def parse(
    text: str,
    *,
    parent: str | None = None,
    child: ChildFunction | None = None,
    only: str | None = None,
) -> Spec:
    """As `load`, from the text itself.

    >>> parse('''
    ...     parent limavg
    ...       initial: q
    ...       q -> q : work / 3
    ...       q -> q : rest / 0
    ... ''').alphabet
    ('work', 'rest')
    """
    document = Document(text)
    return _warned(document, document.spec(parent, child, only))


def load_system(
    path: FilePath,
    *,
    alphabet: Iterable[str] | None = None,
    constants: Mapping[str, object] | None = None,
    observe: str = "actions",
) -> System:
    """Read a system from a .nwa, Aldebaran, HOA or PRISM file, or from standard input for `-`.

    A spec's file gives its `system` section. If a .nwa system declares no letters, then `*` and `!`
    range over `alphabet`, for which you pass `spec.alphabet`. A PRISM model takes values for its
    undefined `constants`, and `observe` says what its steps show: `actions`, `labels` or `both`.
    """
    document = _open(path)
    return _warned(document, document.system(_letters(alphabet), constants, observe))


def parse_system(
    text: str,
    *,
    alphabet: Iterable[str] | None = None,
    constants: Mapping[str, object] | None = None,
    observe: str = "actions",
) -> System:
    """As `load_system`, from the text itself."""
    document = Document(text)
    return _warned(document, document.system(_letters(alphabet), constants, observe))


def load_either(
    path: FilePath,
    *,
    parent: str | None = None,
    child: ChildFunction | None = None,
    only: str | None = None,
) -> Spec | System:
    """The spec in a file, or its system if it holds no spec and no value function is given."""
    document = _open(path)
    if document.holds_spec or (parent, child, only) != (None, None, None):
        return _warned(document, document.spec(parent, child, only))
    return _warned(document, document.system())


def dumps(model: Spec | System, format: str = "nwa") -> str:
    """The text of a spec or a system in the format `nwa`, `quak` or `hoa`.

    If the format cannot express it, an `InputError` says what does not fit.
    """
    one_of("the format", format, ("nwa", "quak", "hoa"))
    if not isinstance(model, Spec | System):
        raise InputError(f"only a Spec or a System can be written, not {type(model).__name__}")
    if format == "hoa":
        from binwa._formats.hoa import write_hoa

        if isinstance(model, Spec):
            raise InputError("HOA holds systems, and has no place for the weights of a spec")
        return write_hoa(model)
    if format == "quak":
        from binwa._formats.quak_writer import write_quak

        return write_quak(model)
    from binwa._formats.nwa_writer import write_nwa

    return write_nwa(model)


def _open(path: FilePath) -> Document:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a path is needed, not {type(path).__name__}")
    if "\n" in os.fspath(path) and not os.path.exists(path):
        raise InputError("a path is needed, not a text", hint="parse reads the text itself")
    return Document(read_whole(path), display_name(path))


def _letters(alphabet: Iterable[str] | None) -> Alphabet | None:
    return None if alphabet is None else Alphabet.of(alphabet, {})


def _warned(document: Document, model: _Model) -> _Model:
    for slip in document.source.slips:
        warnings.warn(slip, SpecWarning, stacklevel=3)
    return model
