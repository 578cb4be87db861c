"""Every kind of input reads the same, and bad input raises ValueError with a cause and a remedy."""

import itertools
import typing
from typing import Any

import numpy as np
import pytest
import scipy.sparse

import cellmatch

# The second user cannot have 10 dB beside another cell, so the others take one cell each.
RECEIVED = np.array([[-60, -85, -90], [-70, -72, np.nan], [-88, -62, -84], [np.nan, -86, -65]])
SERVING = [0, -1, 1, 2]
DBM: dict[str, Any] = {"unit": "dbm", "noise_dbm": -95, "threshold_db": 10}
MILLIWATTS = np.nan_to_num(10 ** (RECEIVED / 10))
MW = {**DBM, "unit": "mw"}


def test_the_sinr_is_that_of_the_definition() -> None:
    result = cellmatch.solve(RECEIVED, **DBM)
    assert (result.status, result.objective, result.bound, result.served) == ("optimal", 3, 3, 3)
    assert result.sinr_db[0] == pytest.approx(10 * np.log10(1e-6 / (10 ** -8.5 + 1e-9 + 10 ** -9.5)))
    assert repr(result) == "Result(status='optimal', objective=3, bound=3, served=3, serving_cell=[ 0, -1,  1,  2])"


@pytest.mark.parametrize("values", [
    RECEIVED.tolist(), [[None if np.isnan(level) else level for level in row] for row in RECEIVED], tuple(map(tuple, RECEIVED)),
    np.asfortranarray(RECEIVED), RECEIVED.astype(">f4"), RECEIVED.astype(np.float16), RECEIVED.astype(np.longdouble), RECEIVED.astype(object),
    np.repeat(RECEIVED[::-1], 2, axis=1)[::-1, ::2], np.nan_to_num(RECEIVED, nan=-np.inf), np.ma.array(np.nan_to_num(RECEIVED), mask=np.isnan(RECEIVED)),
    np.nan_to_num(RECEIVED, nan=-127).astype(np.int8), RECEIVED.view(np.matrix),
])
def test_dense_values(values: Any) -> None:
    assert cellmatch.solve(values, **DBM).serving_cell.tolist() == SERVING


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia", "lil", "dok"])
def test_sparse_values(layout: str) -> None:
    levels = scipy.sparse.csr_matrix(np.nan_to_num(RECEIVED))
    matrix = levels.tobsr((2, 3)) if layout == "bsr" else levels.asformat(layout)
    assert cellmatch.solve(matrix, **DBM).serving_cell.tolist() == SERVING
    assert cellmatch.solve([matrix.T, matrix.T], transpose=True, **DBM).serving_cell.tolist() == [SERVING] * 2


def test_complex_channels_are_summed_before_they_are_squared() -> None:
    halves = scipy.sparse.coo_matrix(([2j, 2j], ([0, 0], [0, 0])), shape=(1, 1))
    for channel in (halves, np.array([[4j]], np.complex64)):
        assert cellmatch.solve(channel, power_dbm=0, noise_dbm=0, threshold_db=0).sinr_db[0] == pytest.approx(10 * np.log10(16))


def test_a_batch_equals_its_networks_one_by_one_and_enumeration() -> None:
    random = np.random.default_rng(2)
    received, weights = 10 ** random.uniform(-9, -6, (40, 4, 3)), random.uniform(1, 3, (40, 4))
    batch = cellmatch.solve(received, user_weight=weights, **MW)
    for network, weight, result in zip(received, weights, batch, strict=True):
        assert result.serving_cell.tolist() == cellmatch.solve(network, user_weight=weight, **MW).serving_cell.tolist()
        assert result.objective == pytest.approx(max(worth(network, weight, cells) for cells in itertools.product(range(-1, 3), repeat=4)))
    assert batch[-1].objective == batch[38:].objective[1] == batch.objective[39]
    assert cellmatch.solve(received[:1], **MW).serving_cell.shape == (1, 4)


def worth(received: Any, weight: Any, cells: tuple[int, ...]) -> float:
    users = [user for user, cell in enumerate(cells) if cell >= 0]
    on = [cells[user] for user in users]
    heard = received[np.ix_(users, on)]
    holds = np.diag(heard) >= 10 * (10 ** -9.5 + heard.sum(axis=1) - np.diag(heard))
    return float(weight[users].sum()) if len(set(on)) == len(on) and holds.all() else 0


def test_a_call_takes_nothing_from_the_one_before() -> None:
    steps = [({}, 3), ({"threshold_db": 22}, 2), ({"noise_dbm": -50}, 0), ({}, 3), ({"user_weight": 2}, 6), ({"always_on": 0}, 2), ({}, 3)]
    assert [cellmatch.solve(MILLIWATTS + 1e-15, **{**MW, **change}).objective for change, _ in steps] == [expected for _, expected in steps]


def test_levels_may_be_arrays_and_numpy_numbers() -> None:
    result = cellmatch.solve(RECEIVED, unit="dbm", noise_dbm=np.float32(-95), threshold_db=[10, 10, 10, 40], channels=np.int64(1), power_control=np.False_)
    assert result.serving_cell.tolist() == [0, -1, 1, -1]


def test_drops_of_different_sizes_are_filled_up_without_changing_an_answer() -> None:
    for sparse in (False, True):
        batch = cellmatch.generate("poisson", drops=3, sparse=sparse)
        assert len(set(batch.user_count)) > 1
        alone = [cellmatch.solve(cellmatch.generate("poisson", first_drop=drop), algorithm="mrcg").objective for drop in range(3)]
        assert cellmatch.solve(batch, algorithm="mrcg").objective.tolist() == alone
        assert [cellmatch.solve(network, algorithm="mrcg").objective for network in batch] == alone


def test_a_frame_of_ones_own_is_verified_and_compared() -> None:
    one_each = [[0, -1, -1, -1], [-1, 0, -1, -1], [-1, -1, 1, -1], [-1, -1, -1, 2]]
    verdict = cellmatch.verify(RECEIVED, one_each, goal="shortest", slot_length=[1, 1, 1, 1], compare=True, **DBM)
    assert (verdict.valid, verdict.objective, verdict.optimum, verdict.gap) == (True, 4, 2, 0.5)
    assert not cellmatch.verify(RECEIVED, one_each[:3], goal="shortest", slot_length=[1, 1, 1], **DBM)


def test_violations_name_users_and_cells_by_their_indices() -> None:
    assert cellmatch.verify(RECEIVED, [-1, 0, 1, -1], **DBM).violations[0].startswith("User '1' on cell '0' has an SINR of 1.9")
    assert cellmatch.verify(RECEIVED, [3, -1, -1, -1], **DBM).violations == ["There is no cell 3: the network has 3 cells, counted from 0."]


def test_channels_and_powers_of_an_answer_imply_rules_unless_they_are_stated() -> None:
    assert cellmatch.verify(RECEIVED, [0, 0, -1, -1], channel=[0, 1, -1, -1], **DBM)
    assert not cellmatch.verify(RECEIVED, [0, 0, -1, -1], channel=[0, 1, -1, -1], channels=1, **DBM)
    lowered = cellmatch.solve(RECEIVED, power_control=True, **DBM)
    assert cellmatch.verify(RECEIVED, lowered, **DBM)
    assert not cellmatch.verify(RECEIVED, lowered, power_control=False, **DBM)


@pytest.mark.parametrize(("values", "keywords", "message"), [
    (RECEIVED, {"unit": None}, 'never guessed. Give unit="dbm"'), (RECEIVED, {"unit": "dBx"}, "unit: 'dBx' is not known"),
    (RECEIVED, {"noise_dbm": None}, "Give noise_dbm"), (MILLIWATTS, {"unit": "linear"}, "Give power_dbm"),
    (RECEIVED, {"unit": "mw"}, "user 0, cell 0: .* cannot be negative"), (MILLIWATTS + 1e-15, {}, "looks like linear values"),
    (np.stack([RECEIVED] * 99 + [-RECEIVED] * 99), {}, "network 99, user 0, cell 0"), (np.full((2, 4), np.inf), MW, "not plausible"),
    ([1, 2], {}, r"shape \(2,\)"), (5, {}, r"shape \(\)"), (None, {}, "shape"), (np.ones((0, 3)), {}, "at least one"), (np.ones((2,) * 4), {}, "cell_axis"),
    ([[1, 2], [3]], {}, "rows of one length"), ([["a"]], {}, "Give numbers"), ("network.json", {}, "is a path"), ({"a": 1}, {}, "not an array"),
    (scipy.sparse.coo_matrix((10**9, 10**9)), {}, "limit of"), ([scipy.sparse.eye(2), scipy.sparse.eye(3)], {}, "one shape"),
    (MILLIWATTS, {**MW, "negate": True}, "Leave out negate"), (RECEIVED, {"skip_columns": 3}, "no column 3"), (RECEIVED, {"skip_columns": [True] * 3}, "mask"),
    (RECEIVED, {"noise": -95}, "no keyword 'noise'. The nearest is 'noise_dbm'"), (RECEIVED, {"_gains": 1}, "no keyword"),
    (RECEIVED, {"threshold_db": np.nan}, "threshold_db: 'nan' is not a number"), (RECEIVED, {"unit": "dbm\0x"}, "null character"),
    (RECEIVED, {"channels": 1.5}, "whole number"), (RECEIVED, {"channels": [1, 2]}, "single value"), (RECEIVED, {"time_limit": -1}, "time_limit"),
    (RECEIVED, {"threads": 0}, "threads"), (RECEIVED, {"seed": 10**40}, "seed"), (RECEIVED, {"power_control": "no"}, "neither True nor False"),
    (RECEIVED, {"user_weight": [1, 2]}, r"user_weight has the shape \(2,\).*\(4,\)"), (RECEIVED, {"user_weight": [1, -1, 0, 1]}, "weight of user '1'"),
    (RECEIVED, {"user_weight": {4: 1}}, "no user 4"), (RECEIVED, {"user_weight": {"a": 1}}, "Labels need"), (RECEIVED, {"cell_weight": [1j] * 3}, "complex"),
    (RECEIVED, {"user_noise_dbm": [0, 0, 900, 0]}, "user 2: It is 900"), (RECEIVED, {"demand": [1, 1, -1, 1]}, "demand"),
    (RECEIVED, {"protect": {0: 3}}, "no cell 3"), (RECEIVED, {"protect": 1}, "array or a dict"), (RECEIVED, {"always_on": [1, 0, 0]}, "mask"),
    (RECEIVED, {"allowed_cells": np.ones((3, 4), bool)}, "users by cells"), (RECEIVED, {"cell_axis": 2}, "no axis 2"),
    (RECEIVED, {"batch_axis": 0}, "axes"), (RECEIVED, {"algorithm": "milp"}, "command-line tool"), (RECEIVED, {"algorithm": "exakt"}, "'exact'"),
    (RECEIVED, {"rate": "shanon"}, "'shannon'"), (RECEIVED, {"rate": "absent.csv"}, "absent.csv"), (RECEIVED, {"rate": [[5, 1], [0, 2]]}, "Step 2"),
    (RECEIVED, {"snr_gap_db": 3}, 'rate="shannon"'), (RECEIVED, {"power_control": True, "reliability": 0.9}, "do not combine"),
])
def test_bad_input(values: Any, keywords: dict[str, Any], message: str) -> None:
    for command in (cellmatch.solve, cellmatch.frame):
        with pytest.raises(ValueError, match=message):
            command(values, **{**DBM, **keywords})


@pytest.mark.parametrize(("answer", "keywords", "message"), [
    ([0, 1], {}, r"\(4,\)"), ([0.5, 1, 2, -1], {}, "whole number"), ([True] * 4, {}, "no single cell"), ([SERVING], {"goal": "max-min"}, "slot_length"),
    (SERVING, {"channel": [0]}, "channel has the shape"), (SERVING, {"channel": [-1] * 4}, "no channel -1"),
    (SERVING, {"link_power_dbm": [np.nan] * 4}, "no power"),
])
def test_bad_answers(answer: Any, keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        cellmatch.verify(RECEIVED, answer, **DBM, **keywords)


@pytest.mark.parametrize(("keys", "message"), [
    ({"user": 3}, "nearest is 'users'"), ({"users": -1}, "whole number"), ({"preset": "moon"}, "one of paper"), ({"drops": 0}, "drops"),
    ({"rician_k_db": 3}, "no effect"), ({"sites_file": "absent.csv"}, "absent.csv"),
])
def test_bad_scenarios(keys: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        cellmatch.generate(**keys)


def test_odd_values_of_every_keyword_give_an_answer_or_a_value_error() -> None:
    odd = [-1, 0, 1e308, np.nan, "x", "", [], {}, [np.inf] * 4, [-1e300] * 3, {0: []}, {-1: 1e99}, [[1, 2]], np.ones((4, 3)), 1j, b"x", object()]
    refused = 0
    for name, value in itertools.product(typing.get_type_hints(cellmatch.Options), odd):
        try:
            assert cellmatch.solve(RECEIVED, **{**DBM, name: value}).objective >= 0
        except ValueError as error:
            assert "no keyword" not in str(error)
            refused += 1
    assert refused > 300
