"""Panels as DOT, and as SVG through Graphviz's `dot`."""

import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator

from binwa._model.errors import InputError, LimitError
from binwa._render import svg
from binwa._render.cards import Card, stack
from binwa._render.diagram import Panel

_SECONDS = 60
# In a label, Graphviz gives a meaning to backslashes and to entities such as &lt;.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
_DRAWING = re.compile(r'(?s)<svg width="([\d.]+)pt" height="([\d.]+)pt".*?>(.*?)</svg>')
_CLUTTER = re.compile(r'(?s)<!--.*?-->\n?|<title>.*?</title>\n?|(?<=<g) id="\w+" class="\w+"')

_HEAD = f"""\
digraph binwa {{
  graph [rankdir=LR, nodesep=0.3, ranksep=0.35, fontname=Arial, fontsize=13, labeljust=l]
  node [shape=box, style="rounded,filled", fillcolor="{svg.PAPER}", fontcolor="{svg.INK}",
        fontname=Arial, fontsize=13, width=0.5, height=0.42, margin="0.16,0.06"]
  edge [fontname=Arial, fontsize=12, arrowsize=0.75]"""


def to_dot(panels: list[Panel]) -> str:
    """One graph with a cluster for each panel. Graphviz stacks these from the bottom up."""
    lines = [_HEAD]
    for number, panel in reversed(list(enumerate(panels))):
        ink, tint = svg.ink_of(panel.colour), svg.tint_of(panel.colour)
        look = f'fontcolor="{ink}", color="{tint}", style="rounded,filled", margin=14'
        lines.append(f"  subgraph cluster_{number} {{")
        lines.append(f"    graph [label={_label([panel.title])}, {look}]")
        lines += [*(f"    {line}" for line in _statements(number, panel)), "  }"]
    return "\n".join([*lines, "}", ""])


def to_svg(panels: list[Panel]) -> str:
    """Each panel is laid out alone: clusters would share their ranks, and stretch each other."""
    graphs = [[_HEAD, "bgcolor=transparent", *_statements(0, panel), "}"] for panel in panels]
    drawings = _DRAWING.findall(_run_dot("\n".join(line for graph in graphs for line in graph)))
    if len(drawings) != len(panels):
        raise InputError("the program 'dot' drew no SVG; is it Graphviz's?")
    return stack(
        [
            Card(panel, float(width), float(height), _CLUTTER.sub("", shapes))
            for panel, (width, height, shapes) in zip(panels, drawings, strict=True)
        ]
    )


def _run_dot(graphs: str) -> str:
    if shutil.which("dot") is None:
        raise InputError(
            "drawing SVG needs Graphviz, whose program 'dot' is not on the PATH",
            hint="get it with 'apt install graphviz', 'brew install graphviz' or from "
            "graphviz.org; the formats dot and mermaid need nothing",
        )
    try:
        done = subprocess.run(
            ["dot", "-Tsvg"], input=graphs.encode(), capture_output=True, timeout=_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise LimitError(f"Graphviz took over {_SECONDS} s; try the format dot") from None
    if done.returncode:
        raise InputError(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()[:300]}")
    return done.stdout.decode(errors="replace")


def _statements(number: int, panel: Panel) -> Iterator[str]:
    """Initial states come first, which makes Graphviz put them on the left."""
    ink = svg.ink_of(panel.colour)
    yield f'node [color="{ink}"]'
    yield f'edge [color="{ink}", fontcolor="{ink}"]'
    for i, node in sorted(enumerate(panel.nodes), key=lambda item: not item[1].initial):
        yield f"n{number}_{i} [label={_label(node.lines)}{', peripheries=2' * node.accepting}]"
        if node.initial:
            yield f'start{number}_{i} [shape=point, width=0.06, fillcolor="{ink}"]'
            yield f"start{number}_{i} -> n{number}_{i}"
    for arrow in panel.arrows:
        own = svg.ink_of(arrow.colour)
        look = "" if arrow.colour is None else f', color="{own}", fontcolor="{own}"'
        ends = f"n{number}_{arrow.source} -> n{number}_{arrow.target}"
        yield f"{ends} [label={_label(arrow.lines)}{look}]"


def _label(lines: Iterable[str]) -> str:
    return '"' + "\\n".join(line.translate(_ESCAPES) for line in lines) + '"'
