"""docs/api.md names everything public, and the arguments that it lists exist."""

import inspect
import re
from functools import reduce

import pytest

import binwa
from tests.docs.pages import ROOT

PAGE = re.sub(r"(?s)```.*?```", "", (ROOT / "docs" / "api.md").read_text(encoding="utf-8"))
CODE = re.findall(r"`([^`\n]+)`", PAGE)
MENTIONED = {word for span in CODE for word in re.findall(r"\w+", span)}
SIGNATURES = [
    call.groups()
    for span in CODE
    if (call := re.fullmatch(r"([\w.]+)\((.*)\)", span)) and call[1].split(".")[0] in binwa.__all__
]


def public(names):
    return [name for name in names if not name.startswith("_") and name != "self"]


@pytest.mark.parametrize("name", binwa.__all__)
def test_a_name_and_its_members_are_on_the_page(name):
    thing, members = getattr(binwa, name), []
    for base in getattr(thing, "__mro__", ()):
        if base.__module__.startswith("binwa"):
            members += public([*vars(base), *inspect.get_annotations(base)])
    assert {name, *members} - MENTIONED == set()


@pytest.mark.parametrize(("name", "arguments"), SIGNATURES, ids=[name for name, _ in SIGNATURES])
def test_a_signature_lists_the_real_arguments(name, arguments):
    listed = re.findall(r"\w+", re.sub(r'="\w*"', "", arguments))
    real = inspect.signature(reduce(getattr, name.split("."), binwa)).parameters
    assert listed == public(real)
