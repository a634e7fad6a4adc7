"""Answers in plain words: one sentence, the facts behind it, and then what has no value."""

from binwa._model.answers import Answer, Finding, Verdict, Width
from binwa._model.values import INF
from binwa._model.words import Word, growth
from binwa._render.numbers import counted, spell_value
from binwa._render.style import Paint, plain, printable

CAUSES = {
    "unfinished": "a child never ends",
    "child": "a child rejects",
    "parent": "the parent rejects",
    "quiet": "it goes quiet, with finitely many values",
}
_MOST_CHARACTERS = 400
_LINE = 80

Facts = list[tuple[str, str]]


def describe(finding: Finding, paint: Paint = plain) -> str:
    """The text that the command prints for an answer, without its warnings."""
    lines = [paint(headline(finding), _mood(finding))]
    lines += _table(_facts(finding), paint)
    lines += _rejections(finding, paint)
    if finding.deadlock is not None:
        when = f"after: {spell_word(finding.deadlock)}" if finding.deadlock.prefix else "at once."
        lines.append(f"{paint('The system can deadlock', 'warning')} {printable(when)}")
    return "\n".join(lines)


def headline(finding: Finding) -> str:
    """The answer as one sentence."""
    if isinstance(finding, Answer):
        return _about_value(finding)
    if isinstance(finding, Verdict):
        return _about_verdict(finding)
    assert isinstance(finding, Width)
    return _about_width(finding)


def spell_word(word: Word) -> str:
    """The word, with its middle left out if it is very long."""
    text = str(word)
    if len(text) <= _MOST_CHARACTERS:
        return text
    start = text[: _MOST_CHARACTERS // 2].rpartition(" ")[0]
    end = text[-_MOST_CHARACTERS // 4 :].partition(" ")[2]
    return f"{start} ... {end}  (shortened; --json has all of it)"


def growth_note(word: Word) -> str | None:
    """What the growing groups of a word mean."""
    if growth(word.prefix):
        return "a family of words, one for each n; the value is their limit as n grows"
    if growth(word.loop) == "N":
        return "^N repeats 2^m times, m being the length of the word before that round"
    return "^n repeats n times in round n of the loop" if growth(word.loop) else None


def _about_value(answer: Answer) -> str:
    subject = {"min": "The least value", "max": "The greatest value", "eval": "The value"}[
        answer.question
    ]
    lower, upper = spell_value(answer.lower), spell_value(answer.upper)
    if answer.status == "empty":
        if answer.question == "eval":
            why = "".join(f" ({CAUSES[each.cause]})" for each in answer.rejections or ())
            return f"The word is rejected{why}, so its value is {lower}."
        return f"No {_word(answer)} is accepted, so {subject.lower()} is {lower}."
    if answer.question == "eval" and answer.witness and growth(answer.witness.prefix):
        subject = "The limit of the values"
    if answer.status == "exact":
        unattained = f", which no single {_word(answer)} attains" * (answer.attained is False)
        return f"{subject} is {lower}{unattained if answer.question != 'eval' else ''}."
    if answer.lower == -INF and answer.upper == INF:
        return f"Not decided: no bound on {subject.lower()} is known."
    if answer.lower == -INF:
        return f"Not decided: {subject.lower()} is at most {upper}."
    if answer.upper == INF:
        return f"Not decided: {subject.lower()} is at least {lower}."
    return f"Not decided: {subject.lower()} is between {lower} and {upper}."


def _about_verdict(verdict: Verdict) -> str:
    word, claim = _word(verdict), f"has a value {verdict.threshold}"
    if verdict.quantifier == "exists":
        subject = f"{'no' if verdict.holds is False else 'some'} {word}"
    else:
        if verdict.accepted_only:
            word = f"accepted {word}"
        elif verdict.ignore_quiet:
            word = f"{word} that is not quiet"
        subject = f"{'not ' if verdict.holds is False else ''}every {word}"
    opening = {True: "Holds:", False: "Fails:", None: "Not decided: whether"}[verdict.holds]
    return f"{opening} {subject} {claim}."


def _about_width(width: Width) -> str:
    if width.width is None:
        known = f"the width is at least {width.lower}" if width.lower else "the width is unknown"
        return f"Not decided: {known}."
    if width.width == "unbounded":
        return "The width is unbounded: finite at each position, but with no common bound."
    if width.width == "infinite":
        return "The width is infinite: infinitely many children can be active at one position."
    return f"The width is {width.width}."


def _is_about_one_word(finding: Finding) -> bool:
    return isinstance(finding, Answer) and finding.question == "eval"


def _word(finding: Finding) -> str:
    return "word" if finding._system is None else "behaviour"


def _mood(finding: Finding) -> str:
    if isinstance(finding, Verdict):
        return {True: "good", False: "bad", None: "warning"}[finding.holds]
    return "warning" if headline(finding).startswith("Not decided") else "strong"


def _rejections(finding: Finding, paint: Paint) -> list[str]:
    if _is_about_one_word(finding) or isinstance(finding, Width):
        return []
    if finding.rejections is None:
        unknown = "Whether every behaviour of the system has a value is not decided."
        return [] if finding._system is None else [paint(unknown, "warning")]
    others = [each for each in finding.rejections if each.witness != finding.witness]
    table = _table([(CAUSES[each.cause], spell_word(each.witness)) for each in others], paint)
    return table and [paint("Some behaviours of the system have no value:", "warning"), *table]


def _prose(name: str, text: str | None) -> Facts:
    """A fact in words, on several lines if it is long. Words to be copied are never broken."""
    if text is None or len(text) <= _LINE:
        return [(name, text)] if text else []
    from textwrap import wrap

    return _under(name, wrap(text, _LINE, break_long_words=False, break_on_hyphens=False))


def _under(name: str, lines: list[str]) -> Facts:
    return [("" if i else name, line) for i, line in enumerate(lines)]


def _facts(finding: Finding) -> Facts:
    facts = _prose("reason", finding.reason)
    if finding.witness is not None:
        facts += _witness_facts(finding, finding.witness)
    facts += _prose("method", finding.method)
    if finding.explored:
        facts.append(("explored", counted(finding.explored, "configuration")))
    return facts


def _witness_facts(finding: Finding, witness: Word) -> Facts:
    name = "witness"
    if isinstance(finding, Verdict) and finding.holds is not None:
        name = "example" if finding.holds else "counterexample"
    elif _is_about_one_word(finding):
        name = "word"
    elif isinstance(finding, Answer) and finding.status == "bounds":
        name = "best found"
    facts = [(name, spell_word(witness))]
    if note := growth_note(witness):
        facts.append(("", note))
    if finding._system is not None:
        from binwa._render.states import state_lines

        facts += _under("states", state_lines(finding._system, witness))
    if isinstance(finding, Verdict) and finding.cause is not None:
        facts.append(("its value", f"none, since {CAUSES[finding.cause]}"))
    elif isinstance(finding, Verdict) and finding.value is not None:
        facts.append(("its value", spell_value(finding.value)))
    return facts


def _table(facts: Facts, paint: Paint) -> list[str]:
    width = max((len(name) for name, _ in facts), default=0) + 1
    return [
        f"  {paint((name + ':' * bool(name)).ljust(width), 'faint')} {printable(text)}"
        for name, text in facts
    ]
