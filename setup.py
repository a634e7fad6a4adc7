"""Compile the kernels. Where that fails the install goes on, and they run as plain Python.

BINWA_UNCOMPILED=1 skips the compiler, and BINWA_BOUNDS_CHECKS=1 has it check every index.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("BINWA_BOUNDS_CHECKS") == "1"
KERNELS = Path("src/binwa/_kernels")

# Cython's own support code goes into this one module, which halves the time of a build.
SUPPORT = "binwa._kernels._support"

# Builds an empty extension. It runs in a process of its own, so that its errors stay unseen.
PROBE = """
from setuptools import Extension, setup
setup(name="probe", py_modules=[], ext_modules=[Extension("probe", ["probe.c"])])
"""


def extensions():
    if os.environ.get("BINWA_UNCOMPILED") == "1":
        return []
    kernels = [
        Extension(f"binwa._kernels.{path.stem}", [path.as_posix()])
        for path in sorted(KERNELS.glob("*.py"))
        if "\nimport cython\n" in path.read_text(encoding="utf-8")
    ]
    return [Extension(SUPPORT, []), *kernels]


def can_compile():
    """Whether there are a C compiler, a linker and Python's headers."""
    source = "#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return NULL; }\n"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text(source)
        command = [sys.executable, "-c", PROBE, "build_ext"]
        return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


def settings_file():
    """A file that changes whenever the settings of the build do, which forces a new build."""
    path = Path("build/settings")
    settings = f"bounds checks: {CHECKED}\nCFLAGS: {os.environ.get('CFLAGS', '')}\n"
    if not path.exists() or path.read_text() != settings:
        path.parent.mkdir(exist_ok=True)
        path.write_text(settings)
    return path.as_posix()


def compiler_flags():
    if os.name != "posix":
        return []
    return ["-g0"] if "-O" in os.environ.get("CFLAGS", "") else ["-g0", "-O2"]


class BuildKernels(build_ext):
    """Compile all the kernels, in parallel, or none of them."""

    def run(self):
        if not self.extensions:
            return
        if can_compile():
            self.compile_kernels()
        else:
            self.leave_uncompiled("found no C compiler with Python's headers")
        self.remove_stale_modules()

    def compile_kernels(self):
        developing = self.inplace and not self.editable_mode
        inplace = self.inplace
        self.parallel = self.parallel or min(os.cpu_count() or 1, 8)
        try:
            self.translate_to_c()
            super().run()
        except Exception as error:
            if developing:
                raise
            self.inplace = inplace
            self.leave_uncompiled(f"could not compile its core ({error})")

    def translate_to_c(self):
        translated = cythonize(
            self.extensions,
            build_dir="build/c-checked" if CHECKED else "build/c",
            nthreads=self.parallel,
            quiet=True,
            shared_utility_qualified_name=SUPPORT,
            compiler_directives={
                "language_level": 3,
                "boundscheck": CHECKED,
                "initializedcheck": CHECKED,
                "wraparound": False,
            },
        )
        sources = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
            extension.depends = [settings_file()]
            extension.extra_compile_args = compiler_flags()

    def leave_uncompiled(self, reason):
        print(f"binwa {reason}, so it will run as plain Python: the same answers, more slowly.")
        self.extensions = []

    def remove_stale_modules(self):
        """A compiled module left by an earlier build would hide its source."""
        folder = KERNELS if self.inplace else Path(self.build_lib, "binwa/_kernels")
        current = {extension.name.rpartition(".")[2] for extension in self.extensions}
        for path in folder.glob("*" + sysconfig.get_config_var("EXT_SUFFIX")):
            if path.name.partition(".")[0] not in current:
                path.unlink()


# Cython's worker processes may import this file.
if __name__ == "__main__":
    setup(ext_modules=extensions(), cmdclass={"build_ext": BuildKernels})
