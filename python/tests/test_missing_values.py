"""Masks and missing values mean the same in every container, and booleans are never indices."""

from collections import deque
from typing import Any

import numpy as np
import pandas as pd
import pytest

import cellmatch

# Each user hears its own cell. The last level would drown the first user, if it were not missing.
LEVELS = np.array([[-60, -101, -40], [-102, -61, -103], [-104, -105, -62]])
HIDDEN = LEVELS == -40
MASKED = np.ma.array(LEVELS, mask=HIDDEN)
APART = MASKED.astype(float).filled(np.nan)
DBM: dict[str, Any] = {"unit": "dbm", "noise_dbm": -95, "threshold_db": 10}


def with_gap(marker: Any) -> list[list[Any]]:
    return [[marker if level == -40 else level for level in row] for row in LEVELS.tolist()]


@pytest.mark.parametrize("values", [
    MASKED, list(MASKED), tuple(MASKED), deque(MASKED), [MASKED[0], LEVELS[1], LEVELS[2].tolist()], [list(row) for row in MASKED], MASKED.astype(object),
    with_gap(pd.NA), with_gap(np.ma.masked), np.array(with_gap(pd.NA), object), pd.DataFrame(with_gap(pd.NA)), pd.DataFrame(with_gap(None), dtype="Int64"),
    pd.DataFrame(with_gap(None), dtype="Float64"), [pd.Series(row, dtype="Int64") for row in with_gap(None)],
])
def test_a_missing_level_is_not_heard(values: Any) -> None:
    assert cellmatch.solve(values, **DBM).served == 3
    assert cellmatch.solve(values, transpose=True, **DBM).served == 3
    assert cellmatch.solve([values, LEVELS], **DBM).served.tolist() == [3, 2]


def masks(marks: list[bool | None]) -> list[Any]:
    """The same booleans in each container. A masked one hides True."""
    masked = np.ma.array([mark is not False for mark in marks], mask=[mark is None for mark in marks])
    return [
        marks, masked, list(masked), np.array(marks, object), pd.array(marks, "boolean"), pd.Series(marks, dtype="boolean"),
        [pd.NA if mark is None else mark for mark in marks], [np.nan if mark is None else mark for mark in marks],
    ]


@pytest.mark.parametrize("mask", masks([False, False, True]) + masks([None, False, True]))
def test_booleans_are_a_mask_and_a_missing_one_is_false(mask: Any) -> None:
    assert cellmatch.solve(APART, always_on=mask, **DBM).serving_cell.tolist() == [0, 1, -1]
    assert cellmatch.solve([APART] * 2, always_on=[mask, [None] * 3], **DBM).served.tolist() == [2, 3]
    assert cellmatch.solve(APART, allowed_cells=[mask] * 3, **DBM).serving_cell.tolist() == [-1, -1, 2]


@pytest.mark.parametrize("mask", masks([False, True, True]) + masks([False, True, None]))
def test_booleans_are_refused_where_indices_are_needed(mask: Any) -> None:
    for keywords in ({"protect": mask}, {"allowed_cells": mask}, {"allowed_cells": {0: mask}}, {"protect": {0: True}}, {"user_weight": {True: 2}}):
        with pytest.raises(ValueError, match="mask"):
            cellmatch.solve(APART, **keywords, **DBM)
    assert cellmatch.verify(APART, mask, **DBM).holds.tolist()[:2] == [False, True]
    with pytest.raises(ValueError, match="whole number"):
        cellmatch.verify(APART, [0, 1, -1], channel=mask, **DBM)


@pytest.mark.parametrize("values", [[0, pd.NA, 2], pd.Series([0, None, 2], dtype="Int64"), np.ma.array([0, 7, 2], mask=[0, 1, 0])])
def test_a_missing_number_leaves_its_user_as_it_is(values: Any) -> None:
    assert cellmatch.solve(APART, user_weight=values, **DBM).objective == 3
    assert cellmatch.verify(APART, values, **DBM).served == 2
