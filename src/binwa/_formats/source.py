"""The text of a file in one form, however it was saved, and messages that point into it."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager

from binwa._formats.files import check_size
from binwa._model.errors import InputError

MOST_SLIPS = 20

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"%PDF": "a PDF document",
    b"{\\rtf": "a rich text document",
    b"BZh91": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
}
_LONGEST_MESSAGE = 400
_PLAIN_TEXT = "binwa reads plain text, which may be compressed with gzip"


class Source:
    """A file as UTF-8 in `data`, each line ended by a line feed. A place in it is a byte offset."""

    def __init__(self, content: str | bytes, file: str | None = None) -> None:
        self.file = file
        self.slips: list[str] = []
        self._counted = 0, 1
        check_size(len(content), file)
        if isinstance(content, str):
            content = self._encode(content)
        elif b"\0" in content or not content.isascii() or content.startswith(tuple(_NOT_TEXT)):
            content = self._encode(self._decode(content))
        if b"\r" in content:
            content = (
                content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            )
        content = content.removesuffix(b"\x1a")
        self.data = content if content.endswith(b"\n") else content + b"\n"
        check_size(len(self.data) - 1, file)

    def tidy(self) -> None:
        """Replace typographic signs by the ASCII ones that they stand for."""
        if not self.data.isascii() or b"\f" in self.data or b"\v" in self.data:
            from binwa._formats.typography import plain

            self.data = plain(self.data.decode()).encode()
            check_size(len(self.data) - 1, self.file)

    def line_at(self, offset: int) -> tuple[str, int]:
        """The rest of the line from that offset, and the offset of the next line."""
        end = self.data.index(b"\n", offset)
        return self.data[offset:end].decode(), end + 1

    def error(self, message: str, offset: int | None = None, hint: str | None = None) -> InputError:
        """An error at that place, or about the whole file."""
        message = _readable(message)
        if offset is None:
            return InputError(message, file=self.file, hint=hint)
        start = self.data.rfind(b"\n", 0, offset) + 1
        return InputError(
            message,
            file=self.file,
            line=self._line_number(offset),
            column=len(self.data[start:offset].decode()) + 1,
            text=self.line_at(start)[0],
            hint=hint,
        )

    @contextmanager
    def blaming(self, offset: int | None) -> Iterator[None]:
        """Give that place to an error of the model, which knows no places."""
        try:
            yield
        except InputError as error:
            if error.line is not None:
                raise
            raise self.error(error.message, offset, error.hint) from None

    def warn(self, message: str, offset: int | None = None, hint: str | None = None) -> None:
        """Note a slip, to be shown once the file has been read without an error."""
        line = None if offset is None else self._line_number(offset)
        place = ":".join(str(part) for part in (self.file or (line and "<text>"), line) if part)
        message = _readable(f"{message}; {hint}" if hint else message)
        if len(self.slips) < MOST_SLIPS:
            self.slips.append(f"{place}: {message}" if place else message)

    def _line_number(self, offset: int) -> int:
        """Count on from the last place asked for, since slips come mostly in order."""
        before, line = self._counted
        line += self.data.count(b"\n", before, offset) - self.data.count(b"\n", offset, before)
        self._counted = offset, line
        return line

    def _decode(self, content: bytes) -> str:
        for start, kind in _NOT_TEXT.items():
            if content.startswith(start):
                raise self.error(f"this file is {kind}", hint=_PLAIN_TEXT)
        encoding = encoding_of(content)
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            text = self._decode_windows(content, encoding, error.start)
        if "\0" in text:
            raise self.error("this is a binary file", hint=_PLAIN_TEXT)
        return text

    def _decode_windows(self, content: bytes, encoding: str, bad: int) -> str:
        """Fall back to the Western code page, but only if nothing in the file speaks for UTF-8."""
        if encoding == "utf-8" and b"\0" in content:
            raise self.error("this is a binary file", hint=_PLAIN_TEXT)
        if encoding == "utf-8" and content.decode(errors="ignore").isascii():
            text = content.decode("cp1252", errors="replace")
            if "\ufffd" not in text:
                self.warn("the file is not UTF-8, and is read as Windows-1252")
                return text
        raise InputError(
            f"the text is not valid {encoding.removesuffix('-sig').upper()}",
            file=self.file,
            line=content[:bad].decode(encoding, errors="replace").count("\n") + 1,
            hint="save the file as UTF-8",
        )

    def _encode(self, text: str) -> bytes:
        for line_break in "\x85\u2028\u2029":
            text = text.replace(line_break, "\n")
        try:
            return text.lstrip("\ufeff").encode()
        except UnicodeEncodeError as error:
            line = text.count("\n", 0, error.start) + 1
            raise InputError("the text is not valid Unicode", file=self.file, line=line) from None


def _readable(message: str) -> str:
    """A message may quote any part of the file, however long or unprintable."""
    if len(message) > _LONGEST_MESSAGE:
        message = f"{message[: _LONGEST_MESSAGE // 2]}...{message[-_LONGEST_MESSAGE // 4 :]}"
    return "".join(c if c.isprintable() else "?" for c in message)


def encoding_of(content: bytes) -> str:
    """By the byte order mark. UTF-16 without one shows in the zero bytes of its ASCII signs."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) // 2 + even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) // 2 + odd.count(0) else "utf-8"
