"""Panels as a Mermaid flowchart, which GitHub and GitLab draw inside Markdown.

It sets no colours, so that the host's theme, light or dark, applies.
"""

import re
from collections.abc import Iterable, Iterator

from binwa._render.diagram import Panel

# A label may hold HTML, Markdown, mathematics and icons. An entity code is none of these.
_SPECIAL = re.compile(r"[!-'*:-@\[-`{-~]")


def to_mermaid(panels: list[Panel]) -> str:
    parts = [line for item in enumerate(panels) for line in _subgraph(*item)]
    order = [f"  part{i} ~~~ part{i + 1}" for i in range(len(panels) - 1)]
    return "\n".join(["flowchart TB", *parts, *order, ""])


def _subgraph(number: int, panel: Panel) -> Iterator[str]:
    yield f"  subgraph part{number} [{_label([panel.title])}]"
    yield "    direction LR"
    for i, node in enumerate(panel.nodes):
        shape = "((({})))" if node.accepting else "([{}])"
        yield f"    n{number}_{i}{shape.format(_label(node.lines))}"
        if node.initial:
            yield f'    start{number}_{i}((" ")) --> n{number}_{i}'
    for arrow in panel.arrows:
        yield f"    n{number}_{arrow.source} -->|{_label(arrow.lines)}| n{number}_{arrow.target}"
    yield "  end"


def _label(lines: Iterable[str]) -> str:
    coded = (_SPECIAL.sub(lambda found: f"#{ord(found[0])};", line) for line in lines)
    return f'"{"<br>".join(coded) or " "}"'
