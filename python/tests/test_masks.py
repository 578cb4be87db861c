"""A mask of the links that are on, and each user's rate."""

import numpy as np
import pytest

import cellmatch

RECEIVED = 10 ** np.random.default_rng(2).uniform(-1, 1, (50, 4, 4)) + 20 * np.eye(4)
ON = np.random.default_rng(3).random((50, 4)) < 0.6
POSED = {"unit": "mw", "noise_dbm": 0, "rate": "shannon"}


def rates(received: np.ndarray, on: np.ndarray) -> np.ndarray:
    signal = np.einsum("nkk->nk", received)
    return on * np.log2(1 + signal / (1 + np.einsum("nkj,nj->nk", received, on) - on * signal))


def test_a_mask_by_user_or_by_pair_gives_each_users_rate() -> None:
    for mask, keywords in ((ON, {}), (ON, {"pairing": "diagonal"}), (ON, {"allowed_cells": [0, 1, 2, 3]}), (ON[:, :, None] & np.eye(4, dtype=bool), {})):
        verdict = cellmatch.verify(RECEIVED, mask, **keywords, **POSED)
        assert verdict and np.allclose(verdict.rate, rates(RECEIVED, ON)) and np.allclose(verdict.sum_rate, verdict.objective)
    assert np.allclose(cellmatch.verify(RECEIVED[0], ON[0].tolist(), **POSED).to_pandas()["rate"], rates(RECEIVED, ON)[0])


def test_a_mask_by_user_is_compared_with_the_best_such_mask() -> None:
    crossed = np.roll(RECEIVED, 1, axis=2)
    masks = (np.arange(16)[:, None] >> np.arange(4) & 1).astype(bool)
    best = np.max([rates(crossed, np.tile(mask, (50, 1))).sum(axis=1) for mask in masks], axis=0)
    assert np.allclose(cellmatch.verify(crossed, ON, compare=True, **POSED).optimum, best)


def test_generated_pairs_know_their_cells() -> None:
    networks = cellmatch.generate("d2d", users=8, drops=3)
    best = cellmatch.solve(networks, rate="shannon")
    assert np.allclose(cellmatch.verify(networks, best.serving_cell >= 0, rate="shannon").rate, best.rate)


def test_a_link_that_fails_has_no_rate() -> None:
    verdict = cellmatch.verify([[30, 1], [9, 10]], [True, True], **{**POSED, "threshold_db": 3})
    assert not verdict and verdict.rate.tolist() == [4, 0]
    assert not cellmatch.verify([[30, 1], [9, 10]], [[True, True], [False, False]], **POSED)


def test_sum_rates_are_drawn_as_distributions() -> None:
    mine = cellmatch.verify(RECEIVED, ON, **POSED)
    ax = cellmatch.plot_sum_rates({"best": cellmatch.solve(RECEIVED, **POSED), "mine": mine, "two": [3, 1]})
    assert [line.get_label().split()[0] for line in ax.lines] == ["best", "mine", "two"]
    assert np.allclose(ax.lines[1].get_xdata()[1:], np.sort(rates(RECEIVED, ON).sum(axis=1)))
    assert ax.lines[2].get_xydata().tolist() == [[1, 0], [1, 0.5], [3, 1]]
    with pytest.raises(ValueError, match="no rates"):
        cellmatch.plot_sum_rates({"count": cellmatch.solve(RECEIVED, unit="mw", noise_dbm=0, threshold_db=0)})
