"""Run benchmarks: python -m benchmarks [NAME...] [--quick]."""

import argparse
from importlib import import_module
from pathlib import Path

from benchmarks.harness import machine


def names() -> list[str]:
    """The modules of this folder that define `run`."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    return [file.stem for file in files if "\ndef run(" in file.read_text(encoding="utf-8")]


def main() -> None:
    known = names()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Run benchmarks.")
    parser.add_argument("name", nargs="*", help=f"any of {', '.join(known)}; all if none is given")
    parser.add_argument("--quick", action="store_true", help="use smaller inputs")
    options = parser.parse_args()
    for name in options.name:
        if name not in known:
            parser.error(f"there is no benchmark '{name}': choose from {', '.join(known)}")
    print(machine())
    for name in options.name or known:
        module = import_module(f"benchmarks.{name}")
        title = (module.__doc__ or name).strip().splitlines()[0].rstrip(".")
        print(f"\n## {title}\n", flush=True)
        module.run(options.quick)


if __name__ == "__main__":
    main()
