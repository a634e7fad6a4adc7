"""The table in the manual says what `info` says, and the solver keeps what `info` promises."""

from pathlib import Path

import pytest

import binwa
from binwa._analysis.classes import prospect
from binwa._model.functions import DUALS, PARENT_FUNCTIONS

PAGE = Path(__file__).parents[2] / "docs" / "decidability.md"
CHILDREN = {
    "regular": ("bounded", "bounded"),
    "`sum+`": ("non-negative", "non-positive"),
    "`sum-`": ("non-positive", "non-negative"),
    "`sum`": ("mixed", "mixed"),
}


def table_rows():
    for parent in PARENT_FUNCTIONS:
        for child, (values, negated) in CHILDREN.items():
            cells = [
                f"{prospect(parent, values, width, False).outcome} / "
                f"{prospect(DUALS[parent], negated, width, False).outcome}"
                for width in ("bounded", "unbounded", "infinite")
            ]
            cells.append(prospect(DUALS[parent], negated, "bounded", True).outcome)
            yield f"| `{parent}` | {child} | {' | '.join(cells)} |"


def test_the_manual_holds_the_table_of_the_code():
    written = [line for line in PAGE.read_text().splitlines() if line.startswith("| `")]
    assert written == list(table_rows())


@pytest.mark.parametrize("child", ["max", "sum[-2,3] clamp", "sum+", "sum-", "sum"])
@pytest.mark.parametrize("parent", PARENT_FUNCTIONS)
def test_what_is_promised_exact_is_exact(parent, child):
    promised = 0
    for seed in range(12):
        options = {"directions": ("forward", "backward"), "letters": 2, "system": seed % 2 == 1}
        spec = binwa.random_spec(seed, parent=parent, child=child, **options)
        info = binwa.info(spec)
        for outcome, ask in ((info.minimum, binwa.minimum), (info.maximum, binwa.maximum)):
            if outcome == "exact":
                promised += 1
                assert ask(spec).status != "bounds", (seed, ask.__name__)
    assert promised


def test_an_undecidable_question_gets_true_bounds_and_says_why():
    spec = binwa.catalog.minimal_regret()
    steps = ["commit", "read", "read", "read"]
    system = binwa.System(initial=0, transitions=[(i, a, (i + 1) % 4) for i, a in enumerate(steps)])
    assert binwa.info(spec, system).maximum == "undecidable"
    answer = binwa.maximum(spec, system)
    assert answer.lower <= binwa.evaluate(spec, "(commit read^3)").value <= answer.upper
    assert answer.status == "exact" or "undecidable" in answer.reason
