"""Small specs that strain one argument of the solver each, with values worked out beside them."""

from fractions import Fraction
from math import inf

import pytest

import binwa

AVERAGES = ["limavg", "limsupavg"]
PARENTS = [*AVERAGES, "inf", "sup", "liminf", "limsup"]

WAIT = """
child wait forward sum+
  initial: counting
  accepting: found
  counting -> counting : !g / 1
  counting -> found : g
"""

CHARGE_IN_THE_PREFIX = """
alphabet: a b
parent limavg
  initial: p0
  accepting: q
  p0 -> p1 : a
  p1 -> p2 : a
  p2 -> p3 : a
  p3 -> p3 : a
  p3 -> q : b / charge
  q -> q : b / charge
child charge backward sum+
  initial: s
  accepting: f
  s -> s : a / 1
  s -> s : b
  s -> f : ^
"""


def _optimum(question, spec, system=None):
    """The exact optimum, once its witness has been replayed."""
    answer = question(spec, system)
    assert answer.status == "exact"
    assert binwa.evaluate(spec, answer.witness).value == answer.value
    return answer.value


def _range(spec, system=None):
    return _optimum(binwa.minimum, spec, system), _optimum(binwa.maximum, spec, system)


@pytest.mark.parametrize("parent", PARENTS)
def test_values_that_grow_with_the_prefix_have_no_greatest(parent):
    # On a^k (b) every call returns k.
    spec = binwa.parse(CHARGE_IN_THE_PREFIX, parent=parent)
    assert _range(spec) == (3, inf)
    assert binwa.maximum(spec).attained is not True
    assert binwa.check(spec, exists=">= 50").value >= 50


@pytest.mark.parametrize("parent", PARENTS)
def test_a_cap_on_values_that_grow_with_the_prefix_is_attained(parent):
    spec = binwa.parse(CHARGE_IN_THE_PREFIX, parent=parent, child="sum[0,5] clamp")
    assert _range(spec) == (3, 5)
    assert binwa.maximum(spec).attained is True
    assert binwa.check(spec, exists=">= 5").holds is True
    assert binwa.check(spec, forall="< 5", accepted_only=True).holds is False


@pytest.mark.parametrize("parent", PARENTS)
def test_a_dear_run_that_ends_first_does_not_hide_a_cheap_one(parent):
    # Only a letter that the parent forbids could keep the cheap run from ending.
    spec = binwa.parse(f"""
        alphabet: r g x
        parent {parent}
          initial: p
          p -> q : r / cost
          q -> p : g
        child cost forward sum+
          initial: s
          accepting: f
          s -> f : r / 10
          s -> t : r / 1
          t -> t : x
          t -> f : g
        """)
    assert _range(spec) == (1, 1)


@pytest.mark.parametrize("parent", AVERAGES)
def test_the_best_batch_is_neither_the_smallest_nor_endless(parent):
    # A batch of k is worth (1000 + k (k + 1) / 2) / (k + 1), which is least at k = 44.
    spec = binwa.parse(f"""
        alphabet: r t g
        parent {parent}
          initial: p
          accepting: p
          p -> q : t / 1000
          q -> q : r / wait
          q -> p : g
        {WAIT}""")
    assert _range(spec) == (Fraction(398, 9), inf)


@pytest.mark.parametrize("parent", AVERAGES)
@pytest.mark.parametrize("toll", [500, 10**18, 10**400], ids=["small", "large", "huge"])
def test_children_that_pile_up_for_free_all_pay_later(parent, toll):
    # Each call returns at least toll + 1, and enough of them drown the number 2 * toll.
    spec = binwa.parse(f"""
        alphabet: r s t g
        parent {parent}
          initial: p
          accepting: p
          p -> q : t / {2 * toll}
          q -> q : r / cost
          q -> u : s
          u -> u : s
          u -> v : t
          v -> p : g
        child cost forward sum+
          initial: c
          accepting: f
          c -> c : r
          c -> c : s / 1
          c -> c : t / {toll}
          c -> f : g
        """)
    assert _range(spec) == (toll + 1, inf)


@pytest.mark.parametrize("parent", ["limavg", "inf", "sup"])
def test_a_deadline_is_met_without_following_every_set_of_ages(parent):
    spec = binwa.parse(
        f"""
        alphabet: r t g
        parent {parent}
          initial: p
          p -> p : r / wait
          p -> p : t g
        {WAIT}""",
        child="sum[0,20]",
    )
    assert _range(spec) == (1, 20)


@pytest.mark.parametrize(
    ("parent", "least", "greatest"),
    [("limavg", 2, 48), ("inf", 0, 3), ("sup", 4, 50), ("liminf", 0, 46), ("limsup", 4, 50)],
)
def test_energy_that_only_the_system_bounds(parent, least, greatest):
    # The shortest cycle has the levels 3 1 4 2 0, and it can be run at any height up to 46.
    spec = binwa.parse(f"""
        alphabet: charge use
        parent {parent}
          initial: p
          p -> p : * / level
        child level backward sum
          initial: s
          accepting: f
          s -> s : charge / 3
          s -> s : use / -2
          s -> f : ^
        """)
    moves = [(level, "charge", level + 3) for level in range(48)]
    moves += [(level, "use", level - 2) for level in range(2, 51)]
    assert _range(spec, binwa.System(initial=0, transitions=moves)) == (least, greatest)


@pytest.mark.parametrize(("parent", "greatest"), [("inf", 4), ("sup", 8), ("limsup", 4)])
def test_a_parent_that_chooses_the_nearer_grant(parent, greatest):
    # Grants are at most 9 apart. Only before the first one is there no choice.
    spec = binwa.parse(f"""
        alphabet: r t g
        parent {parent}
          initial: p
          p -> p : r / wait
          p -> p : r / since
          p -> p : t g
        child since backward sum+
          initial: counting
          accepting: found
          counting -> counting : !g / 1
          counting -> found : g
        {WAIT}""")
    moves = [(age, letter, age + 1) for age in range(8) for letter in "rt"]
    moves += [(age, "g", 0) for age in range(9)]
    assert _range(spec, binwa.System(initial=0, transitions=moves)) == (1, greatest)


@pytest.mark.parametrize("parent", ["sup", "limsup"])
@pytest.mark.parametrize("direction", ["forward", "backward"])
def test_a_light_loop_beside_a_heavy_weight_is_not_unrolled(parent, direction):
    first, last, end = ("/ a b", "", "g") if direction == "forward" else ("", "/ a b", "r")
    children = "\n".join(
        f"""child {name} {direction} sum+
              initial: c
              accepting: f
              c -> c : !{end} !{heavy} / 1
              c -> c : {heavy} / {10**18 + extra}
              c -> f : {end}"""
        for name, heavy, extra in (("a", "x", 0), ("b", "y", 5))
    )
    spec = binwa.parse(f"""
        alphabet: r t x y g
        parent {parent}
          initial: p
          p -> q : r {first}
          q -> q : t
          q -> u : x y
          u -> p : g {last}
        {children}
    """)
    assert binwa.minimum(spec).value == 10**18 + 1
    assert binwa.check(spec, exists=f"<= {10**18}").holds is False


def test_requests_under_a_deadline_share_a_slot():
    # k requests at the start of a wait of 40 give (40 + ... + (41 - k)) / (k + 1), best at k = 8.
    spec = binwa.parse("""
        alphabet: r t g
        parent limavg
          initial: p
          p -> p : r / wait
          p -> p : t
          p -> p : g / 0
        child wait forward sum[0,40]
          initial: s
          accepting: f
          s -> s : !g / 1
          s -> f : g
    """)
    assert binwa.maximum(spec).value * 9 == sum(range(33, 41))
    assert binwa.width(spec).width == 40


@pytest.mark.parametrize(
    "spec", [binwa.catalog.average_response_time, binwa.catalog.minimal_regret]
)
def test_the_shortest_wait_has_no_greatest(spec):
    spec = spec().override(parent="inf")
    answer = binwa.maximum(spec)
    assert (answer.value, answer.attained, answer.witness) == (inf, False, None)
    assert binwa.check(spec, exists=">= 30").value >= 30


@pytest.mark.parametrize("parent", ["limavg", "sup", "limsup"])
def test_a_child_is_determinised_as_far_as_the_model_leads_it(parent):
    spec = binwa.parse(f"""
        alphabet: r t near far
        parent {parent}
          initial: p
          p -> p : r / wait
          p -> p : !r
        child wait forward sum+
          initial: a b
          accepting: f
          a -> a : !near / 1
          a -> f : near
          b -> b : !far / 2
          b -> f : far
    """)
    moves = [(age, ["near", "far"], 0) for age in range(4)]
    moves += [(age, ["r", "t"], age + 1) for age in range(3)]
    assert binwa.maximum(spec, binwa.System(initial=0, transitions=moves)).value == 6
