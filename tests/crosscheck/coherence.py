"""Relations among the product's own answers about one spec."""

from fractions import Fraction
from math import inf

import binwa
from binwa._model.values import Threshold
from binwa._model.words import growth
from tests.crosscheck.case import expect, needs
from tests.reference.lassos import Lasso
from tests.reference.unknown import known


def answers(case):
    """Each optimum is well formed, and the least is not above the greatest."""
    least, greatest = case.optima
    for answer, if_empty in ((least, inf), (greatest, -inf)):
        ends = answer.lower, answer.upper
        exact = all(isinstance(end, Fraction) or end in (inf, -inf) for end in ends)
        expect(exact, "a value is no Fraction", answer)
        if answer.status == "bounds":
            expect(ends[0] <= ends[1] and answer.reason, "ill-formed bounds", answer)
        else:
            expect(ends[0] == ends[1], "an exact answer has two ends", answer)
        expect(answer.status != "empty" or answer.value == if_empty, "a wrong empty value", answer)
    statuses = {least.status, greatest.status}
    expect(statuses != {"exact", "empty"}, "only one optimum is empty", least, greatest)
    if "exact" in statuses:
        expect(least.lower <= greatest.upper, "the minimum is above the maximum", least, greatest)


def lassos(case):
    """No short lasso is better than an optimum or its bound."""
    least, greatest = case.optima
    accepted = case.accepted()
    needs(accepted)
    for lasso, value in accepted:
        for answer, inside in ((least, least.lower <= value), (greatest, value <= greatest.upper)):
            expect(answer.status != "empty", "empty, but a lasso is accepted", answer, lasso)
            expect(inside, "a lasso beats the optimum", answer, lasso, value)


def witnesses(case):
    """Each witness is a behaviour of the system, and replays to its answer."""
    needs(any(answer.status != "empty" for answer in case.optima))
    for answer in case.optima:
        if answer.witness is None:
            case.notes["exact answers with no witness"] += answer.status == "exact"
            continue
        case.expect_behaviour(answer.witness)
        replay = case.evaluate(answer.witness)
        case.notes["witnesses replayed"] += 1
        case.notes["witnesses on which evaluate gives bounds"] += replay.status == "bounds"
        meets = replay.lower <= answer.upper and answer.lower <= replay.upper
        expect(replay.status != "empty" and meets, "a witness does not replay", answer, replay)


def attained(case):
    """No word has the value of an optimum that is said not to be attained."""
    exact = [answer for answer in case.optima if answer.status == "exact"]
    needs(exact)
    for answer in exact:
        if answer.attained is not False:
            continue
        for lasso, value in case.accepted():
            expect(value != answer.value, "a lasso attains the unattained", answer, lasso)
        if answer.witness and not growth(answer.witness.prefix):
            value = case.evaluate(answer.witness).value
            expect(value != answer.value, "the witness attains the unattained", answer)


def exists(case):
    """`check` finds a word just if the optima and the short lassos say that there is one."""
    needs(case.is_settled)
    threshold = _threshold(case, "exists")
    verdict = binwa.check(case.spec, exists=str(threshold), timeout=case.timeout)
    needs(verdict.holds is not None)
    expected = _some_word(case, threshold)
    expect(expected in (None, verdict.holds), "exists has the wrong verdict", verdict, *case.optima)
    if verdict.holds:
        _check_example(case, verdict, threshold, ())


def forall(case):
    """`check` fails just on a bad value, or on a rejected word that is not excused."""
    needs(case.is_settled)
    threshold = _threshold(case, "forall")
    excuse, fatal = case.random("excuse").choice(
        [({}, ("quiet", "rejected")), ({"ignore_quiet": True}, ("rejected",))]
        + [({"accepted_only": True}, ())] * 2
    )
    verdict = binwa.check(case.spec, forall=str(threshold), timeout=case.timeout, **excuse)
    needs(verdict.holds is not None)
    reported = case.optima[0].rejections
    fates = {fate for _, fate in known(case.brute.fate, case.behaviours)}
    fates |= {"quiet" if each.cause == "quiet" else "rejected" for each in reported or ()}
    bad_value = _some_word(case, threshold.opposite())
    if bad_value or fates.intersection(fatal):
        expect(not verdict.holds, "forall holds but must fail", verdict, fates, *case.optima)
    elif bad_value is False and (not fatal or reported == ()):
        expect(verdict.holds, "forall fails but must hold", verdict, *case.optima)
    if not verdict.holds:
        _check_example(case, verdict, threshold.opposite(), fatal)


def _threshold(case, purpose):
    """A threshold at or near a value that is known to matter."""
    random = case.random(purpose)
    values = [end for answer in case.optima for end in (answer.lower, answer.upper)]
    values += [value for _, value in case.accepted()[:1]]
    bound = random.choice([value for value in values if abs(value) != inf] or [Fraction(0)])
    shift = random.choice([0, 0, 0, 0, Fraction(1, 3), Fraction(-1, 3), 2, -2])
    return Threshold(random.choice(["<", "<=", ">", ">="]), bound + shift)


def _some_word(case, threshold):
    """Whether an accepted behaviour meets the threshold, or None if the answers leave that open."""
    if any(threshold.admits(value) for _, value in case.accepted()):
        return True
    answer = case.optima[0 if threshold.is_upper else 1]
    passing = [end for end in (answer.lower, answer.upper) if threshold.admits(end)]
    if answer.status == "empty" or not passing:
        return False
    if len(passing) == 2 and threshold.bound not in passing:
        return True
    return answer.attained if answer.status == "exact" else None


def _check_example(case, verdict, threshold, fates):
    """The witness has a value that meets the threshold, or is rejected in one of those ways."""
    word = verdict.witness
    case.notes["verdicts that lack a witness"] += word is None
    if word is None:
        return
    case.expect_behaviour(word)
    replay = case.evaluate(word)
    if replay.status == "exact":
        expect(threshold.admits(replay.value), "a witness misses the threshold", verdict, replay)
    elif replay.status == "empty":
        found = [fate for _, fate in known(lambda word: case.brute.fate(Lasso.of(word)), [word])]
        expect(fates and set(found) <= set(fates), "a witness is rejected", verdict, found)
