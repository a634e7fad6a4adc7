"""Relations between the product and the references in tests/reference."""

import binwa
from binwa._model.functions import AVERAGES
from binwa._model.words import growth
from tests.crosscheck.case import expect, needs
from tests.reference.lassos import Lasso
from tests.reference.literal import greatest_limsupavg, least_limavg
from tests.reference.logs import best_outcomes, log_value
from tests.reference.unknown import known
from tests.reference.widths import width_within

_K = 3
_ROUNDS = 4
_MANY_ROUNDS = 30


def literal(case):
    """The optima agree with the paper's procedure, which gives the best run of the best word."""
    spec = case.spec
    needs(spec.parent.function in AVERAGES)
    papers = [(least_limavg, "limavg", 1), (greatest_limsupavg, "limsupavg", -1)]
    for (procedure, function, sign), answer in zip(papers, case.optima, strict=True):
        paper = procedure(spec, k=_K)
        best, worst = sorted([sign * answer.lower, sign * answer.upper])
        if paper.accepts:
            expect(answer.status != "empty", "the paper finds an accepted word", answer, paper)
        if paper.enough:
            expect(paper.accepts or answer.status != "exact", "the paper finds no word", answer)
            expect(worst >= sign * paper.value, "better than the paper's optimum", answer, paper)
        best_run = spec.parent.resolve == answer.question or case.is_deterministic
        if spec.parent.function == function and best_run:
            expect(best <= sign * paper.value, "worse than the paper's optimum", answer, paper)
            case.notes["optima that the paper's procedure fixes"] += paper.enough


def evaluation(case):
    """`evaluate` gives the brute-force value of each short lasso."""
    _compare_values(case, case.lassos)


def witness_values(case):
    """`evaluate` gives the brute-force value of each witness that is a short lasso."""
    words = [answer.witness for answer in case.optima if answer.witness]
    _compare_values(case, [lasso for _, lasso in known(Lasso.of, words)])


def _compare_values(case, lassos):
    values = list(known(case.brute.value, lassos))
    case.notes["lassos on which brute force gives up"] += len(lassos) - len(values)
    case.notes["lassos valued by brute force"] += len(values)
    needs(values)
    for lasso, value in values:
        answer = case.evaluate(lasso.word)
        case.notes["short lassos on which evaluate gives bounds"] += answer.status == "bounds"
        if value is None:
            expect(answer.status != "exact", "a rejected lasso has a value", lasso, answer)
        else:
            inside = answer.status != "empty" and answer.lower <= value <= answer.upper
            expect(inside, "evaluate differs from brute force", lasso, answer, value)


def rejections(case):
    """What is reported as rejected is so, and a rejected short lasso does not go unreported."""
    needs(case.spec.system)
    for answer in case.optima:
        if answer.rejections is None:
            case.notes["rejections not decided"] += 1
            continue
        for rejection in answer.rejections:
            _check_rejection(case, rejection)
        quiet = {rejection.cause == "quiet" for rejection in answer.rejections}
        for lasso, fate in known(case.brute.fate, case.behaviours):
            if fate != "accepted":
                told = (fate == "quiet") in quiet if case.is_deterministic else quiet
                expect(told, "a rejection is not reported", lasso, fate, answer.rejections)


def _check_rejection(case, rejection):
    word = rejection.witness
    case.expect_behaviour(word)
    expect(case.evaluate(word).status != "exact", "a rejection's witness has a value", rejection)
    for _, fate in known(lambda word: case.brute.fate(Lasso.of(word)), [word]):
        expected = "quiet" if rejection.cause == "quiet" else "rejected"
        expect(fate == expected, "a rejection has the wrong cause", rejection, fate)


def width(case):
    """No short lasso is wider than `width` says, and its witness is as wide."""
    found = binwa.width(case.spec, timeout=case.timeout)
    needs(found.width is not None)
    if found.witness:
        case.expect_behaviour(found.witness)

    def naive(lasso, rounds=_ROUNDS):
        return width_within(case.brute.unweighted, lasso, rounds)

    if isinstance(found.width, int):
        for lasso, count in known(naive, case.behaviours):
            expect(count <= found.width, "a lasso is wider than the width", lasso, count, found)
    if found.width == 0:
        return
    expect(found.witness, "a width has no witness", found)
    if growth(found.witness.prefix + found.witness.loop):
        return
    witness = Lasso.of(found.witness, longest=20)
    count = naive(witness)
    if count != found.width:
        more = naive(witness, _MANY_ROUNDS)
        wide = more == found.width if isinstance(found.width, int) else more > count
        expect(wide, "the witness does not show the width", found, count, more)


def monitor(case):
    """The monitor's figures on an unrolled lasso are those of a best run."""
    spec = case.spec
    needs(spec.only is None)
    lasso = case.random("log").choice(case.lassos)
    events = (lasso.prefix + lasso.loop * 9)[:9]
    outcomes = best_outcomes(case.brute.weighted, events)
    needs(outcomes)
    needs(not any(isinstance(value, float) for each in outcomes for value in each.values))
    report = binwa.monitor(spec, events)
    values = {each: log_value(spec.parent.function, each.values) for each in outcomes}
    pick = min if spec.parent.resolve == "min" else max
    best = pick((value for value in values.values() if value is not None), default=None)
    unreturned = report.pending + report.truncated + report.rejected
    got = report.value, report.count, unreturned, report.mean, report.min, report.max
    expected = [(value, *_figures(each)) for each, value in values.items() if value in (best, None)]
    expect(got in expected, "the monitor differs from brute force", *events, got, expected[0])


def _figures(outcome):
    spread = (log_value(function, outcome.values) for function in ("limavg", "inf", "sup"))
    return len(outcome.values), outcome.unreturned, *spread
