"""Reading and writing whole files, with every failure told as an `InputError`."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import TYPE_CHECKING, TypeAlias

from binwa._model import limits
from binwa._model.errors import InputError, suggestion

if TYPE_CHECKING:
    from io import BufferedIOBase
    from pathlib import Path
    from typing import IO

FilePath: TypeAlias = str | os.PathLike[str]

_CHUNK = 1 << 24
_GZIP = b"\x1f\x8b"


def display_name(path: FilePath) -> str:
    """What messages call the file."""
    return "<stdin>" if path == "-" else os.fspath(path)


def read_whole(path: FilePath) -> bytes:
    """The bytes of a file, or of standard input for `-`, decompressed if they are gzip."""
    name = display_name(path)
    try:
        if path == "-":
            data = _read_input(name)
        else:
            with open(path, "rb") as file:
                check_size(os.fstat(file.fileno()).st_size, name)
                data = _read_at_most(file, name)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise unreadable(name, error) from None
    return _decompress(data, name) if data.startswith(_GZIP) else data


def unreadable(name: str, error: Exception) -> InputError:
    """The error for a file that cannot be opened or read."""
    if isinstance(error, FileNotFoundError):
        return InputError("there is no such file", file=name, hint=_similar(name))
    return InputError(f"cannot be read: {_cause(error)}", file=name)


def check_size(size: int, name: str | None) -> None:
    if size > limits.MOST_FILE_BYTES:
        raise InputError(
            f"a spec or system may take at most {limits.MOST_FILE_BYTES:,} bytes", file=name
        )


def _read_input(name: str) -> bytes:
    if sys.stdin is None:
        raise InputError("standard input is closed", file=name)
    if not hasattr(sys.stdin, "buffer"):
        return sys.stdin.read().encode(errors="replace")
    return _read_at_most(sys.stdin.buffer, name)


def _read_at_most(file: "IO[bytes] | BufferedIOBase", name: str) -> bytes:
    """Read in chunks, so that an endless stream is refused when it passes the limit."""
    whole = BytesIO()
    while chunk := file.read(_CHUNK):
        check_size(whole.tell() + len(chunk), name)
        whole.write(chunk)
    return whole.getvalue()


def _decompress(data: bytes, name: str) -> bytes:
    """Measure first, so that a small file that unpacks beyond the limit takes no memory."""
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=BytesIO(data)) as file:
            while file.read(_CHUNK):
                check_size(file.tell(), name)
            file.seek(0)
            return _read_at_most(file, name)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged: {_cause(error)}", file=name) from None


def _similar(name: str) -> str | None:
    folder, base = os.path.split(name)
    try:
        return suggestion(base, os.listdir(folder or "."))
    except OSError:
        return None


def _cause(error: Exception) -> str:
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Write the file completely, or leave it as it was. Text is written as UTF-8."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with replacing(path) as temporary:
        temporary.write_bytes(data)


@contextmanager
def replacing(path: FilePath) -> "Iterator[Path]":
    """Yield a temporary path with the same suffix, whose content becomes the file's on success.

    A regular file is replaced in one step and keeps its permissions; a symbolic link stays, and
    its target is replaced. A device, a pipe or `-` (standard output) gets a copy of the content.
    """
    name = os.fspath(path)
    try:
        with _copying(name) if _is_stream(name) else _renaming(name) as temporary:
            yield temporary
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {_cause(error)}", file=name) from None


def _descriptor(name: str) -> int | None:
    """The open file that the name stands for. Opening it anew would lose a `>>` redirection."""
    folder, base = os.path.split(name)
    if folder in ("/dev/fd", "/proc/self/fd") and base.isdecimal():
        return int(base)
    return {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}.get(name)


def _is_stream(name: str) -> bool:
    if not name or "\0" in name:
        raise InputError(f"{name!r} cannot be the name of a file")
    if os.path.isdir(name) or name.endswith(("/", os.sep)):
        raise InputError("cannot be written: is a directory", file=name)
    return _descriptor(name) is not None or (os.path.exists(name) and not os.path.isfile(name))


@contextmanager
def _copying(name: str) -> "Iterator[Path]":
    import shutil
    import tempfile
    from pathlib import Path

    descriptor = _descriptor(name)
    with tempfile.TemporaryDirectory() as folder:
        temporary = Path(folder, "output" + Path(name).suffix)
        temporary.touch()
        yield temporary
        sys.stdout.flush()
        with (
            temporary.open("rb") as content,
            open(name if descriptor is None else os.dup(descriptor), "wb") as stream,
        ):
            shutil.copyfileobj(content, stream)


@contextmanager
def _renaming(name: str) -> "Iterator[Path]":
    from pathlib import Path

    target = Path(os.path.realpath(name))
    try:
        old = target.stat()
    except FileNotFoundError:
        old = None
    if old and not os.access(target, os.W_OK):
        raise PermissionError("permission denied")
    temporary = target.with_name(f".binwa-{os.urandom(6).hex()}{Path(name).suffix[:20]}")
    temporary.touch(0o600 if old else 0o666, exist_ok=False)
    try:
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        if old:
            with suppress(OSError, AttributeError):
                os.chown(temporary, old.st_uid, old.st_gid)
            temporary.chmod(stat.S_IMODE(old.st_mode))
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def check_distinct(output: "str | os.PathLike[str]", inputs: Iterable[object]) -> None:
    """Refuse to write over a file that is being read."""
    paths = (each for each in inputs if isinstance(each, str | os.PathLike))
    files = filter(os.path.isfile, paths)
    if os.path.isfile(output) and any(os.path.samefile(each, output) for each in files):
        raise InputError("this file is an input, and would be overwritten", file=str(output))
