"""Undoes what word processors and web pages do to plain text.

Outside quotes and comments, typographic spaces, dashes, arrows and quotes become the ASCII signs
that they stand for. None of them is legal there, so no correct text changes its meaning. Accents
are composed everywhere, since names that look the same must be the same.
"""

import re
import unicodedata
from functools import cache

_LOOKALIKES = {
    " ": "\v\f\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u202f\u205f\u3000",
    "": "\xad\u200b\u200e\u200f\u2060\ufeff",
    "-": "‐‑‒–—―−﹣－",
    "->": "→⟶➔➜➝➞⭢\uf0e0",
    "+": "＋",
    "*": "∗＊×",
    "/": "∕⁄／",
    ":": "：∶",
    ",": "，、",
    "!": "！",
    "(": "（",
    ")": "）",
}
_ASCII = {odd: plain for plain, odds in _LOOKALIKES.items() for odd in odds}
_OPENING_QUOTES = "“”„«»＂"
_CLOSING_QUOTES = '“”«»＂"'


def plain(text: str) -> str:
    """The text with its accents composed and its typographic signs replaced."""
    if any(odd in text for odd in (*_ASCII, *_OPENING_QUOTES)):
        text = _pattern().sub(_replacement, text)
    return unicodedata.normalize("NFC", text)


@cache
def _pattern() -> re.Pattern[str]:
    return re.compile(
        r'"(?:[^"\\\n]|\\.)*+"?|#.*'
        rf"|[{_OPENING_QUOTES}](?P<name>(?:[^{_CLOSING_QUOTES}\\\n]|\\.)*+)"
        rf"(?P<closed>[{_CLOSING_QUOTES}])?"
        rf"|(?P<odd>[{''.join(_ASCII)}])"
    )


def _replacement(match: re.Match[str]) -> str:
    if match["closed"]:
        return f'"{match["name"]}"'
    return _ASCII[match["odd"]] if match["odd"] else match[0]
