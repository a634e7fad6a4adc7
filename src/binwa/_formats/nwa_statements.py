"""The statements of a .nwa file, gathered into sections. What they refer to is not yet checked."""

from dataclasses import dataclass, field

from binwa._formats.source import Source
from binwa._formats.tokens import Listed, Tokens
from binwa._kernels.read import NWA, Cutter, Lines
from binwa._model.alphabet import Alphabet
from binwa._model.automata import DIRECTIONS
from binwa._model.errors import InputError, suggestion
from binwa._model.formula_syntax import parse_formula
from binwa._model.formulas import Formula
from binwa._model.functions import ChildFunction, child_function, parent_function
from binwa._model.names import quote

_KEYWORDS = ("alphabet", "letter", "parent", "child", "system", "initial", "accepting")
_OTHER_WORDS = {
    "final": "accepting",
    "start": "initial",
    "master": "parent",
    "slave": "child",
}
_TRANSITION = "a transition is SOURCES -> TARGET : LETTERS, then optionally / LABEL"


@dataclass
class Section:
    """A parent, child or system, as the file has it."""

    kind: str
    offset: int
    lines: Lines
    name: str = ""
    direction: str = ""
    function: ChildFunction = ""
    finite: bool = False
    resolve: str = "min"
    initial: list[Listed] = field(default_factory=list)
    accepting: list[Listed] = field(default_factory=list)

    def __str__(self) -> str:
        return f"the child {quote(self.name)}" if self.kind == "child" else f"the {self.kind}"


class Statements:
    """Reads a file's statements. The kernel takes the transitions between them."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.sections: dict[tuple[str, str], Section] = {}
        self._letters: list[str] = []
        self._patterns: list[tuple[str, str]] = []
        self._formulas: dict[str, Formula] = {}
        self._section: Section | None = None
        cutter, outside, offset = Cutter(source.data, NWA), Lines(source.data), 0
        while True:
            offset = cutter.cut(offset, outside if self._section is None else self._section.lines)
            if outside:
                raise self._outside("a transition", outside.offset[0])
            if offset == len(source.data):
                break
            text, after = source.line_at(offset)
            self._statement(offset, text)
            offset = after

    def alphabet(self) -> Alphabet | None:
        """The letters that the file declares, if any."""
        letters = tuple(dict.fromkeys(self._letters))
        alphabet = Alphabet(letters, tuple(self._patterns), tuple(self._formulas.items()))
        return alphabet if letters else None

    def _statement(self, offset: int, text: str) -> None:
        tokens = Tokens(self.source, offset, text)
        keyword = tokens.advance().lower()
        if keyword not in _KEYWORDS or tokens.next == "->":
            raise _no_statement(Tokens(self.source, offset, text))
        if keyword == "letter":
            self._letter(tokens)
        elif keyword in ("parent", "child", "system"):
            self._open(Section(keyword, offset, Lines(self.source.data)), tokens)
        elif not tokens.take(":"):
            raise tokens.expected(f"':' after {keyword}")
        elif keyword == "alphabet":
            self._letters += tokens.names("a letter")
        elif self._section is None:
            raise self._outside(f"{keyword}:", offset)
        else:
            lists = self._section.initial if keyword == "initial" else self._section.accepting
            lists.append(Listed(tokens.names("a state"), offset))

    def _outside(self, what: str, offset: int) -> InputError:
        hint = "put a header before it, such as: parent limavg, or: system"
        return self.source.error(f"{what} must stand in a parent, child or system", offset, hint)

    def _letter(self, tokens: Tokens) -> None:
        letter, offset = tokens.name("the letter's name")
        self._letters.append(letter)
        if tokens.take(":"):
            self._patterns += [(letter, pattern) for pattern in tokens.names("a pattern")]
        elif not tokens.take("="):
            hint = 'as in: letter read: "r1(*)", or: letter stuck = busy & !done'
            raise tokens.expected("':' and patterns, or '=' and a formula", hint)
        elif letter in self._formulas:
            raise self.source.error(f"the letter {quote(letter)} already has a formula", offset)
        else:
            self._formulas[letter] = _formula(tokens)

    def _open(self, section: Section, tokens: Tokens) -> None:
        if section.kind == "parent":
            _parent_header(section, tokens)
        elif section.kind == "child":
            _child_header(section, tokens)
        else:
            tokens.take(":")
        tokens.finish()
        if self.sections.setdefault((section.kind, section.name), section) is not section:
            raise self.source.error(f"{section} is defined twice", section.offset)
        self._section = section


def _parent_header(section: Section, tokens: Tokens) -> None:
    with tokens.blaming():
        section.function = parent_function(tokens.name("a function, such as limavg").text)
    while tokens.next:
        if tokens.keyword("finite or resolve", ("finite", "resolve")) == "finite":
            section.finite = True
        else:
            section.resolve = tokens.keyword("max or min", ("max", "min"))


def _child_header(section: Section, tokens: Tokens) -> None:
    section.name = tokens.name("the child's name").text
    section.direction = tokens.keyword("forward, backward or twoway", DIRECTIONS)
    if not tokens.next:
        raise tokens.expected("a function, such as sum+")
    with tokens.blaming():
        section.function = child_function(tokens.rest())


def _formula(tokens: Tokens) -> Formula:
    offset, text = tokens.offset, tokens.rest()
    try:
        return parse_formula(text)
    except InputError as error:
        offset += len(text[: (error.column or 1) - 1].encode())
        raise tokens.source.error(error.message, offset, error.hint) from None


def _no_statement(tokens: Tokens) -> InputError:
    """Why a line that is no transition does not start with a keyword either."""
    word = tokens.next.lower()
    if word in ("/", "%", ";"):
        return tokens.error("a comment starts with #")
    hint = f"did you mean '{_OTHER_WORDS[word]}'?" if word in _OTHER_WORDS else None
    unknown = tokens.expected(
        "a keyword or a transition", hint or suggestion(word, _KEYWORDS) or _TRANSITION
    )
    while tokens.at_name:
        tokens.advance()
    if tokens.take("->"):
        tokens.name("the target state")
        return tokens.expected("':' and letters after the target", _TRANSITION)
    if tokens.next in (">", "=", "<"):
        return tokens.error("an arrow is written ->", _TRANSITION)
    return tokens.expected("'->'") if tokens.next == '"' or not tokens.next.isascii() else unknown
