"""Compile the kernels. Where that fails the install goes on, and they run as plain Python."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("BINWA_BOUNDS_CHECKS") == "1"

# This file changes whenever the checks are switched on or off, which forces a new build.
switch = Path("build/bounds-checks")
if (switch.exists() and switch.read_text() == "True") != CHECKED:
    switch.parent.mkdir(exist_ok=True)
    switch.write_text(str(CHECKED))

kernels = [
    Extension(f"binwa._kernels.{path.stem}", [path.as_posix()])
    for path in sorted(Path("src/binwa/_kernels").glob("*.py"))
    if "\nimport cython\n" in path.read_text(encoding="utf-8")
]
extensions = cythonize(
    kernels,
    build_dir="build/checked" if CHECKED else "build/cython",
    compiler_directives={
        "language_level": 3,
        "boundscheck": CHECKED,
        "initializedcheck": CHECKED,
        "wraparound": False,
    },
)
for extension in extensions:
    extension.optional = True
    if switch.exists():
        extension.depends.append(switch.as_posix())
    if os.name == "posix":
        extension.extra_compile_args = ["-O2", "-g0"]

setup(ext_modules=extensions)
