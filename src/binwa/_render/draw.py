"""Pictures of specs and systems."""

from binwa._model.automata import System
from binwa._model.errors import BinwaError, InputError
from binwa._model.functions import one_of
from binwa._model.spec import Spec
from binwa._render import graphviz, mermaid, rows
from binwa._render.diagram import panels
from binwa._render.picture import Picture

FORMATS = ("dot", "mermaid", "svg")

_MOST_STATES_LAID_OUT = 1000
_MOST_STATES_IN_NOTEBOOK = 100
_MOST_STATES_IN_A_ROW = 30


def draw(subject: Spec | System, format: str = "dot") -> str:
    """A picture of a spec's parent and children, or of a system, with parallel edges merged.

    The format is `dot`, `mermaid` or `svg`, which needs Graphviz. A notebook shows the result as
    a picture whatever its format.

    >>> system = System(initial="idle", transitions=[("idle", "tick", "idle")])
    >>> draw(system, "mermaid").splitlines()[-2]
    '    n0_0 -->|"tick"| n0_0'
    """
    if not isinstance(subject, Spec | System):
        raise InputError(f"draw takes a Spec or a System, not {type(subject).__name__}")
    if one_of("the format", format, FORMATS) == "svg":
        drawing = graphviz.to_svg(panels(subject, _MOST_STATES_LAID_OUT))
        return Picture.of(drawing, lambda: drawing)
    write = graphviz.to_dot if format == "dot" else mermaid.to_mermaid
    return Picture.of(write(panels(subject)), lambda: notebook_svg(subject))


def notebook_svg(subject: Spec | System) -> str:
    """Graphviz's picture if that can be had, else a plainer one of our own."""
    try:
        return graphviz.to_svg(panels(subject, _MOST_STATES_IN_NOTEBOOK))
    except (BinwaError, OSError):
        return rows.to_svg(panels(subject, _MOST_STATES_IN_A_ROW))
