"""Pictures of specs and systems."""

import pickle
import re
import shutil
import subprocess

import pytest

import binwa
from tests.render.samples import AWKWARD, case, spec_named, system, texts

needs_graphviz = pytest.mark.skipif(shutil.which("dot") is None, reason="needs Graphviz")


@pytest.fixture
def no_graphviz(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def test_parallel_edges_are_merged():
    dot = binwa.draw(case("art"))
    assert re.findall(r'n\w+ -> n\w+ \[label="(.*?)"', dot) == ["!g / 1", "g", "r / wait\\n!r"]


def test_mermaid_has_every_part_and_marks_accepting_states():
    chart = binwa.draw(case("art"), "mermaid")
    assert '["parent limavg"]' in chart
    assert '["child wait forward sum+"]' in chart
    assert '((("found")))' in chart
    assert '(["counting"])' in chart


def test_several_accepting_sets_are_told_apart():
    rows = [("a", "x", "b"), ("b", "x", "a")]
    dot = binwa.draw(binwa.System(initial="a", transitions=rows, accepting=[["a"], ["a", "b"]]))
    assert '"a\\nsets 1, 2"' in dot
    assert '"b\\nset 2"' in dot


@needs_graphviz
def test_svg_shows_states_and_labels():
    assert {"free", "w4", "r, idle"} <= set(texts(binwa.draw(system("server"), "svg")))


@needs_graphviz
@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text_through_graphviz(name):
    shown, spec = name.replace("\x1b", "\\x1b"), spec_named(name)
    assert shown in texts(binwa.draw(spec, "svg"))
    done = subprocess.run(["dot", "-Tsvg"], input=binwa.draw(spec).encode(), capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert shown in texts(done.stdout)


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text_in_mermaid(name):
    labels = re.findall(r'"(.*?)"', binwa.draw(spec_named(name), "mermaid"))
    assert not any(re.search(r"[<&`*%\\\]]", label) for label in labels)
    decoded = [re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label) for label in labels]
    assert name.replace("\x1b", "\\x1b") in decoded


@pytest.mark.usefixtures("no_graphviz")
class TestWithoutGraphviz:
    def test_svg_says_how_to_get_it_and_offers_the_other_formats(self):
        with pytest.raises(binwa.InputError, match=r"(?s)install graphviz.*dot and mermaid"):
            binwa.draw(case("art"), "svg")

    @pytest.mark.parametrize("name", AWKWARD)
    def test_a_notebook_still_gets_a_picture(self, name):
        assert name.replace("\x1b", "\\x1b") in texts(spec_named(name)._repr_svg_())

    def test_every_state_of_a_random_spec_is_drawn(self):
        for seed in range(60):
            spec = binwa.random_spec(seed, states=5, system=True)
            parts = [spec.parent, *spec.children.values(), spec.system]
            states = {str(state) for part in parts for state in part.states}
            assert states <= set(texts(spec._repr_svg_()))

    def test_a_large_system_shrinks_to_its_size(self):
        ring = binwa.System.explore(0, lambda n: [("tick", (n + 1) % 5000)])
        assert "5,000 states" in texts(ring._repr_svg_())

    def test_a_drawing_is_a_string_that_shows_itself(self):
        drawing = binwa.draw(case("art"))
        assert "counting" in texts(drawing._repr_svg_())
        assert pickle.loads(pickle.dumps(drawing)) == drawing


def test_bad_arguments_are_input_errors():
    with pytest.raises(binwa.InputError, match="mermaid"):
        binwa.draw(case("art"), "png")
    with pytest.raises(binwa.InputError, match="Spec or a System"):
        binwa.draw("art.nwa")
