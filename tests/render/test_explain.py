"""Pictures of runs."""

import random
import re

import pytest

import binwa
from binwa._model.budget import Budget
from binwa._render.explain import timeline_of
from binwa._render.run_text import to_text
from binwa._render.style import colour
from tests.render.samples import AWKWARD, case, spec_named, system, texts


def row(picture, heading):
    """The cells of a row, through all bands."""
    lines = [line for line in picture.splitlines() if line.startswith(heading + " ")]
    return [cell for line in lines for cell in re.split(r"  +", line)[1:]]


def test_the_first_figure_of_the_paper():
    assert binwa.explain(case("art"), "g (r idle idle r r idle g)").splitlines()[:10] == [
        "The value is 11/3 (about 3.66667).",
        "",
        "          ┌prefix┐ ┌ round 1 ─────────────────────────────┐",
        "wait               ●1──1─────1──────1─────1─────1─────0► 6",
        "                                   ●1─────1─────1─────0► 3",
        "                                         ●1─────1─────0► 2",
        "position  1         2  3     4      5     6     7     8",
        "letter    g         r  idle  idle   r     r     idle  g",
        "value               6               3     2",
        "average             6               9/2   11/3",
    ]


def test_backward_children_point_left_from_below_the_letters():
    picture = binwa.explain(case("dcp"), "c (w r idle c)")
    assert picture.index("ahead") < picture.index("letter") < picture.index("back")
    assert re.search(r"2 ◄0─+1─+1●", picture)


def test_a_two_way_child_turns_and_returns_one_value():
    lines = binwa.explain(case("twoway_one_value"), "(o x m x x c)").splitlines()
    assert re.search(r"╭─+1─+1─+1─+1─+0► 6", lines[3])
    assert re.search(r"╰0─+1─+1●", lines[4])
    assert lines[3].index("╭") == lines[4].index("╰")


def test_the_states_of_the_system_stand_under_the_letters():
    picture = binwa.explain(case("art"), "(r idle g)", system("server"))
    assert row(picture, "system")[:4] == ["free", "w1", "w2", "free"]


def test_long_states_get_a_key():
    moves = {"r": ("a request is pending", 1), "g": ("nothing is pending", 0)}
    picture = binwa.explain(case("art"), "(r g)", binwa.System.explore(moves["g"], lambda _: moves))
    assert row(picture, "system")[:3] == ["s0", "s1", "s0"]
    assert "s1  ('a request is pending', 1)" in picture


def test_a_word_that_the_system_does_not_accept_says_so():
    picture = binwa.explain(case("art"), "(r g)", system("server"))
    assert "The system does not accept" in picture


def test_the_cut_may_lie_between_two_values_of_one_letter():
    picture = binwa.explain(case("forward_gain"), "(a b^N c)")
    assert "-16/11, 0" in row(picture, "average")
    assert "The cut lies after the call of down at position 11" in picture
    assert "cut" in texts(picture._repr_svg_())


def test_the_value_that_decides_a_supremum_is_marked():
    lines = binwa.explain(case("art").override(parent="sup"), "r g r idle g (r g)").splitlines()
    values = next(line for line in lines if line.startswith("value"))
    mark = next(line for line in lines if line.startswith("decides"))
    assert values[mark.index("▲")] == "2"


def test_a_rejected_word_shows_what_fails():
    picture = binwa.explain(case("art"), "r g r (idle)")
    assert picture.startswith("The word is rejected (a child never ends)")
    assert "► never ends" in picture


def test_a_long_run_keeps_its_ends_and_leaves_out_the_middle():
    picture = binwa.explain(case("art"), "(r idle^300 g)")
    positions = row(picture, "position")
    assert {"1", "302", "303"} <= set(positions)
    assert len(positions) < 40
    assert "► 301" in picture


def test_calls_that_find_no_room_are_counted():
    assert "no room for 10 more calls of level" in binwa.explain(case("ae"), "(1^n -1^n)")


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text(name):
    spec = spec_named(name)
    picture = binwa.explain(spec, binwa.Word(loop=(name,)))
    assert "\x1b" not in picture
    assert name.replace("\x1b", "\\x1b") in texts(picture._repr_svg_())


def test_random_runs_fit_the_screen_in_every_style():
    dice = random.Random(5)
    for seed in range(40):
        spec = binwa.random_spec(seed, system=seed % 3 == 0)
        prefix, loop = (dice.choices(spec.alphabet, k=dice.randint(k, 4)) for k in (0, 1))
        word = f"{' '.join(prefix)} ({' '.join(loop)}^{dice.choice([1, 1, 2, 30])})"
        timeline = timeline_of(spec, word, None, Budget())
        text = to_text(timeline, 80)
        assert max(map(len, text.splitlines())) <= 80
        assert to_text(timeline, 80, unicode=False).isascii()
        assert re.sub(r"\x1b\[[\d;]*m", "", to_text(timeline, 80, colour)) == text
        assert set(loop[:1]) <= set(texts(binwa.explain(spec, word, format="svg")))
