"""Panels that have been laid out, stacked as titled cards into one SVG picture."""

from dataclasses import dataclass

from binwa._render import svg
from binwa._render.diagram import Panel
from binwa._render.markup import element

_MARGIN = 12
_PADDING = 16
_TITLE = 36


@dataclass(frozen=True)
class Card:
    """A panel's shapes, which fill a box of this size with its corner at the origin."""

    panel: Panel
    width: float
    height: float
    shapes: str


def stack(cards: list[Card]) -> str:
    widths = (max(card.width, 1.1 * svg.text_width(card.panel.title)) for card in cards)
    width = max(widths) + 2 * _PADDING
    shapes, x, y = [], _MARGIN + _PADDING, float(_MARGIN)
    for card in cards:
        colour, height = card.panel.colour, _TITLE + card.height + _PADDING
        shapes += [
            svg.box(_MARGIN, y, width, height, svg.tint_of(colour), rx=8),
            svg.text(x, y + 20, card.panel.title, "start", svg.ink_of(colour), font_weight="bold"),
            element("g", card.shapes, transform=f"translate({x} {y + _TITLE:g})"),
        ]
        y += height + _MARGIN
    return svg.picture(width + 2 * _MARGIN, y, cards[0].panel.title, *shapes)
