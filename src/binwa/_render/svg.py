"""The look that all SVG pictures share.

A picture stands on a light card of its own, so it reads the same on any page, light or dark. All
styling is in attributes, since a style sheet in an inline picture would leak into its page.
"""

from unicodedata import combining, east_asian_width

from binwa._render.markup import element, escape

PAPER = "#ffffff"
SHADE = "#f1f4f8"
RULE = "#c9d1d9"
MUTED = "#66707c"
INK = "#1f2328"
ALERT = "#c62828"
COLOURS = ("#0b63c5", "#b85400", "#1a7f37", "#8250df", "#0b7a86")
"""One for each child, in turn. `TINTS` holds the same hues as backgrounds."""
TINTS = ("#e3effd", "#fdeedd", "#e2f5e6", "#f0e9fd", "#dff4f6")

FONT = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"
FONT_SIZE = 13


def ink_of(child: int | None) -> str:
    """The colour of the child with that number, or of what is no child."""
    return INK if child is None else COLOURS[child % len(COLOURS)]


def tint_of(child: int | None) -> str:
    return SHADE if child is None else TINTS[child % len(TINTS)]


def picture(width: float, height: float, title: str, *shapes: str) -> str:
    """A whole SVG document. The title is what a screen reader says."""
    width, height = round(width), round(height)
    card = element(
        "rect", x=0.5, y=0.5, width=width - 1, height=height - 1, rx=8, fill=PAPER, stroke=RULE
    )
    return element(
        "svg",
        "\n".join(["", element("title", escape(title)), card, *shapes, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        role="img",
        font_family=FONT,
        font_size=FONT_SIZE,
    )


def text(
    x: float, y: float, content: str, anchor: str = "middle", fill: str = INK, **more: object
) -> str:
    """A line of text, centred vertically on y. The anchor is `start`, `middle` or `end`."""
    size = more.get("font_size", FONT_SIZE)
    drop = 0.35 * (size if isinstance(size, int | float) else FONT_SIZE)
    return element("text", escape(content), x=x, y=y + drop, text_anchor=anchor, fill=fill, **more)


def line(x1: float, y1: float, x2: float, y2: float, stroke: str = RULE, **more: object) -> str:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **more)


def box(x: float, y: float, width: float, height: float, fill: str, **more: object) -> str:
    return element("rect", x=x, y=y, width=width, height=height, fill=fill, **more)


def path(route: str, stroke: str, **more: object) -> str:
    return element("path", d=route, fill="none", stroke=stroke, **more)


def arrowhead(x: float, y: float, dx: int, dy: int, fill: str) -> str:
    """A head with its tip at (x, y), which points along one axis."""
    back_x, back_y = x - 8 * dx, y - 8 * dy
    corners = [
        (x, y),
        (back_x + 3.5 * dy, back_y + 3.5 * dx),
        (back_x - 3.5 * dy, back_y - 3.5 * dx),
    ]
    return element("polygon", points=" ".join(f"{a:g},{b:g}" for a, b in corners), fill=fill)


def arrow(x1: float, y1: float, x2: float, y2: float, stroke: str, **more: object) -> str:
    """A horizontal or a vertical arrow."""
    dx, dy = (x2 > x1) - (x2 < x1), (y2 > y1) - (y2 < y1)
    shaft = line(x1, y1, x2 - 5 * dx, y2 - 5 * dy, stroke, **more)
    return shaft + arrowhead(x2, y2, dx, dy, stroke)


def text_width(content: str, size: float = FONT_SIZE) -> float:
    """A generous estimate of how wide the text is set, since no font is at hand to measure."""
    return size * sum(map(_ems, content))


def _ems(character: str) -> float:
    if combining(character):
        return 0
    if east_asian_width(character) in "WF" or character in "mwMW@%":
        return 1
    if character in " .,:;'!|ijlftrI()[]/-":
        return 0.36
    return 0.74 if character.isupper() else 0.59
