"""Specs and systems from text and to text. A file's format is recognised by its content."""

from collections.abc import Iterable, Mapping

from binwa._formats.files import FilePath
from binwa._formats.reading import Document
from binwa._model.automata import System
from binwa._model.errors import InputError
from binwa._model.functions import ChildFunction, one_of
from binwa._model.spec import Spec

__all__ = ["dumps", "load", "load_system", "parse", "parse_system"]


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
    return Document.open(path).spec(parent, child, only)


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
    return Document(text).spec(parent, child, only)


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
    return Document.open(path).system(alphabet, constants, observe)


def parse_system(
    text: str,
    *,
    alphabet: Iterable[str] | None = None,
    constants: Mapping[str, object] | None = None,
    observe: str = "actions",
) -> System:
    """As `load_system`, from the text itself."""
    return Document(text).system(alphabet, constants, observe)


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
