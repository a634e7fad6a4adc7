"""How names of letters, states and children are written."""

import re

_BARE = re.compile(r"[\w.+-]+")


def quote(name: object) -> str:
    """The name as it stands in a spec or a word: bare where that is legal, else in quotes."""
    text = str(name)
    if _BARE.fullmatch(text):
        return text
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
