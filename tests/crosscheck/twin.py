"""A second process that answers with the uncompiled core. It lives until its input closes."""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import traceback
from dataclasses import replace
from functools import cache
from pathlib import Path

import binwa
from tests.crosscheck.case import expect
from tests.crosscheck.sketch import Sketch


def optima(spec, timeout):
    """The minimum and the maximum, as the uncompiled core finds them."""
    process = _process()
    try:
        pickle.dump((Sketch.of(spec), timeout), process.stdin)
        process.stdin.flush()
        reply = pickle.load(process.stdout)
    except BaseException:
        # A reply that is still to come would be taken for the next one.
        _process.cache_clear()
        _stop(process)
        raise
    expect(not isinstance(reply, str), "the uncompiled core raises", reply)
    return reply


@cache
def _process():
    process = subprocess.Popen(
        [sys.executable, "-m", __name__],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "BINWA_UNCOMPILED": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    )
    atexit.register(_stop, process)
    return process


def _stop(process):
    if process.poll() is None:
        process.kill()
        process.communicate()


def _serve():
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    while sys.stdin.buffer.peek(1):
        sketch, timeout = pickle.load(sys.stdin.buffer)
        try:
            answers = [
                ask(sketch.build(), timeout=timeout) for ask in (binwa.minimum, binwa.maximum)
            ]
            reply = [replace(answer, _spec=None, _system=None) for answer in answers]
        except Exception:
            reply = traceback.format_exc()
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
