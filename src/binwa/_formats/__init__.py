"""Specs and systems from text and to text. A file's format is recognised by its content.

Each format has a module of its own, which is imported when a file needs it.
"""

import warnings
from collections.abc import Iterable

from binwa._formats.detection import detect
from binwa._formats.files import FilePath, display_name, read_whole
from binwa._formats.source import Source
from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.errors import InputError, SpecWarning
from binwa._model.functions import ChildFunction, child_function, one_of, parent_function
from binwa._model.spec import Spec

__all__ = ["dumps", "load", "load_system", "parse", "parse_system"]

_SYSTEM_FORMATS = {
    "nwa": "a system",
    "aut": "a system in Aldebaran format",
    "hoa": "a system in HOA format",
    "prism": "a PRISM model",
}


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
    return _spec(Source(read_whole(path), display_name(path)), parent, child, only)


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
    return _spec(Source(text), parent, child, only)


def load_system(path: FilePath, *, alphabet: Iterable[str] | None = None) -> System:
    """Read a system from a .nwa, Aldebaran, HOA or PRISM file, or from standard input for `-`.

    A spec's file gives its `system` section. If a .nwa system declares no letters, then `*` and `!`
    range over `alphabet`, for which you pass `spec.alphabet`.
    """
    return _system(Source(read_whole(path), display_name(path)), alphabet)


def parse_system(text: str, *, alphabet: Iterable[str] | None = None) -> System:
    """As `load_system`, from the text itself."""
    return _system(Source(text), alphabet)


def dumps(model: Spec | System, format: str = "nwa") -> str:
    """The text of a spec or a system in the format `nwa`, `quak` or `hoa`.

    If the format cannot express it, an `InputError` says what does not fit.
    """
    one_of("the format", format, ("nwa", "quak", "hoa"))
    if not isinstance(model, Spec | System):
        raise InputError(f"only a Spec or a System can be written, not {type(model).__name__}")
    if format == "nwa":
        from binwa._formats.nwa_writer import write_nwa

        return write_nwa(model)
    raise InputError(f"{format} cannot be written yet")


def _spec(
    source: Source, parent: str | None, child: ChildFunction | None, only: str | None
) -> Spec:
    parent = None if parent is None else parent_function(parent)
    child = None if child is None else child_function(child)
    source.tidy()
    format, _ = detect(source)
    spec: Spec | System | None = None
    if format == "quak":
        from binwa._formats.quak import read_quak

        spec = read_quak(source, parent, child)
    elif format == "nwa":
        from binwa._formats.nwa import read_nwa

        spec = read_nwa(source)
    if not isinstance(spec, Spec):
        raise source.error(
            f"this is {_SYSTEM_FORMATS[format]}, but a spec is needed here",
            hint="a spec has a parent; give a system with --system, or read it with load_system",
        )
    _warn(source)
    if (parent, child, only) == (None, None, None):
        return spec
    return spec.override(parent=parent, child=child, only=only)


def _system(source: Source, letters: Iterable[str] | None) -> System:
    source.tidy()
    format, start = detect(source)
    system: Spec | System | None = None
    if format == "aut":
        from binwa._formats.aut import read_aut

        system = read_aut(source, start)
    elif format == "nwa":
        from binwa._formats.nwa import read_nwa

        system = read_nwa(source, None if letters is None else Alphabet.of(letters, {}))
    if isinstance(system, Spec):
        system = system.system
    if system is None:
        raise source.error(
            "this is a spec, but a system is needed here",
            hint="a system has no weights, and in a .nwa file it starts with the line: system",
        )
    _warn(source)
    return system


def _warn(source: Source) -> None:
    for slip in source.slips:
        warnings.warn(slip, SpecWarning, stacklevel=4)
