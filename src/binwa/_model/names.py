"""How names of letters, states and children are written.

`unquote(quote(name))` is the name, whatever text it is. Readers compose accents and split at line
breaks, so a character that would not survive that is written as `\\u{HEX}`.
"""

import re
import unicodedata

_PLAIN = re.compile(r"[\w.+-]+")
_ESCAPE = re.compile(r'\\(["\\])|\\u\{(10[0-9a-fA-F]{4}|[0-9a-fA-F]{1,5})\}')
_JOINERS = "\u200c\u200d"


def is_bare(text: str) -> bool:
    """Whether the text is a name without quotes: letters of any script, digits and `_ . + -`."""
    if _PLAIN.fullmatch(text):
        return True
    marks = _PLAIN.sub("", text)
    return bool(marks) and all(c in _JOINERS or unicodedata.category(c)[0] == "M" for c in marks)


def quote(name: object) -> str:
    """The name as it stands in a spec or a word: bare where that is legal, else in quotes."""
    text = str(name)
    composed = unicodedata.is_normalized("NFC", text)
    if composed and is_bare(text):
        return text
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    if not (composed and text.isprintable()):
        text = "".join(
            c if c.isprintable() and (composed or c.isascii()) else f"\\u{{{ord(c):x}}}"
            for c in text
        )
    return f'"{text}"'


def unquote(text: str) -> str:
    """The name that a bare or quoted text stands for. A backslash that starts no escape is kept."""
    if not text.startswith('"'):
        return text
    return _ESCAPE.sub(lambda escape: escape[1] or chr(int(escape[2], 16)), text[1:-1])
