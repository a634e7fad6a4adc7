"""One source, two ways to run it: compiled on 64-bit integers, or plain on Python's.

A compiled kernel checks its arithmetic with `@cython.overflowcheck(True)`. That directive does
not cover `-x` or `view[i] += x`, so kernels write `0 - x` and `view[i] = view[i] + x`. Uncompiled,
nothing can wrap, and a kernel keeps its numbers in lists so that nothing overflows either.
"""

import os
import sys
from array import array
from collections.abc import Callable
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any, TypeAlias, TypeVar

Poll: TypeAlias = Callable[[], None] | None
"""What a long loop calls now and then, if anything. It stops the loop by raising."""

Result = TypeVar("Result")


def is_compiled() -> bool:
    """Whether the kernels in use are the compiled ones."""
    return not _is_source(import_module("binwa._kernels.graph"))


@cache
def uncompiled(module: ModuleType) -> ModuleType:
    """A kernel loaded as plain Python. The kernels that it imports stay as they are."""
    if _is_source(module):
        return module
    from importlib.util import module_from_spec, spec_from_file_location

    source = module.__name__.rpartition(".")[2] + ".py"
    path = os.path.join(os.path.dirname(str(module.__file__)), source)
    spec = spec_from_file_location(f"{module.__name__}_uncompiled", path)
    assert spec is not None
    assert spec.loader is not None
    twin = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(twin)
    return twin


def exactly(kernel: Callable[..., Result], *arguments: Any) -> Result:
    """Call a kernel's top-level function, and call it again uncompiled if 64 bits overflow.

    An argument that is a list must hold integers: the compiled function gets it as an array('q').
    The function must leave its arguments unchanged, as it may run twice.
    """
    module = sys.modules[kernel.__module__]
    if not _is_source(module):
        try:
            return kernel(*[array("q", a) if type(a) is list else a for a in arguments])
        except OverflowError:
            pass
    twin: Callable[..., Result] = getattr(uncompiled(module), kernel.__name__)
    return twin(*arguments)


def pulse(poll: Poll) -> None:
    """Poll from inside a long loop. This function is never compiled, so it also notices Ctrl-C."""
    if poll is not None:
        poll()


def _is_source(module: ModuleType) -> bool:
    return str(module.__file__).endswith((".py", ".pyc"))
