"""How a reference says that it does not know."""


class Unknown(Exception):
    """A reference cannot prove an answer, and does not guess one."""


def known(reference, words):
    """Pairs of a word and what a reference says of it, for those that it can decide."""
    for word in words:
        try:
            yield word, reference(word)
        except Unknown:
            continue
