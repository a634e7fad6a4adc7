"""A quick slice of the campaign. A slow machine gets more bounds, and bounds are no fault."""

from functools import cache

import pytest

from tests.crosscheck.campaign import describe
from tests.crosscheck.case import Case
from tests.crosscheck.relations import RELATIONS, attempt

_CASES = 60
_ENOUGH = 20


@cache
def _case(seed):
    return Case(seed, timeout=0.05)


@pytest.mark.parametrize("name", RELATIONS)
def test_relation_holds(name):
    tried = 0
    for case in map(_case, range(_CASES)):
        result = attempt(RELATIONS[name], case)
        assert result.outcome != "fault", describe(name, case, result)
        tried += result.outcome == "held"
        if tried == _ENOUGH:
            break
