"""What the questions return."""

from dataclasses import dataclass, field
from typing import Literal

from binwa._model.automata import System
from binwa._model.spec import Spec
from binwa._model.values import Value
from binwa._model.words import Word

Cause = Literal["unfinished", "child", "parent", "quiet"]


@dataclass(frozen=True)
class Rejection:
    """A behaviour that has no value, and why.

    The cause is `unfinished` (a child never ends), `child` (a child rejects), `parent` (the parent
    rejects) or `quiet` (only finitely many values are emitted).
    """

    cause: Cause
    witness: Word


@dataclass(frozen=True, kw_only=True, repr=False)
class Finding:
    """What every answer tells."""

    witness: Word | None = None
    method: str = ""
    """How the answer was found, in words."""
    reason: str | None = None
    """Why the question is not decided, if it is not."""
    explored: int = 0
    """How many configurations were built."""
    rejections: tuple[Rejection, ...] | None = None
    """One rejected behaviour of the system per cause. None without a system, or if not decided."""
    deadlock: Word | None = None
    """A finite word after which the system cannot go on."""
    warnings: tuple[str, ...] = ()
    _spec: Spec | None = field(default=None, compare=False)
    _system: System | None = field(default=None, compare=False)

    def to_json(self) -> str:
        """The JSON object that `--json` prints, and that `verify` reads."""
        from binwa._formats.answers import answer_json

        return answer_json(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {str(self).splitlines()[0]}>"

    def __str__(self) -> str:
        from binwa._render.answers import describe

        return "\n".join([describe(self), *(f"warning: {text}" for text in self.warnings)])

    def _repr_html_(self) -> str:
        from binwa._render.explain import notebook_html

        return notebook_html(self)


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer(Finding):
    """A value, or true bounds on it. The status `empty` means that no word is accepted."""

    question: Literal["min", "max", "eval"]
    status: Literal["exact", "bounds", "empty"]
    lower: Value
    upper: Value
    attained: bool | None = None
    """Whether one word has the value. None if that is not known."""

    @property
    def value(self) -> Value | None:
        """The exact value, or None if only bounds are known."""
        return None if self.status == "bounds" else self.lower


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict(Finding):
    """Whether a threshold is met. The witness is an example or a counterexample."""

    quantifier: Literal["exists", "forall"]
    threshold: str
    holds: bool | None
    """None if the question is not decided."""
    value: Value | None = None
    """The value of the witness, if it is one word and that is known."""
    cause: Cause | None = None
    """Why the witness is rejected, if `forall` fails for that reason."""
    ignore_quiet: bool = False
    accepted_only: bool = False
    """Which rejected words `forall` was asked to excuse: the quiet ones, or all."""

    def __bool__(self) -> bool:
        """True only if the check is known to hold."""
        return self.holds is True


@dataclass(frozen=True, kw_only=True, repr=False)
class Width(Finding):
    """The most children active at one position of an accepting run."""

    width: int | Literal["unbounded", "infinite"] | None
    """None if the question is not decided."""
    lower: int = 0
    """A width that some accepting run is known to reach."""
