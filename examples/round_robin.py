"""The worst waits at a round-robin arbiter with three clients, under assumptions in LTL.

`python round_robin.py [PICTURE.svg]` needs Spot's ltl2tgba. docs/round-robin.md explains it.
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import binwa

CLIENTS = 3


class State(NamedTuple):
    waiting: frozenset[int] = frozenset()
    turn: int = 0
    holder: int | None = None


def moves(state: State) -> Iterator[tuple[str, State]]:
    for i in range(CLIENTS):
        if i not in state.waiting and i != state.holder:
            yield f"req{i}", state._replace(waiting=state.waiting | {i})
    if state.holder is not None:
        yield "work", state
        yield "release", state._replace(holder=None)
    elif state.waiting:
        i = min(state.waiting, key=lambda i: (i - state.turn) % CLIENTS)
        yield f"grant{i}", State(state.waiting - {i}, (i + 1) % CLIENTS, holder=i)


def ltl(formula: str) -> binwa.System:
    return binwa.parse_system(subprocess.check_output(["ltl2tgba", formula], text=True))


arbiter = binwa.System.explore(State(), moves)
average = binwa.catalog.average_response_time("req0", "grant0")
longest = binwa.catalog.maximal_response_time("req0", "grant0")

if __name__ == "__main__":
    prompt = ltl("GF req0 & G((grant0 | grant1 | grant2) -> F[1..2] release)")
    print("worst average wait:", binwa.maximum(average, [arbiter, prompt]).value)
    worst = binwa.maximum(longest, [arbiter, prompt])
    print("worst single wait:", worst.value)
    if worst.witness and sys.argv[1:]:
        picture = binwa.explain(longest, worst.witness, arbiter, format="svg")
        Path(sys.argv[1]).write_text(picture, encoding="utf-8")
