"""Specs for the pictures' tests, and a reader of SVG."""

from pathlib import Path
from xml.etree import ElementTree

import binwa

CASES = Path(__file__).parents[1] / "cases"

# Each means something to HTML, DOT, Mermaid or a terminal.
AWKWARD = ["<b>&amp;", '"]; x', "a\\N\\", "`*x*`#35;", "\x1b[31m", "二字", "%%{x}"]


def case(name):
    return binwa.load(CASES / f"{name}.nwa")


def system(name):
    return binwa.load_system(CASES / f"{name}.nwa")


def spec_named(name):
    """A spec whose letter, child, states and system's states all have this name in them."""
    child = binwa.Child(
        name, "forward", "sum", initial=name, accepting="end", transitions=[(name, name, "end", 1)]
    )
    loop = [(name, name, "other"), ("other", name, name)]
    parent = binwa.Parent("limavg", initial=name, transitions=[(*row, name) for row in loop])
    return binwa.Spec(parent, [child], system=binwa.System(initial=name, transitions=loop))


def texts(svg):
    """The texts of a picture, which must be well formed and hold nothing but shapes and text."""
    elements = list(ElementTree.fromstring(svg).iter())
    tags = {element.tag.partition("}")[2] for element in elements}
    shapes = {"rect", "line", "path", "polygon", "circle", "ellipse"}
    assert tags <= {"svg", "g", "title", "text", *shapes}
    return [element.text for element in elements if element.tag.endswith("}text")]
