"""Small files in each format, and a way to compare what was read."""

from pathlib import Path

import pytest

from binwa import InputError, Spec

CASES = Path(__file__).parents[1] / "cases"

SPEC = """\
# Response time.
alphabet: r g idle

parent limavg
  initial: q
  q -> q : r / wait
  q -> q : g idle

child wait forward sum+
  initial: counting
  accepting: found
  counting -> counting : !g / 1
  counting -> found : g
"""

EVERYTHING = """\
alphabet: café "GET /" -1
letter read: "r1(*)" "r2(*)"
letter stuck = busy & !("x=1" | done)

parent sup finite resolve max
  initial: p, q
  accepting: p
  accepting: q "#"
  p, q -> q : café "GET /" / back -7/2 both@turn
  q -> "#" : * / 0.25  # a comment
  "#" -> p : !read !stuck

child back backward sum[-3,5] suffix clamp
  initial: s
  accepting: f
  s -> s : !café / -1/100*dt
  s -> f : café ^ / dt.before

child both twoway min
  initial: out
  accepting: end
  out -> turn : * ^ / -2 right
  turn -> end : -1 / 3 left

system
  initial: m
  accepting: m
  m -> m : "r1(d1)" café
"""

SYSTEM = """\
system
  initial: free
  accepting: busy
  free -> busy : r
  free, busy -> free : g "GET /é"
"""

AUT = """\
des (1, 3, 3)
(1, "r1(d1, é)", 0)
(0, i, 2)
(2, s4(a,b), 1)
"""

QUAK = """\
@PARENT
final: all
r : 1, p -> p  # a call
g : 0, p -> p
@CHILD 0
@CHILD 1
final: (done,é)
r : -1.5, wait -> wait
g : 0x3f800000, wait -> (done,é)
"""

PLAIN_QUAK = """\
-5 -- 10
a : 1, p -> q
b : -2.5e1, q -> p
"""


def content(model):
    """All that a spec or an automaton means, by the names of its states."""
    if model is None:
        return None
    if isinstance(model, Spec):
        children = {name: content(child) for name, child in model.children.items()}
        return model._alphabet, content(model.parent), children, content(model.system), model.only
    header = [getattr(model, key, None) for key in ("function", "direction", "finite", "resolve")]
    accepting = [set(states) for states in model.accepting]
    return header, set(model.initial), accepting, set(model.transitions)


def error_of(read, *arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    return caught.value
