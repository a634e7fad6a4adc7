"""A log in compact columns, which can be walked in both directions however long it is.

Forward children are scanned from the log's end, so the log is recorded first. The batches stay in
memory up to a budget, and the rest go to a temporary file.
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import IO, Any, NamedTuple, TypeAlias

from binwa._model.errors import InputError, LimitError

Column: TypeAlias = Any
"""An `array`, or a list where the numbers need more than 64 bits."""

MEMORY_BYTES = 256 << 20
NO_FILE = "<log>"
"""What messages call a log that is no file."""


class _Spilled(NamedTuple):
    typecode: str
    offset: int
    length: int


class Store:
    """Keeps columns: in memory while there is room, and then on disk."""

    def __init__(self, room: int) -> None:
        self._room = room
        self._file: IO[bytes] | None = None

    def keep(self, column: Column) -> object:
        """Store a column, and give what `fetch` takes."""
        if not isinstance(column, array):
            return column
        if len(column) * column.itemsize <= self._room:
            self._room -= len(column) * column.itemsize
            return column
        import tempfile

        try:
            self._file = self._file or tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
            offset = self._file.seek(0, 2)
            view = memoryview(column).cast("B")
            while view:
                view = view[self._file.write(view) :]
        except OSError as error:
            raise LimitError(
                f"a log this long needs room for a temporary file, but: {error.strerror}. "
                "TMPDIR names the folder to use"
            ) from None
        return _Spilled(column.typecode, offset, len(column))

    def fetch(self, kept: object) -> Column:
        if not isinstance(kept, _Spilled):
            return kept
        assert self._file is not None
        column = array(kept.typecode)
        self._file.seek(kept.offset)
        column.fromfile(self._file, kept.length)
        return column

    def release(self, kept: object) -> None:
        if isinstance(kept, array):
            self._room += len(kept) * kept.itemsize

    def close(self) -> None:
        if self._file is not None:
            self._file.close()


@dataclass
class Batch:
    """Consecutive events of one file. Each pass adds its columns under a name.

    The reader gives `lines`, `letters`, `keys` and `times`; then come the gaps `before` and
    `after`, the parent's `labels`, and under a slot's number its values.
    """

    start: int
    size: int
    file: str | None
    _store: Store
    _columns: dict[object, object] = field(default_factory=dict)

    def __getitem__(self, name: object) -> Column:
        if name == "keys" and name not in self._columns:
            return zeros("I", self.size)
        return self._store.fetch(self._columns[name])

    def __setitem__(self, name: object, column: Column) -> None:
        self._columns[name] = self._store.keep(column)

    def __delitem__(self, name: object) -> None:
        self._store.release(self._columns.pop(name))

    def get(self, name: object) -> Column:
        """The column, or an empty one."""
        return self[name] if name in self._columns else array("q")

    def blame(self, error: InputError, index: int) -> InputError:
        """The error, placed at an event of this batch."""
        error.file, error.line = self.file or NO_FILE, self["lines"][index]
        return error


class Tape:
    """The batches of one log, and the names of its keys."""

    def __init__(self, room: int = MEMORY_BYTES) -> None:
        self.store = Store(room)
        self.batches: list[Batch] = []
        self.key_names: Sequence[str] = []
        """Empty if the log has no keys. Its events then all have the key number 0."""
        self.events = 0
        self.skipped = 0
        self.timed = False

    def append(self, file: str | None, **columns: Column | None) -> None:
        batch = Batch(self.events, len(columns["letters"] or ()), file, self.store)
        for name, column in columns.items():
            if column is not None:
                batch[name] = column
        self.batches.append(batch)
        self.events += batch.size

    @property
    def key_count(self) -> int:
        return len(self.key_names) or 1

    def key_name(self, number: int) -> str | None:
        return self.key_names[number] if self.key_names else None


def zeros(typecode: str, length: int) -> "array[int]":
    return array(typecode, [0]) * length
