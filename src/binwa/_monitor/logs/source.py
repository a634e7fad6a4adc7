"""The bytes of a log as blocks of whole lines in UTF-8, however the file was saved."""

import codecs
import io
import os
import re
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import IO, Any, TypeAlias

from binwa._formats.files import FilePath, display_name, unreadable
from binwa._formats.source import encoding_of
from binwa._model.errors import InputError

LogFile: TypeAlias = FilePath | IO[Any]

BLOCK_BYTES = 4 << 20
MOST_LINE_BYTES = 16 << 20
_POLL_SECONDS = 0.1
_COMPRESSED = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY&SY": "bz2", rb"\xfd7zXZ\x00": "lzma"}
_REFUSED = {
    b"PK\x03\x04": "this file is a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "this file is a spreadsheet; save it as CSV",
    b"\x28\xb5\x2f\xfd": "this file is compressed with zstd; pipe it through zstdcat",
    b"ARROW1": "this is an Arrow file; save it as Parquet, or pass a data frame from Python",
}


class Source:
    """An open log. With `follow`, it gives lines as they come, and waits at the end of a file."""

    def __init__(self, file: IO[Any], block_bytes: int, follow: bool, path: str | None = None):
        self._file, self._block_bytes = file, block_bytes
        self.size = _regular_size(file)
        self.path = None if self.size is None else path
        """Where the file can be opened again, if it is a regular one."""
        self.done = 0
        """How many bytes of the file have been read."""
        self._follow = follow
        self._is_text = isinstance(file.read(0), str)
        self._read: Callable[[int], bytes] = self._read_raw
        self._head = self._first_bytes()
        for magic, module in _COMPRESSED.items():
            if re.match(magic, self._head):
                self._decompress(module)
                break
        self.is_compressed = self._read != self._read_raw
        self.is_parquet = self._head.startswith(b"PAR1") and b"\x15" in self._head[4:6]

    def chunks(self) -> Iterator[bytes]:
        """The content, decompressed."""
        head, self._head = self._head, b""
        return chain([head], iter(lambda: self._read(self._block_bytes), b""))

    def blocks(self) -> Iterator[bytes]:
        """The text, in pieces that each end with a line feed."""
        for magic, problem in _REFUSED.items():
            if self._head.startswith(magic):
                raise InputError(problem)
        rest = b""
        for chunk in _with_line_feeds(self._as_utf8()):
            end = chunk.rfind(b"\n") + 1
            if len(rest) + (chunk.find(b"\n") if end else len(chunk)) > MOST_LINE_BYTES:
                raise InputError(f"a line of a log may take at most {MOST_LINE_BYTES:,} bytes")
            if end:
                yield b"".join((rest, memoryview(chunk)[:end]))
            rest = chunk[end:] if end else rest + chunk
        if rest := rest.removesuffix(b"\x1a"):
            yield rest + b"\n"

    def _as_utf8(self) -> Iterator[bytes]:
        encoding = "utf-8" if self._is_text else encoding_of(self._head[:2000])
        if encoding.startswith("utf-8"):
            self._head = self._head.removeprefix(codecs.BOM_UTF8)
            yield from self.chunks()
            return
        try:
            yield from map(str.encode, codecs.iterdecode(self.chunks(), encoding))
        except UnicodeError:
            raise InputError(f"the text is not valid {encoding.upper()}") from None

    def _first_bytes(self) -> bytes:
        """Enough to tell the format, unless a live stream has only a short line so far."""
        head = b""
        while len(head) < 16 and not (self._follow and b"\n" in head):
            if not (more := self._read(max(self._block_bytes, 16))):
                break
            head += more
        return head

    def _read_raw(self, size: int) -> bytes:
        while True:
            file = self._file
            data = getattr(file, "read1", file.read)(size) if self._follow else file.read(size)
            if data or not self._follow or self.path is None:
                break
            self._reopen_if_rotated(self.path)
            time.sleep(_POLL_SECONDS)
        self.done += len(data)
        return data.encode(errors="replace") if isinstance(data, str) else bytes(data)

    def _reopen_if_rotated(self, path: str) -> None:
        """Start again if the file was cut short, or if another one has taken its name."""
        try:
            now, old = os.stat(path), os.fstat(self._file.fileno())
            if not os.path.samestat(now, old) or now.st_size < self.done:
                self._file, earlier = open(path, "rb"), self._file  # noqa: SIM115
                earlier.close()
                self.done = 0
        except FileNotFoundError:
            pass

    def _decompress(self, module: str) -> None:
        from importlib import import_module

        stream = import_module(module).open(_Rewound(self._head, self._read_raw))

        def read(size: int) -> bytes:
            try:
                data: bytes = stream.read1(size) if self._follow else stream.read(size)
            except MemoryError:
                raise
            except Exception as error:  # Each of the three modules has errors of its own.
                raise InputError(f"the compressed file is damaged: {error}") from None
            return data

        self._read = read
        self._head = self._first_bytes()

    def close(self) -> None:
        self._file.close()


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back."""

    def __init__(self, head: bytes, read: Callable[[int], bytes]) -> None:
        self._head, self._read = io.BytesIO(head), read

    def read(self, size: int = -1) -> bytes:
        return self._head.read(size) or self._read(size)


def name_of(log: LogFile) -> str:
    if isinstance(log, str | os.PathLike):
        return display_name(log)
    name = getattr(log, "name", None)
    return name if isinstance(name, str) else "<stream>"


@contextmanager
def opened(log: LogFile, block_bytes: int = BLOCK_BYTES, follow: bool = False) -> Iterator[Source]:
    """Open a path, `-` or a file object."""
    name = name_of(log)
    with ExitStack() as stack:
        try:
            if log == "-":
                if sys.stdin is None:
                    raise InputError("standard input is closed")
                source = Source(getattr(sys.stdin, "buffer", sys.stdin), block_bytes, follow)
            elif isinstance(log, str | os.PathLike):
                source = Source(stack.enter_context(open(log, "rb")), block_bytes, follow, name)
                stack.callback(source.close)
            else:
                source = Source(log, block_bytes, follow)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            raise unreadable(name, error) from None
        yield source


def decoded(block: bytes) -> str:
    """The text of a block. A line that is not UTF-8 is read as Windows-1252."""
    try:
        return block.decode()
    except UnicodeDecodeError:
        if block.count(b"\n") <= 1:
            return block.decode("cp1252", errors="backslashreplace")
        return "".join(map(decoded, block.splitlines(keepends=True)))


def _with_line_feeds(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Turn CRLF into LF, and a lone CR too if that is how the first line ends."""
    held, lone_ends = b"", None
    for chunk in chunks:
        chunk, held = held + chunk, b""
        if b"\r" not in chunk:
            lone_ends = False if lone_ends is None and b"\n" in chunk else lone_ends
            yield chunk
            continue
        body = chunk.rstrip(b"\r")
        held = chunk[len(body) :][:MOST_LINE_BYTES]
        body = body.replace(b"\r\n", b"\n").replace(b"\r\n", b"\n")
        if lone_ends is None and (b"\r" in body or b"\n" in body):
            lone_ends = b"\r" in body.partition(b"\n")[0]
        yield body.replace(b"\r", b"\n") if lone_ends else body


def _regular_size(file: IO[Any]) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except (OSError, AttributeError, ValueError):
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None
