"""What the statements of a .nwa file mean."""

from fractions import Fraction

import pytest

from binwa import EDGE, BoundedSum, Call, Step, load, load_system, parse, parse_system
from tests.formats.samples import AUT, EVERYTHING, QUAK, SPEC, SYSTEM, content, error_of


def test_every_construct():
    spec = parse(EVERYTHING)
    parent, back, both = spec.parent, spec.children["back"], spec.children["both"]
    assert spec.alphabet == ("café", "GET /", "-1", "read", "stuck")
    assert spec._alphabet.patterns == (("read", "r1(*)"), ("read", "r2(*)"))
    assert [(a, str(f)) for a, f in spec._alphabet.formulas] == [
        ("stuck", 'busy & !("x=1" | done)')
    ]
    assert (parent.function, parent.finite, parent.resolve) == ("sup", True, "max")
    assert parent.initial == ["p", "q"]
    assert [set(states) for states in parent.accepting] == [{"p"}, {"q", "#"}]
    calls = (Call("back"), Fraction(-7, 2), Call("both", "turn"))
    assert set(parent.transitions) == {
        *((source, letter, "q", calls) for source in "pq" for letter in ("café", "GET /")),
        *(("q", letter, "#", (Fraction(1, 4),)) for letter in spec.alphabet),
        *(("#", letter, "p", ()) for letter in ("café", "GET /", "-1")),
    }
    assert back.function == BoundedSum(-3, 5, "suffix", "clamp")
    assert set(back.transitions) == {
        *(("s", letter, "s", Step("-1/100", dt="dt")) for letter in spec.alphabet[1:]),
        *(("s", letter, "f", Step(1, dt="dt.before")) for letter in ("café", EDGE)),
    }
    assert set(both.transitions) == {
        *(("out", letter, "turn", Step(-2, move="right")) for letter in (*spec.alphabet, EDGE)),
        ("turn", "-1", "end", Step(3, move="left")),
    }
    assert {letter for _, letter, _, _ in spec.system.transitions} == {"r1(d1)", "café"}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a->b:x", ("a", "x", "b")),
        ("a-->-b:-1", ("a-", "-1", "-b")),
        ("parent -> child : system", ("parent", "system", "child")),
        ("initial->accepting:alphabet", ("initial", "alphabet", "accepting")),
        ('"a->b" -> ":" : "#/" # "', ("a->b", "#/", ":")),
        (r'"\"" -> "\\" : "C:\new"', ('"', "C:\\new", "\\")),
        (r'"\u{a}" -> "" : "^"', ("\n", "^", "")),
        ('"a", a -> a : "x" x', ("a", "x", "a")),
        ("состояние -> 状態 : हिन्दी", ("состояние", "हिन्दी", "状態")),
        ('"“a” → b" -> b : "−"', ("“a” → b", "−", "b")),
    ],
)
@pytest.mark.filterwarnings("ignore::binwa.SpecWarning")
def test_names(line, expected):
    assert list(parse_system(f"system\ninitial: a\n{line}").transitions) == [(*expected, None)]


def test_a_name_is_one_state_however_it_is_written():
    text = 'system\ninitial: a\n"a" -> "b c" : x\n"b\\u{20}c", d -> a : x\n"é" -> é : x'
    assert sorted(parse_system(text).states) == ["a", "b c", "d", "é"]


@pytest.mark.parametrize(
    ("label", "step"),
    [
        ("", Step(0)),
        ("/+007", Step(7)),
        ("/ -.5", Step("-1/2")),
        ("/ -7/2", Step("-7/2")),
        ("/ " + "9" * 5000, Step(10**5000 - 1)),
        ("/ -dt", Step(-1, dt="dt")),
        ("/ 0.5 * DT.After", Step("1/2", dt="dt.after")),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_weights(label, step):
    child = parse(SPEC.replace("/ 1", label)).children["wait"]
    assert next(child.transitions)[3] == step


def test_equal_weights_are_one_label():
    lines = "".join(f"q -> q : a{i} {w}\n" for i, w in enumerate(["/ 1", "/1", "/ 2/2", "/ 1.0"]))
    assert parse(f"parent sup\ninitial: q\n{lines}").parent._table.labels == ((1,),)


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("SUM-", "sum-"),
        ("sum[0,5]", BoundedSum(0, 5)),
        ("sum [ -1/2 , 2.5 ] infix", BoundedSum("-1/2", "5/2", "infix")),
        ("sum[0,5] stick", BoundedSum(0, 5, "prefix", "stick")),
        ("sum[0,5] clamp suffix # a battery", BoundedSum(0, 5, "suffix", "clamp")),
        (f"sum[0,{10**30}]", BoundedSum(0, 10**30)),
    ],
)
def test_child_functions(text, function):
    assert parse(SPEC.replace("sum+", text)).children["wait"].function == function


def test_sections_and_letters_come_in_any_order():
    head, parent, child = SPEC.split("\n\n")
    assert content(parse("\n".join([child, parent, head]))) == content(parse(SPEC))


def test_a_childs_accepting_lines_are_one_set():
    child = parse(SPEC + "accepting: counting").children["wait"]
    assert child.accepting == [["counting", "found"]]


def test_overrides():
    spec = parse(SPEC, parent="sup", child="max", only="wait")
    assert (spec.parent.function, spec.children["wait"].function) == ("sup", "max")
    assert spec.only == "wait"


def test_a_systems_wildcards_need_letters():
    text = "system\ninitial: s\ns -> s : !r"
    assert "declares none" in error_of(parse_system, text).message
    assert parse_system(text, alphabet=["r", "g"])._table.letters == ("g",)
    assert parse_system(text + "\nalphabet: r x", alphabet=["r", "g"])._table.letters == ("x",)
    assert "not in the alphabet" in error_of(parse_system, text, alphabet=["g"]).message


def test_a_specs_file_gives_its_system():
    assert content(parse_system(EVERYTHING)) == content(parse(EVERYTHING).system)


@pytest.mark.parametrize(
    "text", [SYSTEM, "system\ninitial: s\ns -> s : *", AUT, "HOA: v1", "// a\nmdp\nmodule m"]
)
def test_a_system_is_no_spec(text):
    assert "a spec is needed" in error_of(parse, text).message


@pytest.mark.parametrize("text", [SPEC, QUAK])
def test_a_spec_is_no_system(text):
    assert "a system is needed" in error_of(parse_system, text).message


def test_the_format_goes_by_content(tmp_path):
    (tmp_path / "a.nwa").write_text(AUT, encoding="utf-8")
    (tmp_path / "b.aut").write_text(SPEC, encoding="utf-8")
    assert load_system(tmp_path / "a.nwa").initial == [1]
    assert load(tmp_path / "b.aut").alphabet == ("r", "g", "idle")


def test_many_states_keep_their_names():
    names = [f"s{i}" if i % 3 else f"a rather long name {i}" for i in range(3000)]
    rows = [(name, "x", names[i * 7 % 3000], None) for i, name in enumerate(names)]
    written = {name: name if name[0] == "s" else f'"{name}"' for name in names}
    lines = "".join(f"{written[s]} -> {written[t]} : x\n" for s, _, t, _ in rows)
    system = parse_system(f"system\ninitial: s1\n{lines}")
    assert list(system.transitions) == rows
    assert len(system.states) == 3000
