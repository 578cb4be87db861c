"""A result or a frame is verified and compared under the rules that it was made for."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import cellmatch

NETWORKS = cellmatch.generate(users=5, cells=4, drops=4, seed=3, fading="none", macro_threshold_db=-30)
RULES: list[dict[str, Any]] = [
    {"rate": "shannon"}, {"rate": "shannon", "snr_gap_db": 6}, {"rate": "wifi-mcs", "power_control": True}, {"rate": np.array([[2, 1], [8.5, 2.25]])},
    {"pairing": "diagonal"}, {"reliability": 0.4}, {"channels": 3, "rate": "lte-cqi"}, {"power_control": True},
]


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("frame", [None, {"goal": "shortest", "demand": 3}, {"goal": "max-min", "demand": {1: 2, 2: 0}}])
def test_an_optimum_has_no_gap(rules: dict[str, Any], frame: dict[str, Any] | None) -> None:
    batch = cellmatch.solve(NETWORKS, **rules) if frame is None else cellmatch.frame(NETWORKS, **frame, **rules)
    assert set(batch.status) == {"optimal"} and batch.objective.any()
    for networks, answer in ((NETWORKS, batch), (NETWORKS[2], pickle.loads(pickle.dumps(batch[2]))), (NETWORKS[1:3], batch[1:3])):
        verdict = cellmatch.verify(networks, answer, compare=True)
        assert verdict and np.all(verdict.gap == 0)
        assert verdict.optimum == pytest.approx(answer.objective, rel=1e-5)


def test_keywords_replace_the_rules_of_a_result() -> None:
    levels: dict[str, Any] = {"unit": "mw", "noise_dbm": 0}
    result = cellmatch.solve([[30.0]], rate="shannon", snr_gap_db=10, **levels)
    changes: list[dict[str, Any]] = [{}, {"rate": "shannon"}, {"snr_gap_db": 0}, {"rate": [[0, 7]]}]
    assert [cellmatch.verify([[30.0]], result, **levels, **change).objective for change in changes] == pytest.approx([2, 2, np.log2(31), 7])


def test_a_result_keeps_the_steps_of_its_file(tmp_path: Path) -> None:
    table = tmp_path / "steps.csv"
    table.write_text("sinr_db,rate\n0,7\n")
    result = cellmatch.solve([[30.0]], rate=table, unit="mw", noise_dbm=0)
    table.unlink()
    assert cellmatch.verify([[30.0]], result, unit="mw", noise_dbm=0).objective == 7


def test_an_answer_that_partly_fails_is_scored():
    received = [[2, 1, 1], [0, 20, 1], [0, 9, 1]]
    posed = dict(unit="mw", noise_dbm=0, threshold_db=0, always_on=[0], protect={0: 0}, user_weight=[1, 2, 5], literal=True)
    verdict = cellmatch.verify(received, [0, 1, 2], **posed)
    assert (verdict.valid, verdict.held, verdict.objective, verdict.protected_broken) == (False, 1, 2, 1)
    assert verdict.holds.tolist() == [False, True, False]
    assert verdict.sinr_db == pytest.approx([-1.7609126, 10, -10])
    batch = cellmatch.verify([received, received], [[0, -1, -1], [0, 1, 2]], **posed)
    assert batch.holds.tolist() == [[True, False, False], [False, True, False]]
    assert batch[1].held == 1


def test_the_widest_margin_takes_the_pair_that_is_farther_apart():
    received = [[100, 20, 0], [20, 100, 5], [0, 5, 100]]
    posed = dict(unit="mw", noise_dbm=0, threshold_db=6.5, literal=True)
    assert cellmatch.solve(received, widest_margin=True, **posed).serving_cell.tolist() == [0, -1, 2]
    with pytest.raises(ValueError, match="does not seek"):
        cellmatch.solve(received, widest_margin=True, algorithm="mrcg", **posed)
