"""Pictures of runs: of any word, and of an answer's witness."""

from collections.abc import Sequence
from functools import partial

from binwa._evaluation.tracing.builder import build_trace
from binwa._formats.words import parse_word
from binwa._model.answers import Finding
from binwa._model.automata import System
from binwa._model.budget import Budget
from binwa._model.errors import BinwaError, InputError
from binwa._model.functions import one_of
from binwa._model.spec import Spec
from binwa._model.words import Word
from binwa._render.answers import headline
from binwa._render.markup import element, escape
from binwa._render.picture import Picture
from binwa._render.run_svg import to_svg
from binwa._render.run_text import to_text
from binwa._render.timeline import Timeline
from binwa._systems import bind

FORMATS = ("text", "svg")
_NOTEBOOK_SECONDS = 5


def explain(
    spec: Spec,
    word: str | Word,
    system: System | Sequence[System] | None = None,
    *,
    format: str = "text",
    timeout: float | None = None,
    max_memory: int | None = None,
) -> str:
    """A picture of the run that gives a word its value, as `text` or as `svg`.

    It shows the letters, the system's states, each call of a child with its weights and value, and
    the running aggregate. A notebook shows the result as SVG whatever its format.
    """
    one_of("the format", format, FORMATS)
    timeline = timeline_of(spec, word, system, Budget(timeout, max_memory))
    as_svg = partial(to_svg, timeline, timeline.title)
    text = as_svg() if format == "svg" else f"{timeline.title}\n\n{to_text(timeline)}"
    return Picture.of(text, as_svg)


def timeline_of(
    spec: Spec, word: str | Word, system: System | Sequence[System] | None, budget: Budget
) -> Timeline:
    if not isinstance(word, str | Word):
        hint = "pass the answer's witness" if isinstance(word, Finding) else None
        raise InputError(f"a word is a string or a Word, not {word!r:.80}", hint=hint)
    systems = [system] if isinstance(system, System | str) else system or []
    word = parse_word(word) if isinstance(word, str) else word
    bound = bind(spec, systems, budget)
    return Timeline(spec, build_trace(spec, word, budget, bound), bound)


def timeline_of_witness(finding: Finding, budget: Budget) -> Timeline | None:
    """None if there is no witness, or the answer was not found in this process."""
    if finding.witness is None or not finding.witness.loop or finding._spec is None:
        return None
    spec, system = finding._spec, finding._system
    return Timeline(spec, build_trace(spec, finding.witness, budget, system), system)


def notebook_html(finding: Finding) -> str:
    """The answer in words, and the picture of its witness if that is quick to make."""
    words = element("pre", "\n".join(map(escape, str(finding).split("\n"))))
    try:
        timeline = timeline_of_witness(finding, Budget(_NOTEBOOK_SECONDS))
    except BinwaError:
        return words
    if timeline is None:
        return words
    return words + element("div", to_svg(timeline, headline(finding)), style="overflow-x: auto")
