"""The properties as commented specs, for `binwa new`. A test holds each equal to its function."""

from binwa._model.errors import InputError, suggestion

_ALPHABET = """\
alphabet: {}
# Every other label of a model or event of a log. Without this line, an unknown one is an error.
letter other: "*"
"""

_DISTANCE = """\
# Counts the steps {way} {goal}. Write dt for 1 to get seconds from a log with times.
child {name} {direction} sum+
  initial: counting
  accepting: found
  counting -> counting : !{goal} / 1
  counting -> found : {goal}
"""

_RESPONSE = """\
{alphabet}
# {comment}
parent {function}
  initial: q
  q -> q : request / wait
  q -> q : !request

{wait}"""

_WORKLOAD = """\
{alphabet}
# Every step calls the child. Grants must not stop, which keeps the width finite.
parent limavg
  initial: open
  accepting: granted
  open, granted -> granted : grant / pending
  open, granted -> open : !grant / pending

# Counts the requests back to the last grant, or to ^, the start of the word.
child pending backward sum+
  initial: counting
  accepting: found
  counting -> counting : request / 1
  counting -> counting : !request !grant
  counting -> found : grant ^
"""

_ENERGY = """\
{alphabet}
# Every step calls the child.
parent limavg
  initial: q
  q -> q : * / level

# Adds up the changes back to ^, the start of the word, whose weight is the initial level.
# {comment}
child level backward {function}
  initial: adding
  accepting: start
  adding -> adding : charge / 2
  adding -> adding : use / -1
  adding -> adding : !charge !use
  adding -> start : ^ / 0
"""

_COMMITS = """\
{alphabet}
# {comment}
# Commits must not stop, which keeps the width finite.
parent limavg
  initial: open
  accepting: committed
  open, committed -> committed : commit
  open, committed -> open : {back} / since
  open, committed -> open : {ahead} / until
  open, committed -> open : !read !write !commit

# This child rejects before the first commit. To count from the start, add ^ to its last line.
{since}
{until}"""


def _distance(name: str, direction: str, goal: str) -> str:
    way = "to the next" if direction == "forward" else "since the last"
    return _DISTANCE.format(name=name, direction=direction, goal=goal, way=way)


def _response(function: str, comment: str) -> str:
    alphabet, wait = _ALPHABET.format("request grant"), _distance("wait", "forward", "grant")
    return _RESPONSE.format(alphabet=alphabet, wait=wait, function=function, comment=comment)


def _energy(function: str, comment: str) -> str:
    alphabet = _ALPHABET.format("charge use")
    return _ENERGY.format(alphabet=alphabet, function=function, comment=comment)


def _commits(back: str, ahead: str, comment: str) -> str:
    return _COMMITS.format(
        alphabet=_ALPHABET.format("read write commit"),
        since=_distance("since", "backward", "commit"),
        until=_distance("until", "forward", "commit"),
        back=back,
        ahead=ahead,
        comment=comment,
    )


TEMPLATES = {
    "average-response-time": (
        "the average steps from a request to the next grant",
        _response("limavg", "Each request calls the child. The value is the long-run average."),
    ),
    "maximal-response-time": (
        "the most steps from a request to the next grant",
        _response("sup finite", "Each request calls the child. With finite, requests may stop."),
    ),
    "average-workload": (
        "the average number of requests since the last grant",
        _WORKLOAD.format(alphabet=_ALPHABET.format("request grant")),
    ),
    "average-energy": (
        "the average of a level that letters raise and lower",
        _energy("sum", "The level has no bounds of its own, so answers need a model that has."),
    ),
    "average-bounded-energy": (
        "the average of a level that must stay within bounds",
        _energy("sum[0,5] suffix reject", "A word whose level leaves [0,5] is rejected."),
    ),
    "average-battery-charge": (
        "the average of a level that stops at empty and at full",
        _energy("sum[0,5] suffix clamp", "After each step the level is cut back to [0,5]."),
    ),
    "data-consistency": (
        "the average steps from a read back, or a write ahead, to a commit",
        _commits("read", "write", "A read looks back to the last commit, a write to the next."),
    ),
    "minimal-regret": (
        "the average steps from a read or a write to the nearer commit",
        _commits(
            "read write",
            "read write",
            "A read or write may call either child, and the smaller value counts.",
        ),
    ),
}
"""By name, a summary and the spec."""


def template(name: str) -> str:
    """The commented spec of a property. Its function's name will do too."""
    key = name.lower().replace("_", "-")
    if key not in TEMPLATES:
        raise InputError(
            f"the catalogue has no property named '{name}'",
            hint=suggestion(key, TEMPLATES) or f"it has {', '.join(TEMPLATES)}",
        )
    summary, text = TEMPLATES[key]
    return f"# {key.replace('-', ' ').capitalize()}: {summary}.\n{text}"
