"""QuAK's format, read and written, and its names for value functions."""

from fractions import Fraction
from random import Random

import pytest

from binwa import BoundedSum, Call, InputError, SpecWarning, Step, Word, dumps, parse, random_spec
from binwa._evaluation import evaluate
from binwa._model.budget import Budget
from tests.formats.samples import EVERYTHING, PLAIN_QUAK, QUAK, SPEC, content, error_of


def read(text):
    return parse(text, parent="Sup", child="SumPlus")


def test_a_nested_file():
    expected = """
        alphabet: r g
        parent sup resolve max
          initial: p
          p -> p : r / child1
          p -> p : g
        child child1 forward sum+
          initial: wait
          accepting: "(done,é)"
          wait -> wait : r / -3/2
          wait -> "(done,é)" : g / 1
    """
    assert content(read(QUAK)) == content(parse(expected))


def test_a_plain_file():
    parent = parse(PLAIN_QUAK, parent="LimInfAvg").parent
    assert (parent.function, parent.resolve, parent.accepting) == ("limavg", "max", [])
    assert list(parent.transitions) == [("p", "a", "q", (1,)), ("q", "b", "p", (-25,))]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("r : 1, p -> p", "r:1,p->p"),
        ("r : 1, p -> p", "r : 1.0 , p -> p"),
        ("g : 0, p", "g : SILENT, p"),
        ("@CHILD 0\n", ""),
        ("final: all\n", ""),
        ("final: all\n", "final: nowhere\nfinal : ALL\n"),
        ("final: (done,é)", "final: wait\nfinal:(done,é), # the last one wins"),
        ("@CHILD 1", "@child 1 # a comment"),
    ],
)
def test_other_spellings(old, new):
    assert content(read(QUAK.replace(old, new))) == content(read(QUAK))


def test_names_may_hold_commas_and_colons():
    parent = read('final: (p,q) a:b\nfinal : 1, (p,q) -> a:b\n"x : 2, a:b -> (p,q)').parent
    assert parent.initial == ["(p,q)"]
    assert parent.accepting == [["(p,q)", "a:b"]]
    assert [row[:3] for row in parent.transitions] == [
        ("(p,q)", "final", "a:b"),
        ("a:b", '"x', "(p,q)"),
    ]


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        ("0.1", Fraction(1, 10)),
        ("0xC0200000", Fraction(-5, 2)),
        ("0x3dcccccd", Fraction(13421773, 2**27)),
        ("0x1", Fraction(1, 2**149)),
        ("25E-2", Fraction(1, 4)),
        (str(2**70), 2**70),
    ],
)
def test_weights(text, weight):
    assert read(f"a : {text}, p -> p").parent._table.labels == ((weight,),)


@pytest.mark.parametrize("final", ["all", "start"])
def test_a_child_reads_a_letter_even_if_it_starts_in_a_final_state(final):
    spec = read(f"@PARENT\na : 2, p -> p\n@CHILD 2\nfinal: {final}\na : 5, start -> start")
    child = spec.children["child2"]
    assert spec.parent._table.labels == ((Call("child2"),),)
    assert (child.initial, child.accepting) == (["start_"], [["start"]])
    assert set(child.transitions) == {(s, "a", "start", Step(5)) for s in ("start", "start_")}


@pytest.mark.parametrize(
    ("old", "new", "line", "report"),
    [
        ("r : 1, p", "r : 2, p", 3, "no @CHILD 2"),
        ("r : 1, p", "r : 1.5, p", 3, "no @CHILD 1.5"),
        ("r : 1, p", "r : 1 p", 3, "LETTER : WEIGHT, SOURCE -> TARGET"),
        ("r : 1, p", "r : 1, p q", 3, "expected one state"),
        ("r : 1, p", " : 1, p", 3, "expected one letter"),
        ("-1.5", "x", 8, "not a number"),
        ("-1.5", "0x7f800000", 8, "not a finite number"),
        ("-1.5", "0x7fc00000", 8, "not a finite number"),
        ("-1.5", "SILENT", 8, "only a parent's"),
        ("@CHILD 0", "@CHILD 1", 6, "defined twice"),
        ("@CHILD 0", "@CHILD", 5, "and a number"),
        ("@PARENT", "@CHILD 2", 1, "no @PARENT"),
        ("@PARENT", "a : 1, p -> p\n@PARENT", 1, "must stand under"),
        ("final: (done,é)", "", 6, "needs a line final:"),
        ("final: all", "finals: all", 2, "did you mean 'final'?"),
    ],
)
def test_faults(old, new, line, report):
    error = error_of(read, QUAK.replace(old, new))
    assert error.line == line
    assert report in str(error)


def test_value_functions_are_asked_for():
    assert error_of(parse, QUAK).message.endswith("give --parent and --child")
    assert error_of(parse, QUAK, parent="sup").message.endswith("give --child")
    assert error_of(parse, PLAIN_QUAK).message.endswith("give --parent")
    assert "needs its bound" in error_of(parse, QUAK, parent="sup", child="SumB").message


@pytest.mark.parametrize("text", [QUAK, SPEC])
def test_quaks_names_for_functions(text):
    parents = {"Inf": "inf", "LimSup": "limsup", "LimInfAvg": "limavg", "LimSupAvg": "limsupavg"}
    children = {"Min_f": "min", "Max_f": "max", "SumPlus": "sum+", "SumMinus": "sum-"}
    children |= dict.fromkeys(["SumB:3", "SumB 3", "SumB(3)"], BoundedSum(-3, 3, "prefix", "stick"))
    for name, function in parents.items():
        assert parse(text, parent=name, child="sum").parent.function == function
    for name, function in children.items():
        (child,) = parse(text, parent="sup", child=name).children.values()
        assert child.function == function


def test_a_written_file():
    assert dumps(parse(SPEC.replace("/ 1", "/ 1/8")), "quak").split("\n") == [
        "# --parent LimInfAvg --child SumPlus",
        "@PARENT",
        "r : 1, q -> q",
        "g : 0, q -> q",
        "idle : 0, q -> q",
        "",
        "@CHILD 0",
        "",
        "# wait",
        "@CHILD 1",
        "final: found",
        "r : 0.125, counting -> counting",
        "idle : 0.125, counting -> counting",
        "g : 0, counting -> found",
        "",
    ]


def test_odd_states_and_unread_letters():
    text = """
        alphabet: a unread
        parent sup resolve max
          initial: "x y" all
          accepting: all
          "x y" -> x_y : a / 1
          x_y, all -> all : a / -20
    """
    spec = read(dumps(parse(text), "quak"))
    assert spec.alphabet == ("a", "unread")
    assert len(spec.parent.accepting[0]) == 1
    assert evaluate(spec, Word((), ("a",)), Budget()).value == 1


@pytest.mark.filterwarnings("ignore::binwa.SpecWarning")
def test_what_is_written_keeps_its_values():
    random, compared = Random(1), 0
    for seed in range(1200):
        child = random.choice(["sum", "sum+", "sum-", "min", "max", "sum[-3,3] stick"])
        spec = random_spec(seed, child=child, directions="forward", children=seed % 3)
        try:
            text = dumps(spec, "quak")
        except InputError:
            continue
        options = text.partition("\n")[0].split()[2::2]
        again = parse(text, **dict(zip(["parent", "child"], options, strict=False)))
        assert set(again.alphabet) == set(spec.alphabet)
        for _ in range(4):
            word = Word(*(tuple(random.choices(spec.alphabet, k=k)) for k in (1, 2)))
            before, after = (evaluate(each, word, Budget()) for each in (spec, again))
            assert before.status == after.status, (seed, word)
            if before.status == "exact":
                assert before.value == after.value, (seed, word)
                compared += 1
    assert compared > 100


@pytest.mark.parametrize(
    ("old", "new", "misfit"),
    [
        ("forward", "backward", "the child wait is backward"),
        ("sum+", "sum[0,3]", "the function sum[0,3] prefix reject"),
        ("/ 1", "/ 1/3", "the weight 1/3"),
        ("/ 1", "/ dt", "the weight dt"),
        ("/ wait", "/ wait wait", "emits several values"),
        (": g idle", ": g idle / 2", "plain numbers as well as calls"),
        (": g idle", ": *", "the parent is nondeterministic"),
        ("limavg", "sup finite", "the parent is finite"),
        ("initial: q", "initial: q\naccepting: q\naccepting: q", "2 accepting sets"),
        ("accepting: found", "accepting: found counting", "may stay silent"),
        ("found : g", "found : g\nfound -> found : g", "may stop or go on"),
        ("idle", '"GET /"', 'the letter "GET /"'),
    ],
)
def test_what_does_not_fit(old, new, misfit):
    _, only = error_of(dumps, parse(SPEC.replace(old, new)), "quak").message.split("\n")
    assert misfit in only


def test_all_misfits_are_listed():
    assert error_of(dumps, parse(EVERYTHING), "quak").message.count("\n") > 6


def test_lost_patterns_are_mentioned():
    with pytest.warns(SpecWarning, match="patterns"):
        dumps(parse(SPEC + 'letter r: "request*"'), "quak")
