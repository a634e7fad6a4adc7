"""Rewrites the expected outputs of a page: `python -m tests.docs.update [PAGE ...]`.

An output that still matches is left alone, so its `...` stay. Read the diff before committing it.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.docs.pages import all_pages
from tests.docs.running import Result, run_page


def updated(text: str, folder: Path) -> tuple[str, list[Result]]:
    """The page with today's outputs, and the failures that no new output can mend."""
    failed = [result for result in run_page(text, folder) if result.state == "failed"]
    mendable = [result for result in failed if result.example.kind in ("console", "pycon")]
    lines = text.split("\n")
    for result in reversed(mendable):
        example = result.example
        blank = "<BLANKLINE>" if example.kind == "pycon" else ""
        lines[example.output.start : example.output.stop] = [
            (example.indent + (line if line.strip() else blank)).rstrip()
            for line in result.got.rstrip().splitlines()
        ]
    return "\n".join(lines), [result for result in failed if result not in mendable]


def main(pages: list[Path]) -> int:
    status = 0
    for page in pages:
        before = page.read_text(encoding="utf-8")
        with TemporaryDirectory() as folder:
            after, failures = updated(before, Path(folder))
        if after != before:
            page.write_text(after, encoding="utf-8")
            print(f"updated {page}")
        for failure in failures:
            print(f"{page}:{failure.example.line + 1}: {failure.got}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]] or all_pages()))
