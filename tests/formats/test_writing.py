"""A written .nwa file reads back with the same meaning."""

from random import Random

import pytest

from binwa import Call, Child, Fold, Parent, Spec, System, dumps, parse, parse_system, random_spec
from binwa._model.names import quote, unquote
from tests.formats.samples import CASES, EVERYTHING, SPEC, content, error_of

pytestmark = pytest.mark.filterwarnings("ignore::binwa.SpecWarning")

PIECES = [*'ab1 -.>:/#"\\,*!^@\n\r\t\0\x1a\x85\xa0\xad\u2028\ufeff\ud800“”→−é€\u0338\u200d']
PIECES += ["e\u0301", "\\u{41}", "->", "parent", "dt", "never"]


def random_name(random):
    return "".join(random.choices(PIECES, k=random.randrange(4)))


def test_a_plain_spec_is_written_as_a_person_would():
    assert dumps(parse(SPEC)) == SPEC.partition("\n")[2].replace(": g idle", ": !r")


def test_every_construct():
    assert content(parse(dumps(parse(EVERYTHING)))) == content(parse(EVERYTHING))


def test_the_known_cases():
    for path in CASES.glob("*.nwa"):
        text = path.read_text()
        read = parse if "\nparent " in text else parse_system
        assert content(read(dumps(read(text)))) == content(read(text)), path


def test_random_specs():
    for seed in range(150):
        spec = random_spec(seed, system=seed % 2 == 0)
        assert content(parse(dumps(spec))) == content(spec), seed


def test_any_text_is_a_name():
    random = Random(1)
    for _ in range(400):
        a, b, s, t, pattern = (random_name(random) for _ in range(5))
        name = random_name(random) + "c"
        assert unquote(quote(a)) == a
        child = Child(name, "backward", "sum", initial=[s], accepting=[t], transitions=[(s, a, t)])
        rows = [(s, a, t, Call(name, t)), (t, b, s, Call(name))]
        parent = Parent("sup", initial=[s, t], accepting=[[t, s]], transitions=rows)
        spec = Spec(parent, [child], alphabet=[a, b], patterns={b: [pattern, a]})
        assert content(parse(dumps(spec))) == content(spec)


def test_states_that_print_alike_stay_apart():
    states = [1, "1", "1.2", (1, "a\nb"), str((1, "a\nb")), None, "None"]
    rows = [(state, "x", states[i - 1]) for i, state in enumerate(states)]
    system = parse_system(dumps(System(initial=["1"], accepting=[[1]], transitions=rows)))
    successor = {source: target for source, _, target, _ in system.transitions}
    assert len(successor) == len(set(successor.values())) == len(states)
    assert system.accepting == [[successor[system.initial[0]]]]


def test_a_call_names_the_right_one_of_two_alike_states():
    rows = [(1, "a", "end", 5), ("1", "a", "end", 7)]
    child = Child("c", "forward", "sum", initial=[1], accepting=["end"], transitions=rows)
    parent = Parent("sup", initial="q", transitions=[("q", "a", "q", Call("c", "1"))])
    spec = parse(dumps(Spec(parent, [child])))
    ((call,),) = spec.parent._table.labels
    assert [w.weight for s, _, _, w in spec.children["c"].transitions if s == call.state] == [7]


def test_a_called_state_without_transitions():
    text = SPEC.replace("/ wait", "/ wait@dead") + "dead -> dead : !r !g !idle"
    assert content(parse(dumps(parse(text)))) == content(parse(text))


def test_an_empty_accepting_set_stays_unreachable():
    rows = [("never", "a", "never")]
    system = parse_system(dumps(System(initial="never", accepting=[[]], transitions=rows)))
    assert len(system.accepting) == 1
    assert "never" not in system.accepting[0]


def test_what_cannot_be_written():
    fold = Fold(0, lambda memory, weight: memory, lambda memory: memory)
    assert "Fold" in error_of(dumps, parse(SPEC, child=fold)).message
    assert "only the child wait" in error_of(dumps, parse(SPEC, only="wait")).message
    assert "did you mean 'quak'" in str(error_of(dumps, parse(SPEC), "quack"))
    assert "not str" in error_of(dumps, SPEC).message
