"""Changes to a spec whose effect on every value is known."""

from binwa import BoundedSum, Call, Step
from tests.crosscheck.sketch import Sketch
from tests.reference.brute import DUAL

_NEGATED = {"sum": "sum", "sum+": "sum-", "sum-": "sum+", "min": "max", "max": "min"}


def scaled(spec, factor):
    """Every value times a factor. A negative one brings the dual functions and `resolve`."""
    sketch = Sketch.of(spec)
    sketch.parent.relabel(lambda label: [e if isinstance(e, Call) else e * factor for e in label])
    if factor < 0:
        sketch.parent.header["function"] = DUAL[spec.parent.function]
        sketch.parent.header["resolve"] = "max" if spec.parent.resolve == "min" else "min"
    for child in sketch.children:
        child.relabel(lambda step: Step(step.weight * factor, move=step.move))
        function = child.header["function"]
        if isinstance(function, BoundedSum):
            low, high = sorted([function.low * factor, function.high * factor])
            child.header["function"] = BoundedSum(low, high, function.scope, function.rule)
        elif factor < 0:
            child.header["function"] = _NEGATED[function]
    return sketch.build()


def as_two_way(spec):
    """Each child as a two-way child that keeps to its direction."""
    sketch = Sketch.of(spec)
    for child in sketch.children:
        move = {"forward": "right", "backward": "left"}.get(child.header["direction"])
        child.relabel(lambda step, move=move: Step(step.weight, move=move or step.move))
        child.header["direction"] = "twoway"
    return sketch.build()


def disguised(spec, random):
    """Other names for all letters, states and children, and every list in another order."""
    sketch, names = Sketch.of(spec), {}

    def new(name):
        if not isinstance(name, str):
            return name
        return names.setdefault(name, f"{random.choice('xé#')} {len(names)}")

    def renamed(entry):
        return Call(new(entry.child), new(entry.state)) if isinstance(entry, Call) else entry

    def shuffled(items):
        return random.sample(items, len(items))

    sketch.parent.relabel(lambda label: [renamed(entry) for entry in label])
    for child in sketch.children:
        child.header["name"] = new(child.header["name"])
    for part in sketch.parts:
        part.initial = shuffled([new(state) for state in part.initial])
        part.accepting = shuffled([[new(state) for state in each] for each in part.accepting])
        part.rows = shuffled([(*map(new, row[:3]), row[3]) for row in part.rows])
    sketch.children, sketch.only = shuffled(sketch.children), new(sketch.only)
    sketch.alphabet = shuffled([new(letter) for letter in sketch.alphabet])
    return sketch.build()
