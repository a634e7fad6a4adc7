"""Makes a faulty case smaller, one edit at a time, for as long as the same fault shows."""

import time
from copy import deepcopy
from fractions import Fraction
from functools import partial
from operator import delitem, setitem

from binwa import Call, InputError, Step
from tests.crosscheck.case import Case
from tests.crosscheck.relations import attempt
from tests.crosscheck.sketch import Sketch


def shrink(relation, case, result, seconds):
    """The smallest case found in that much processor time, and its result."""
    deadline = time.process_time() + seconds
    sketch, position, failures = Sketch.of(case.spec), 0, 0
    while time.process_time() < deadline:
        trial = deepcopy(sketch)
        edits = list(_edits(trial))
        if failures >= len(edits):
            break
        edits[position % len(edits)]()
        smaller = _case_of(trial, case)
        again = smaller and attempt(relation, smaller)
        if again and again.kind == result.kind:
            sketch, case, result, failures = trial, smaller, again, 0
        else:
            position, failures = position + 1, failures + 1
    return case, result


def _case_of(sketch, like):
    try:
        return Case(like.seed, like.timeout, sketch.build(), like.lassos)
    except InputError:
        return None


def _edits(sketch):
    """Functions that each make the sketch simpler in place, the boldest first."""
    for name in ("system", "only"):
        if getattr(sketch, name):
            yield partial(setattr, sketch, name, None)
    for child in sketch.children:
        yield partial(_drop_child, sketch, child)
    for part in sketch.parts:
        lists = [part.rows, *(each for each in (part.initial, *part.accepting) if len(each) > 1)]
        if part not in sketch.children:
            lists.append(part.accepting)
        yield from (partial(delitem, items, i) for items in lists for i in range(len(items)))
    for part in sketch.parts:
        for i, row in enumerate(part.rows):
            yield from (partial(setitem, part.rows, i, (*row[:3], x)) for x in _simpler(row[3]))


def _drop_child(sketch, child):
    sketch.children.remove(child)
    name = child.header["name"]
    sketch.parent.relabel(
        lambda label: tuple(e for e in label if not isinstance(e, Call) or e.child != name)
    )


def _simpler(label):
    if isinstance(label, Step):
        yield from (Step(weight, move=label.move) for weight in _smaller(label.weight))
    elif label:
        for i, entry in enumerate(label):
            yield label[:i] + label[i + 1 :]
            if not isinstance(entry, Call):
                yield from ((*label[:i], other, *label[i + 1 :]) for other in _smaller(entry))


def _smaller(number):
    if number:
        yield Fraction(0)
    if abs(number) not in (0, 1):
        yield number / abs(number)
