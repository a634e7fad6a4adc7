"""Generated models and the specs that the solver's benchmarks put to them."""

import json
from pathlib import Path
from random import Random

import binwa
from benchmarks.harness import BINWA, Process, time_process

LONGEST_TRANSACTION = 8


def write_store(path: Path, states: int, is_scattered: bool = False) -> Path:
    """A store whose transactions read, write and pause, and commit within eight steps.

    A state is a step of the transaction and a content. Like a fill level, the content changes by a
    little at a time. If it `is_scattered` it jumps anywhere, and no cache helps on a large model.
    """
    random, contents = Random(states), states // LONGEST_TRANSACTION
    with open(path, "w") as file:
        file.write(f"des ({states - 1},{2 * states},{states})\n")
        for state in range(states):
            step, content = divmod(state, contents)
            for choice in range(2):
                commits = step == LONGEST_TRANSACTION - 1 or (step > 3 and random.random() < 0.2)
                letter = "commit" if commits else random.choice(["read", "write", "idle"])
                jump = random.randrange(contents) if is_scattered else random.randint(-8, 8)
                after = (content + (jump if choice else commits)) % contents
                target = after + (0 if commits else step + 1) * contents
                file.write(f'({state},"{letter}",{target})\n')
    return path


def write_consistency(path: Path) -> Path:
    """Data consistency, which has a forward and a backward child."""
    spec = binwa.catalog.data_consistency(read="read", write="write", commit="commit")
    path.write_text(binwa.dumps(spec))
    return path


def solve(question: str, spec: Path, system: Path, **env: str) -> tuple[Process, dict]:
    """Run one whole process, which must give an exact answer."""
    process = time_process([BINWA, question, spec, "--system", system, "--json"], env=env)
    if process.status:
        raise SystemExit(f"{question} gave no exact answer: {process}")
    return process, json.loads(process.stdout)
