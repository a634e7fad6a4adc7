"""Tries the relations on many seeds, and counts what happens."""

import time
from collections import Counter
from dataclasses import dataclass, replace
from textwrap import indent

import binwa
from binwa._model.functions import PARENT_FUNCTIONS
from tests.crosscheck.case import Case
from tests.crosscheck.relations import RELATIONS, SHARES, attempt
from tests.crosscheck.shrinking import shrink
from tests.crosscheck.sketch import Sketch

_OUTCOMES = ("held", "skipped", "overran", "fault")
_SIDES = ("with resolve", "against, deterministic", "against, otherwise")


@dataclass(frozen=True)
class Plan:
    timeout: float
    only: tuple = ()
    """The names of relations to try on every case. If empty, each has its usual share."""
    shrink_seconds: float = 0


def run_case(plan, seed):
    """The counts for one seed, and a text for each of its faults."""
    case, counts, texts, seen = Case(seed, plan.timeout), Counter({("cases",): 1}), [], set()
    chooser = case.random("relations")
    usual = [name for name, each in RELATIONS.items() if chooser.randrange(100) < SHARES[each]]
    for name in plan.only or usual:
        started = time.process_time()
        result = attempt(RELATIONS[name], case)
        counts["seconds", name] += time.process_time() - started
        counts["outcome", name, result.outcome] += 1
        if result.outcome == "overran":
            texts.append(f"OVERRAN seed {seed}, {name}: stopped long after its timeout\n")
        elif result.outcome == "fault" and result.kind not in seen:
            seen.add(result.kind)
            counts["fault", f"{name}: {result.kind}"] += 1
            texts.append(
                describe(name, *shrink(RELATIONS[name], case, result, plan.shrink_seconds))
            )
        if name == "answers" and "optima" not in vars(case):
            break
    counts.update({("note", note): count for note, count in case.notes.items()})
    counts.update(_classes(case))
    return counts, texts


def _classes(case):
    parent = case.spec.parent
    for answer in vars(case).get("optima", ()):
        if case.is_hurried(answer.question):
            continue
        against = _SIDES[1 if case.is_deterministic else 2]
        side = _SIDES[0] if answer.question == parent.resolve else against
        yield "asked", parent.function, side
        if answer.status != "bounds":
            yield "exact", parent.function, side


def describe(name, case, result):
    only = f" (with --only {case.spec.only})" if case.spec.only else ""
    lines = [*result.details, "", binwa.dumps(replace(Sketch.of(case.spec), only=None).build())]
    body = indent("\n".join(lines), "    ")
    return f"FAULT seed {case.seed}, {name}{only}: {result.kind}\n{body}"


def summary(counts):
    """The lines of the closing report."""
    yield f"{counts['cases',]:,} cases\n"
    yield f"{'relation':16}" + "".join(f"{title:>10}" for title in (*_OUTCOMES, "CPU s"))
    for name in RELATIONS:
        row = [counts["outcome", name, outcome] for outcome in _OUTCOMES]
        if any(row):
            cells = "".join(f"{count:10,}" for count in row)
            yield f"{name:16}{cells}{counts['seconds', name]:10.1f}"
    if _of(counts, "asked"):
        yield f"\n{'answered exactly':16}" + "".join(f"{side:>25}" for side in _SIDES)
        for function in PARENT_FUNCTIONS:
            cells = (
                _share(counts["exact", function, s], counts["asked", function, s]) for s in _SIDES
            )
            yield f"{function:16}" + "".join(f"{cell:>25}" for cell in cells)
        yield "These are the optima that were given the whole timeout."
    for word, title in (("note", "also counted"), ("fault", "faults by kind")):
        if found := _of(counts, word):
            yield f"\n{title}"
            yield from (f"{count:10,}  {key[1]}" for key, count in sorted(found.items()))


def faults(counts):
    return sum(_of(counts, "fault").values())


def _of(counts, word):
    return {key: count for key, count in counts.items() if key[0] == word}


def _share(part, whole):
    return f"{100 * part / whole:.1f}% of {whole:,}" if whole else "-"
