"""Hands a text to the reader of its format, which is imported only then.

A spec where a system is wanted, or the reverse, is refused as that, before any other fault.
"""

import os
import warnings
from collections.abc import Iterable, Mapping

from binwa._formats.detection import detect
from binwa._formats.files import FilePath, display_name, read_whole
from binwa._formats.source import Source
from binwa._model.alphabet import Alphabet
from binwa._model.automata import System
from binwa._model.errors import InputError, SpecWarning
from binwa._model.functions import ChildFunction
from binwa._model.spec import Spec

_SYSTEMS = {
    "nwa": "a system",
    "aut": "a system in Aldebaran format",
    "hoa": "a system in HOA format",
    "prism": "a PRISM model",
}


class Document:
    """A text whose format is known."""

    def __init__(self, content: str | bytes, file: str | None = None) -> None:
        if not isinstance(content, str | bytes):
            kind = type(content).__name__
            raise InputError(f"a text is needed, not {kind}", hint="load reads from a path")
        self.source = Source(content, file)
        self.source.tidy()
        self.format, self._start = detect(self.source)
        self.holds_spec = self.format == "quak"
        if self.format == "nwa":
            from binwa._formats.nwa import NwaFile

            self._nwa = NwaFile(self.source)
            self.holds_spec = self._nwa.holds_spec

    @classmethod
    def open(cls, path: FilePath) -> "Document":
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a path is needed, not {type(path).__name__}")
        if "\n" in os.fspath(path) and not os.path.exists(path):
            raise InputError("a path is needed, not a text", hint="parse reads the text itself")
        return cls(read_whole(path), display_name(path))

    def spec(self, parent: str | None, child: ChildFunction | None, only: str | None) -> Spec:
        if not self.holds_spec:
            raise self.source.error(
                f"this is {_SYSTEMS[self.format]}, but a spec is needed here",
                hint="a spec has a parent; give a system with --system, or to load_system",
            )
        if self.format == "nwa":
            spec = self._nwa.spec()
        else:
            from binwa._formats.quak import read_quak

            spec = read_quak(self.source, parent, child)
        self._warn()
        if (parent, child, only) == (None, None, None):
            return spec
        return spec.override(parent=parent, child=child, only=only)

    def system(
        self, alphabet: Iterable[str] | None, constants: Mapping[str, object] | None, observe: str
    ) -> System:
        letters = None if alphabet is None else Alphabet.of(alphabet, {})
        system = self._read_system(letters, constants, observe)
        self._warn()
        return system

    def _warn(self) -> None:
        for slip in self.source.slips:
            warnings.warn(slip, SpecWarning, stacklevel=4)

    def _read_system(
        self, letters: Alphabet | None, constants: Mapping[str, object] | None, observe: str
    ) -> System:
        source = self.source
        if self.format == "nwa" and (system := self._nwa.system(letters)) is not None:
            return system
        if self.format == "aut":
            from binwa._formats.aut import read_aut

            return read_aut(source, self._start)
        if self.format == "hoa":
            from binwa._formats.hoa import parse_hoa

            return parse_hoa(source.data.decode(), source.file)
        if self.format == "prism":
            from binwa._formats.prism import read_prism

            text = source.data.decode()
            return read_prism(text, source.file, constants=constants, observe=observe)
        raise source.error(
            "this is a spec, but a system is needed here",
            hint="a system has no weights, and in a .nwa file it starts with the line: system",
        )
