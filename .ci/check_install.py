"""Check an installed binwa: its files, its core and its answers. `.ci/install` runs this.

The one argument is the core to expect, `compiled` or `uncompiled`. The working directory holds a
copy of examples/.
"""

import subprocess
import sys
from importlib import metadata
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"

# Sums of this weight overflow 64 bits, so the kernels' sources are loaded beside the compiled ones.
HUGE = 10**30


def expect(command: str, start: str) -> None:
    program = Path(sys.executable).with_name("binwa")
    done = subprocess.run([program, *command.split()], capture_output=True, text=True)
    if done.returncode or done.stderr or not done.stdout.startswith(start):
        sys.exit(f"binwa {command}: expected {start!r}, and got\n{done.stdout}{done.stderr}")


def check_files(core: str) -> None:
    installed = {path.as_posix() for path in metadata.files("binwa") if path.parts[0] == "binwa"}
    binaries = {name for name in installed if name.endswith(".so")}
    rest = {name for name in installed - binaries if not name.endswith(".pyc")}
    sources = {path.relative_to(SOURCE).as_posix() for path in SOURCE.glob("binwa/**/*.py")}
    if difference := rest ^ (sources | {"binwa/py.typed"}):
        sys.exit(f"missing or stray files: {sorted(difference)}")
    if bool(binaries) != (core == "compiled"):
        sys.exit(f"the core should be {core}, but its binaries are {sorted(binaries)}")


def check_answers() -> None:
    turns = "--system examples/turns.nwa"
    expect(f"min examples/lag.nwa {turns}", "The least value is 5/2 ")
    expect(f"max examples/lag.nwa {turns}", "The greatest value is 7/2 ")
    expect("monitor examples/lag.nwa examples/arbiter.log", "The value is 426/143 ")
    lag = Path("examples/lag.nwa").read_text(encoding="utf-8")
    Path("huge.nwa").write_text(lag.replace("/ 1", f"/ {2 * HUGE}"), encoding="utf-8")
    expect(f"max huge.nwa {turns}", f"The greatest value is {7 * HUGE}")


def main(core: str) -> None:
    check_files(core)
    expect("--version", f"binwa {metadata.version('binwa')} ({core} core)\n")
    check_answers()


if __name__ == "__main__":
    main(sys.argv[1])
