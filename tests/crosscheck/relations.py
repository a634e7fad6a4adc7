"""All relations, and how one is tried on a case."""

import signal
import traceback
import warnings
from contextlib import contextmanager
from typing import NamedTuple

from binwa import LimitError, SpecWarning
from tests.crosscheck import coherence, invariance, references
from tests.crosscheck.case import Fault, Skip, show
from tests.reference.unknown import Unknown

SHARES = {
    coherence.answers: 100,
    coherence.lassos: 100,
    coherence.witnesses: 100,
    coherence.attained: 100,
    coherence.exists: 12,
    coherence.forall: 12,
    references.literal: 60,
    references.evaluation: 20,
    references.witness_values: 10,
    references.rejections: 15,
    references.width: 8,
    references.monitor: 8,
    invariance.renaming: 4,
    invariance.two_way: 4,
    invariance.scaling: 6,
    invariance.negation: 4,
    invariance.restriction: 4,
    invariance.flattening: 15,
    invariance.round_trip: 5,
    invariance.cores: 3,
}
"""For each relation, the percentage of a campaign's cases on which it is tried."""

RELATIONS = {relation.__name__: relation for relation in SHARES}


class Result(NamedTuple):
    """The outcome is `held`, `skipped`, `overran` or `fault`. `kind` has no details in it."""

    outcome: str
    kind: str = ""
    details: tuple = ()


class _Overrun(BaseException):
    """Nothing in the product catches this."""


def attempt(relation, case):
    """Try a relation. Every exception is a fault, except a documented stop at a limit."""
    try:
        with _processor_seconds(3 + 30 * case.timeout), warnings.catch_warnings():
            warnings.simplefilter("ignore", SpecWarning)
            relation(case)
    except (Skip, Unknown, LimitError):
        return Result("skipped")
    except _Overrun:
        return Result("overran")
    except Fault as fault:
        return Result("fault", fault.args[0], tuple(map(show, fault.args[1:])))
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)[-3:]
        places = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
        return Result(
            "fault", f"{type(error).__name__} in {frames[-1].name}", (str(error), *places)
        )
    return Result("held")


@contextmanager
def _processor_seconds(seconds):
    """Stop work that ignores its timeout or has none, where the platform has such a timer."""

    def stop(*_):
        raise _Overrun

    if not hasattr(signal, "setitimer"):
        yield
        return
    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
