"""The questions that binwa answers about a spec.

In each, `system` is one model or several, which are intersected with one another and with the
spec's own. `timeout` is in seconds and `max_memory` in bytes; at either limit, and at Ctrl-C, the
answer holds what is known so far. `progress(stage, configurations)` is called now and then.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

from binwa import _evaluation
from binwa._analysis import questions
from binwa._analysis.inquiry import Inquiry
from binwa._model.answers import Answer, Verdict, Width
from binwa._model.automata import System
from binwa._model.budget import Budget, Progress
from binwa._model.errors import InputError
from binwa._model.spec import Spec
from binwa._model.values import Threshold
from binwa._model.words import Word

if TYPE_CHECKING:
    from binwa._analysis.classes import Info

Systems: TypeAlias = System | Iterable[System] | None


def minimum(
    spec: Spec,
    system: Systems = None,
    *,
    timeout: float | None = None,
    max_memory: int | None = None,
    progress: Progress | None = None,
) -> Answer:
    """The least value of a word that the spec and the system accept, with a witness.

    >>> import binwa
    >>> spec = binwa.parse("alphabet: a b \\n parent limavg \\n initial: p \\n"
    ...                    "p -> q : a / 1 \\n q -> p : b / 2 \\n q -> q : a / 5")
    >>> answer = binwa.minimum(spec)
    >>> answer.value, str(answer.witness)
    (Fraction(3, 2), '(a b)')
    """
    return questions.optimum(_inquiry(spec, system, Budget(timeout, max_memory, progress)), "min")


def maximum(
    spec: Spec,
    system: Systems = None,
    *,
    timeout: float | None = None,
    max_memory: int | None = None,
    progress: Progress | None = None,
) -> Answer:
    """The greatest value of a word that the spec and the system accept, with a witness."""
    return questions.optimum(_inquiry(spec, system, Budget(timeout, max_memory, progress)), "max")


def check(
    spec: Spec,
    system: Systems = None,
    *,
    exists: str | None = None,
    forall: str | None = None,
    ignore_quiet: bool = False,
    accepted_only: bool = False,
    timeout: float | None = None,
    max_memory: int | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """Whether some word (`exists`) or every word (`forall`) meets a threshold such as `"<= 3"`.

    `forall` fails on a word that the spec rejects. `ignore_quiet` excuses those that only emit
    finitely many values, and `accepted_only` excuses all.
    """
    text = forall if exists is None else exists
    if not isinstance(text, str) or (exists is not None and forall is not None):
        raise InputError("give one threshold, either as exists or as forall, such as '<= 3'")
    threshold = Threshold.parse(text)
    inquiry = _inquiry(spec, system, Budget(timeout, max_memory, progress))
    return questions.check(inquiry, threshold, exists is None, ignore_quiet, accepted_only)


def evaluate(
    spec: Spec, word: str | Word, *, timeout: float | None = None, max_memory: int | None = None
) -> Answer:
    """The value of one infinite word, such as `"r g (r idle^3 g)"`. The system plays no part."""
    from binwa._formats.words import parse_word

    word = word if isinstance(word, Word) else parse_word(word)
    return _evaluation.evaluate(_checked(spec), word, Budget(timeout, max_memory))


def width(
    spec: Spec,
    system: Systems = None,
    *,
    timeout: float | None = None,
    max_memory: int | None = None,
    progress: Progress | None = None,
) -> Width:
    """The most children that are active at one position of an accepting run, with a witness."""
    return questions.width(_inquiry(spec, system, Budget(timeout, max_memory, progress)))


def flatten(spec: Spec, *, timeout: float | None = None, max_memory: int | None = None) -> Spec:
    """A spec without children that has the same value on every word.

    The children must return finitely many values, as `min`, `max`, bounded sums and folds do. At a
    limit this raises `LimitError`.
    """
    from binwa._analysis.flattening import flattened

    return flattened(_checked(spec), Budget(timeout, max_memory))


def info(spec: Spec, system: Systems = None, *, timeout: float | None = None) -> "Info":
    """The class that a spec is in, and what is decidable for it at what cost."""
    from binwa._analysis.classes import classify

    budget = Budget(timeout)
    with budget.open_search():
        inquiry = _inquiry(spec, system, budget)
        return classify(spec, inquiry.has_bounded_values(), questions.width(inquiry).width)


def dumps(model: Spec | System, format: str = "nwa") -> str:
    """The text of a spec or a system in the format `nwa`, `quak` or `hoa`.

    HOA has no weights, so for a spec it holds the accepted language. If a format cannot express
    the model, an `InputError` says what does not fit.
    """
    from binwa import _formats

    if format == "hoa" and isinstance(model, Spec):
        from binwa._analysis.flattening import language
        from binwa._formats.hoa import write_hoa

        return write_hoa(language(model, Budget()), model._alphabet)
    return _formats.dumps(model, format)


def _inquiry(spec: Spec, system: Systems, budget: Budget) -> Inquiry:
    _checked(spec)
    is_several = isinstance(system, Iterable) and not isinstance(system, str)
    systems = [] if system is None else list(system) if is_several else [system]  # type: ignore[arg-type]
    if not all(isinstance(each, System) for each in systems):
        raise InputError(
            "a system must be a System", hint="binwa.load_system reads one from a file"
        )
    return Inquiry(spec, systems, budget)  # type: ignore[arg-type]


def _checked(spec: Spec) -> Spec:
    if not isinstance(spec, Spec):
        raise InputError("the spec must be a Spec", hint="binwa.load reads one from a file")
    return spec
