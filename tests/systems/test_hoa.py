"""HOA: what is read, what is refused, what is written, and whether Spot agrees."""

import random
import re
import warnings

import pytest

from binwa import InputError, SpecWarning, System, dumps, parse_system
from binwa._formats.hoa import parse_hoa, write_hoa
from binwa._model.formula_syntax import parse_formula
from binwa._systems import bind
from tests.systems.lassos import accepts, hoa, language, lassos, random_system, spec_over
from tests.systems.spot import needs_spot, spot

VALUATIONS = ["", "a", "b", "ab"]
BOTH = "2 Inf(0) & Inf(1)"


def words(text):
    system = parse_hoa(text)
    guards = dict(zip(system._table.letters, system._guards, strict=True))

    def reads(label, true):
        return guards[label].holds(set(true))

    return {lasso for lasso in lassos(VALUATIONS) if accepts(system, *lasso, reads)}


EXPLICIT = "State: 0 [!0&!1] 0 [0&!1] 0 {0} [!0&1] 0 {1} [0&1] 0 {0 1}"
BY_STATE = " ".join(
    f"State: [{label}] {i} {marks} 0 1 2"
    for i, (label, marks) in enumerate([("0", "{0}"), ("1", "{1}"), ("t", "")])
)
SPELLINGS = {
    "explicit": hoa(EXPLICIT, acceptance=BOTH),
    "implicit": hoa("State: 0 0 0{0} 0{1} 0{0 1}", acceptance=BOTH),
    "state labels": hoa(BY_STATE, acceptance=BOTH, more="Start: 0 Start: 1 Start: 2"),
    "complements": hoa("State: 0 0{0 1} 0{1} 0{0} 0", acceptance="2 (Inf(!0)) & t & Inf(!1)"),
    "aliases": hoa(
        "State: 0 [@x] 0 {0} [!(!@y | f)] 0 {2} [t] 0 {1}",
        acceptance="3 Inf(0) & Inf(2)",
        more="Alias: @x 0 Alias: @b-1 1 Alias: @y @b-1 Start: 0",
    ),
    "mixed marks": hoa(
        'State: 1 "seen" {0} [t] 0 [1] 0 {1} [0] 1 [0&1] 1 {1} State: 0 [0] 1 [t] 0 [1] 0 {1}',
        acceptance=BOTH,
    ),
    "any order": 'HOA: v1 Alias: @a 0 tool: "x:" "1" Start: 0 my-own: 1 t "--BODY--" '
    f'Acceptance: {BOTH} States: 1 AP: 2 "a" "b" --BODY-- {EXPLICIT} --END--',
    "comments": hoa(EXPLICIT, acceptance=BOTH).replace(" ", "/* ] /* [ */ */"),
    "aborted": "HOA: v1 States: --ABORT-- " + hoa(EXPLICIT, acceptance=BOTH) + "HOA: --ABORT--",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_of_one_language(name):
    expected = {lasso for lasso in lassos(VALUATIONS) if set("".join(lasso[1])) == {"a", "b"}}
    assert words(SPELLINGS[name]) == expected


def test_implicit_labels_count_from_the_lowest_bit():
    assert words(hoa("State: 0 1 0 1 1")) == {
        w for w in lassos(VALUATIONS) if {*w[0], *w[1]} == {"a"}
    }


@pytest.mark.parametrize(
    "text",
    [
        hoa("State: 0 [t] 0", acceptance="0 f"),
        hoa("State: 0 [t] 0", acceptance="1 Inf(0)"),
        hoa("State: 0 [t] 0", more=""),
        hoa("State: 0 [f] 0"),
        hoa("", more="States: 0"),
    ],
)
def test_empty_languages(text):
    assert words(text) == set()


def test_states_keep_their_names_if_these_differ():
    assert parse_hoa(hoa(r'State: 0 "a \"b\"" [t] 7')).states == ('a "b"', 7)
    assert parse_hoa(hoa('State: 0 "x" [t] 1 State: 1 "x"')).states == (0, 1)


def test_sets_on_edges_cost_a_counter_and_not_their_subsets():
    edges = " ".join(f"[{i}] 0 {{{i}}}" for i in range(20))
    condition = "20 " + "&".join(f"Inf({i})" for i in range(20))
    text = hoa(f"State: 0 {edges}", " ".join(f"p{i}" for i in range(20)), condition)
    assert len(parse_hoa(text).states) == 21


DOUBLING = "Alias: @0 0 " + " ".join(f"Alias: @{i + 1} (@{i}&1)|(!@{i}&0)" for i in range(45))
DEEPENING = "Alias: @0 0 " + " ".join(f"Alias: @{i + 1} !(@{i}&1)" for i in range(2000))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (hoa("", acceptance="1 Fin(0)"), r"(?s)co-Buchi acceptance.*autfilt --tgba"),
        (hoa("", acceptance="2 Fin(0)&Inf(1)", more="acc-name: Rabin 1"), "Rabin acceptance"),
        (hoa("", acceptance="2 Inf(0)|Inf(1)"), r"Inf\(0\) \| Inf\(1\) acceptance"),
        (hoa("", acceptance="1 !Inf(0)"), r"!Inf\(0\) acceptance"),
        (hoa("State: 0 [t] 0&1"), r"(?s)alternating.*autfilt"),
        (hoa("", more="Start: 0&1"), "alternating"),
        (hoa("State: 0 [2] 0"), "^m.hoa:6:11: 2 is not the number of a proposition"),
        (hoa("State: 0 [0] 0 {0}"), "0 is not the number of an acceptance set"),
        (hoa("State: 0 [0] 1", more="States: 1"), "1 is not the number of a state"),
        (hoa("State: 0 [@a] 0"), "not defined"),
        (hoa("", more="Alias: @a 0 Alias: @a 1"), "defined twice"),
        (hoa("State: 0 State: 0"), "state 0 is defined twice"),
        (hoa("State: 0 0 0 0"), r"needs 2\^2 edges, but this has 3"),
        (hoa("State: 0 [0] 0 0"), "all edges of a state have labels"),
        (hoa("State: [0] 0 [0] 0"), "a state with a label"),
        (hoa("", "a a"), "two propositions"),
        (hoa("").replace("AP: 2", "AP: 3"), "counts 3 but names 2"),
        (hoa("", more="AP: 0"), "twice"),
        (hoa("").replace("v1", "v2"), "version v1"),
        (hoa("").replace("Acceptance: 0 t", ""), "lacks 'Acceptance:'"),
        (hoa("State: 0 [0] 0").replace("--END--", ""), "not the end of the file"),
        (hoa("/* /* */"), "never closed"),
        (hoa("") * 2, "more than one automaton"),
        (hoa("State: " + "9" * 10**4), "must be less than"),
        (hoa("State: 0 [" + "(" * 10**4), "nest at most"),
        (hoa("", more=DEEPENING), "nest at most"),
        (hoa("", more=DOUBLING), "more than 1,000,000 symbols"),
    ],
    ids=range(27),
)
def test_refusals_name_their_cause(text, message):
    with pytest.raises(InputError, match=message) as caught:
        parse_hoa(text, "m.hoa")
    assert caught.value.line


def test_an_unknown_capitalised_header_is_reported():
    with pytest.warns(SpecWarning, match="Alphabet:"):
        parse_hoa(hoa("", more="Alphabet: 2"))


def mutated(rng, text):
    tokens = re.findall(r"\w+:?|--\w+--|\s+|.", text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(tokens))
        noise = [rng.choice(tokens), rng.choice('"\\/*@!&|()[]{}\0²٣é'), "--ABORT-- ", "9" * 12, ""]
        tokens[at : at + rng.choice([0, 1, 1, 5])] = [rng.choice(noise)]
    return "".join(tokens)


def fuzz(seed, count):
    """How many damaged texts were still read. Any exception but InputError gets out."""
    rng, read = random.Random(seed), 0
    spec = spec_over(["a", "idle"], formulas={"f": "b"})
    for _ in range(count):
        with warnings.catch_warnings(action="ignore"):
            try:
                system = parse_hoa(mutated(rng, rng.choice(list(SPELLINGS.values()))))
                read += 1
                parse_hoa(write_hoa(system))
                bind(spec, [system])
            except InputError as error:
                str(error)
        try:
            formula = parse_formula(mutated(rng, '!(a & "b \\" c") | true && ¬d'))
        except InputError as error:
            str(error)
        else:
            assert parse_formula(str(formula)) == formula
    return read


def test_damaged_texts_give_input_errors():
    assert 50 < fuzz(5, 2000) < 1500


def test_plain_systems_read_back():
    rng = random.Random(6)
    letters = ["a", 'b"\\']
    for _ in range(30):
        system = random_system(rng, letters)
        back = bind(spec_over([*letters, "idle"]), [parse_system(dumps(system, "hoa"))])
        assert language(back, [*letters, "idle"]) == language(system, letters)


def test_letters_are_written_with_their_formulas():
    spec = spec_over(["tick", "idle"], formulas={"req": "req & !gnt", "both": "req"})
    rng = random.Random(7)
    for _ in range(10):
        system = random_system(rng, spec.alphabet)
        back = parse_hoa(write_hoa(system, spec._alphabet))
        assert set(back._propositions) == {"tick", "idle", "req", "gnt"}
        assert language(bind(spec, [back]), spec.alphabet, 2) == language(system, spec.alphabet, 2)


def test_valuations_are_written_over_their_propositions():
    system = System(initial=0, transitions=[(0, "{a,b}", 0), (0, "{}", 0)])
    assert 'AP: 2 "a" "b"' in write_hoa(system)
    assert "[0&1] 0\n[!0&!1] 0" in write_hoa(system)


def test_what_cannot_be_written_is_refused():
    with pytest.raises(InputError, match="only as hoa"):
        dumps(parse_hoa(hoa("State: 0 [0] 0")))
    with pytest.raises(InputError, match="501 propositions"):
        write_hoa(System(initial=0, transitions=[(0, str(i), 0) for i in range(501)]))


def assert_spot_agrees(stream, folder):
    for text in re.findall(r"(?s)HOA:.*?--END--", stream):
        (folder / "given.hoa").write_text(text)
        written = write_hoa(parse_hoa(text))
        same = spot("autfilt", "--count", f"--equivalent-to={folder}/given.hoa", text=written)
        assert same == "1\n", text


@needs_spot
@pytest.mark.parametrize("style", ["-H", "-Hi", "-Hk", "-Hl", "-Hm", "-Hb", "-Hv", "-H1.1", "-B"])
def test_spot_finds_translated_formulas_unchanged(style, tmp_path):
    formulas = spot("randltl", "-n4", "--seed", str(sum(style.encode())), "--tree-size=12", "3")
    formulas += 'GF a & GF "b c" & G(a -> X !a)\nGF(a <-> X b)\n'
    complete = ["-C", "-D"] if style == "-Hi" else []
    assert_spot_agrees(spot("ltl2tgba", style, *complete, text=formulas), tmp_path)


@needs_spot
def test_spot_finds_random_automata_unchanged(tmp_path):
    stream = spot(
        "randaut", "-n15", "-Q1..3", "-e0.6", "-a0.4", "-A", "generalized-Buchi 0..3", "2"
    )
    assert_spot_agrees(
        stream + "".join(v for k, v in SPELLINGS.items() if k != "aborted"), tmp_path
    )


@needs_spot
@pytest.mark.parametrize("condition", ["Rabin 1", "Streett 1", "parity max odd 3", "co-Buchi"])
def test_the_advised_conversion_works(condition):
    text = spot("randaut", "-Q3", "-A", condition, "2")
    with pytest.raises(InputError, match=condition.split()[0]) as caught:
        parse_hoa(text)
    assert parse_hoa(spot(*caught.value.hint.split(": ")[1].split(), text=text)).states
