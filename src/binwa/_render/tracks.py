"""The calls of one child as arrows over the columns of a picture, packed into lanes."""

from dataclasses import dataclass, replace

from binwa._evaluation.trace import Invocation, Reading, Trace
from binwa._render.columns import Columns
from binwa._render.lanes import Lanes
from binwa._render.numbers import brief

_MOST_LANES = 10
_MOST_LEGS = 6


@dataclass(frozen=True)
class Leg:
    """A stretch that a child walks in one direction, from the column `start` to `end`.

    Only a two-way child has several, each in the lane after the one before.
    """

    start: int
    end: int
    rightward: bool
    weights: dict[int, str]
    lane: int = 0
    is_first: bool = True
    result: str | None = None
    """What stands at the arrow's head. None if the child turns here."""
    role: str = "plain"
    """`plain`, `decisive`, `failed` or `uncounted`."""


@dataclass(frozen=True)
class Track:
    child: str
    direction: str
    colour: int
    legs: list[Leg]
    left_out: int
    """How many calls found no lane."""

    @property
    def lanes(self) -> int:
        return max(leg.lane for leg in self.legs) + 1


def track_of(trace: Trace, columns: Columns, child: str, colour: int) -> Track | None:
    """The calls at the positions shown. Those that start further along the way lie nearer."""
    calls = [
        (call, role_of(trace, i))
        for i, call in enumerate(trace.invocations)
        if call.child == child and columns.shows(call.position) and (call.readings or call.failure)
    ]
    if not calls:
        return None
    direction = calls[0][0].direction or "forward"
    arrows = _those_that_fit([_legs(call, role, columns) for call, role in calls])
    lanes, legs = Lanes(), []
    for arrow in arrows if direction == "backward" else reversed(arrows):
        lane = lanes.take(*_extent(arrow), len(arrow))
        legs += [replace(leg, lane=lane + i) for i, leg in enumerate(arrow)]
    return Track(child, direction, colour, legs, len(calls) - len(arrows))


def role_of(trace: Trace, index: int) -> str:
    call = trace.invocations[index]
    if call.failure:
        return "failed"
    return "decisive" if index == trace.decisive else "plain" if call.counted else "uncounted"


def _those_that_fit(arrows: list[list[Leg]]) -> list[list[Leg]]:
    """The earliest that fit into the lanes, and always the one that decides or fails."""
    lanes, fitting = Lanes(), []
    for arrow in arrows:
        has_room = lanes.first_free(*_extent(arrow), len(arrow)) + len(arrow) <= _MOST_LANES
        if has_room or arrow[0].role in ("decisive", "failed"):
            lanes.take(*_extent(arrow), len(arrow))
            fitting.append(arrow)
    return fitting


def _extent(arrow: list[Leg]) -> tuple[int, int]:
    ends = [column for leg in arrow for column in (leg.start, leg.end)]
    return min(ends), max(ends)


def _legs(call: Invocation, role: str, columns: Columns) -> list[Leg]:
    stretches = _stretches(call.readings) or [[]]
    rightward = call.direction != "backward"
    if len(stretches[0]) > 1:
        rightward = stretches[0][1].position > stretches[0][0].position
    legs, start = [], columns.index(call.position)
    for i, stretch in enumerate(stretches[:_MOST_LEGS]):
        end = columns.index(stretch[-1].position) if stretch else start
        if call.failure == "unfinished" and call.direction == "forward":
            end = len(columns) - 1
        weights = {
            columns.index(step.position): brief(step.weight)
            for step in stretch
            if columns.shows(step.position)
        }
        legs.append(Leg(start, end, rightward, weights, is_first=not i, role=role))
        start, rightward = end, not rightward
    result = _result(call) + " after more turns" * (len(stretches) > _MOST_LEGS)
    return [*legs[:-1], replace(legs[-1], result=result)]


def _stretches(readings: tuple[Reading, ...]) -> list[list[Reading]]:
    """The steps, split after each one at which the child turns."""
    stretches: list[list[Reading]] = []
    for i, step in enumerate(readings):
        if i == 0 or (i > 1 and step.position == readings[i - 2].position):
            stretches.append([])
        stretches[-1].append(step)
    return stretches


def _result(call: Invocation) -> str:
    if call.failure:
        return "never ends" if call.failure == "unfinished" else "rejects"
    text = "" if call.value is None else brief(call.value)
    return text if call.counted else f"({text})"
