"""SVG and HTML elements, in which users' names stay text."""

from binwa._render.style import printable

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;"})


def escape(text: object) -> str:
    """The text as XML or HTML content, or as the value of an attribute."""
    return printable(str(text)).translate(_ENTITIES)


def element(tag: str, *content: str, **attributes: object) -> str:
    """An element around content that is markup already.

    Attributes are escaped, and left out if None. In their names, `_` stands for `-`.
    """
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{''.join(content)}</{tag}>"


def _attribute(value: object) -> str:
    return f"{round(value, 1):.10g}" if isinstance(value, float) else escape(value)
