"""Every call as a row of a CSV or Parquet file.

Keys and names come from outside. In CSV, one that a spreadsheet would take for a formula, a number
or a date gets a leading apostrophe, so that it stays the text that it is.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, TextIO

from binwa._formats.files import FilePath, replacing
from binwa._model.errors import InputError
from binwa._model.values import Value, format_value
from binwa._monitor.measure import Tell
from binwa._monitor.numbers import Numbers
from binwa._monitor.plan import Plan
from binwa._monitor.summary import Measurement
from binwa._monitor.tape import Tape

_MOST_DECIMALS = 38
_KEPT_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")
_CONVERTED = re.compile(
    r"""\s*(?:[=+\-@'＝＋－＠\#]|[\t\r\n]|(?:true|false)$|[($€£]?[\d.,][\d\s.,:/%)+-]*(?:e[+-]?\d+|[ap]m)?$
    |(?:\d+[\s/-]?)?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*(?:[\s/-]?\d+)+$
    |\d+[\s/-]?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*$)""",
    re.IGNORECASE | re.VERBOSE,
)


class ValuesWriter:
    """Writes the rows as CSV. Text is guarded unless the file only serves to make Parquet of."""

    def __init__(self, file: TextIO, with_files: bool, guarded: bool = True) -> None:
        self._file, self._with_files = file, with_files
        self._cell = lru_cache(1 << 16)(_guarded if guarded else _quoted)
        file.write("position,line,key,child,value,status" + ",file" * with_files + "\n")

    def write(self, calls: Iterable[Measurement]) -> None:
        cell = self._cell
        self._file.writelines(
            f"{call.position},{call.line},{cell(call.key)},{cell(call.child)},"
            f"{_number(call.value)},{call.status}{self._end(call.file)}"
            for call in calls
        )

    def write_tape(self, plan: Plan, tape: Tape, numbers: Numbers, tell: Tell) -> None:
        """The same rows as `write` gives, straight from the cells that are kept on a tape."""
        cell = self._cell
        result = lru_cache(1 << 16)(lambda c: f"{_number(numbers.value(c))},{numbers.status(c)}")
        keys = [cell(name) for name in tape.key_names] or [""]
        for batch in tape.batches:
            slots = [
                (cell(slot.name), batch[number], -numbers.top if slot.counts else numbers.top)
                for number, slot in enumerate(plan.slots)
            ]
            labels = [[slots[number] for number in label] for label in plan.labels]
            first, end = batch.start + 1, self._end(batch.file)
            events = zip(batch["lines"], batch["keys"], batch["labels"], strict=True)
            self._file.writelines(
                f"{first + i},{line},{keys[key]},{child},{result(cells[i])}{end}"
                for i, (line, key, label) in enumerate(events)
                for child, cells, least in labels[label]
                if cells[i] >= least
            )
            tell("writing the values", batch.start + batch.size, tape.events)

    def _end(self, file: str | None) -> str:
        return f",{self._cell(file)}\n" if self._with_files else "\n"


@contextmanager
def writing_values(path: FilePath, with_files: bool) -> Iterator[ValuesWriter]:
    """A writer whose rows become the file if all goes well. The suffix chooses the format."""
    suffix = Path(path).suffix.lower()
    if suffix in (".xlsx", ".xls", ".json", ".jsonl", ".tsv", ".gz"):
        raise InputError(f"values are written as .csv or .parquet, not {suffix}", file=str(path))
    with replacing(path) as temporary:
        if suffix not in (".parquet", ".pq"):
            with _open(temporary) as file:
                yield ValuesWriter(file, with_files)
            return
        import tempfile

        with tempfile.TemporaryDirectory() as folder:
            with _open(rows := Path(folder, "values.csv")) as file:
                yield ValuesWriter(file, with_files, guarded=False)
            _to_parquet(rows, temporary)


def _open(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", errors="backslashreplace", newline="")


def _to_parquet(rows: Path, path: Path) -> None:
    """Values become integers or decimals if all of them are, and otherwise stay exact text."""
    import polars as pl

    table = pl.scan_csv(rows, infer_schema=False, glob=False)
    parts = pl.col("value").str.extract_groups(r"^-?([0-9]+)[.]?([0-9]*)$").struct
    odd, whole, decimals = (
        table.filter(pl.col("value").is_not_null())
        .select(
            odd=parts[0].is_null().any(),
            whole=parts[0].str.len_bytes().max().fill_null(0),
            decimals=parts[1].str.len_bytes().max().fill_null(0),
        )
        .collect(engine="streaming")
        .row(0)
    )
    types: dict[Any, Any] = {"position": pl.Int64, "line": pl.Int64}
    if not odd and whole + decimals <= _MOST_DECIMALS:
        is_small = whole <= 18 and not decimals
        types["value"] = pl.Int64 if is_small else pl.Decimal(_MOST_DECIMALS, decimals)
    table.cast(types).sink_parquet(path.absolute())


def _number(value: Value | None) -> str:
    """The exact value: as a decimal if it has one, else as a fraction."""
    if value is None:
        return ""
    if isinstance(value, Fraction) and value.denominator > 1:
        for decimals in range(1, _MOST_DECIMALS):
            if 10**decimals % value.denominator == 0:
                digits = format_value(abs(value) * 10**decimals).rjust(decimals + 1, "0")
                return f"{'-' * (value < 0)}{digits[:-decimals]}.{digits[-decimals:]}"
    return format_value(value)


def _guarded(text: str | None) -> str:
    if text and _CONVERTED.match(text) and not _KEPT_NUMBER.fullmatch(text):
        text = "'" + text
    return _quoted(text)


def _quoted(text: str | None) -> str:
    if text and re.search(r'[",;\t\r\n]', text):
        return '"' + text.replace('"', '""') + '"'
    return text or ""
