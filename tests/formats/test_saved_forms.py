"""Files as editors, word processors and other systems save them mean what the clean file means."""

import gzip
import io
import re
import unicodedata
from functools import partial

import pytest

from binwa import SpecWarning, load, load_system, parse
from tests.formats.samples import AUT, EVERYTHING, QUAK, SPEC, SYSTEM, content, error_of

SAMPLES = {
    "spec": (EVERYTHING, load),
    "system": (SYSTEM, load_system),
    "aut": (AUT, load_system),
    "quak": (QUAK, partial(load, parent="sup", child="sum")),
}
KEYWORDS = (
    r"\b(alphabet|letter|parent|child|system|initial|accepting|sup|finite|resolve|max|backward"
    r"|twoway|sum|suffix|clamp|min|dt|before|left|right|des|final|all)\b"
)


def outside_quotes(old, new):
    return lambda text: re.sub(f'("[^"]*")|{old}', lambda m: m[1] or new, text).encode()


FORMS = {
    **{
        encoding: partial(str.encode, encoding=encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "big-endian with a mark": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip of UTF-16": lambda text: gzip.compress(text.encode("utf-16")),
    "CRLF": outside_quotes("\n", "\r\n"),
    "CR": outside_quotes("\n", "\r"),
    "line separators": outside_quotes("\n", "\u2028"),
    "blank lines": outside_quotes("\n", " \t\n\f\n"),
    "no final newline": lambda text: text.rstrip().encode(),
    "end-of-file mark": lambda text: text.encode() + b"\x1a",
    "tabs": outside_quotes(" ", "\t"),
    "non-breaking spaces": outside_quotes(" ", "\xa0"),
    "zero-width spaces": outside_quotes(" ", "\u200b "),
    "arrows": outside_quotes("->", "→"),
    "minus signs": outside_quotes("-", "−"),
    "dashes": outside_quotes("-", "–"),
    "wide colons": outside_quotes(":", "："),
    "English quotes": lambda text: re.sub('"(.*?)"', r"“\1”", text).encode(),
    "German quotes": lambda text: re.sub('"(.*?)"', r"„\1“", text).encode(),
    "capitals": lambda text: re.sub(KEYWORDS, lambda m: m[0].upper(), text).encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
}


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "file").write_bytes(data)
        return tmp_path / "file"

    return save


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_the_meaning_stays(sample, form, saved):
    text, read = SAMPLES[sample]
    assert content(read(saved(FORMS[form](text)))) == content(read(saved(text.encode())))


def test_the_western_code_page_is_read_with_a_warning(saved):
    with pytest.warns(SpecWarning, match="Windows-1252"):
        spec = load(saved(EVERYTHING.encode("cp1252")))
    assert content(spec) == content(parse(EVERYTHING))


def test_a_decomposed_label_finds_its_letter():
    alphabet = parse(EVERYTHING + 'letter summer: "été*"')._alphabet
    assert alphabet.find("cafe\u0301") == "café"
    assert alphabet.find("e\u0301te\u0301 1") == "summer"


def test_lines_count_alike_in_every_form(saved):
    text = SPEC.replace("/ wait", "/ wiat")
    for form in ("CRLF", "CR", "utf-16", "gzip"):
        assert error_of(load, saved(FORMS[form](text))).line == 6


@pytest.mark.parametrize(
    ("data", "report"),
    [
        (b"", "the file is empty"),
        (b"\x7fELF\2\1\1\0\0\0\0\xff", "binary file"),
        (bytes(100), "binary file"),
        (b"PK\3\4", "zip archive"),
        (b"{\\rtf1 parent}", "rich text"),
        (gzip.compress(SPEC.encode())[:-9], "gzip file is damaged"),
        (b"# \xc3\xa9\n\xe9", ":2: the text is not valid UTF-8"),
        (SPEC.encode("utf-16")[:-1], "not valid UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_text(data, report, saved):
    assert report in str(error_of(load, saved(data)))


def test_a_missing_file_and_a_directory(saved, tmp_path):
    saved(b"")
    assert str(error_of(load, tmp_path / "fiel")).endswith("no such file\n  did you mean 'file'?")
    assert error_of(load, tmp_path).message == "cannot be read: is a directory"


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(FORMS["gzip"](SPEC))))
    assert content(load("-")) == content(parse(SPEC))
    assert error_of(load, "-").file == "<stdin>"
