"""Keywords that would change nothing are refused, and so is fading that would be applied twice."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest

import cellmatch

RECEIVED = np.array([[-60.0, -63], [-90, -50]])
LEVELS: dict[str, Any] = {"unit": "dbm", "noise_dbm": -95, "threshold_db": 10}


@pytest.mark.parametrize("command, idle, cure", [
    ("solve", {"demand": 2}, None), ("solve", {"demand": [1, 2]}, None), ("solve", {"min_power_dbm": -5}, {"power_control": True}),
    ("solve", {"min_power_dbm": 5}, {"power_control": True, "power_dbm": 20}),
    ("solve", {"power_dbm": 20}, {"power_control": True}), ("solve", {"cell_power_dbm": {1: 12}}, {"power_control": True}),
    ("frame", {"power_dbm": [20, 12]}, {"power_control": True}), ("frame", {"cell_weight": [1, 2]}, None),
    ("frame", {"user_weight": [1, 2]}, {"goal": "proportional"}), ("frame", {"user_weight": [1, 2]}, {"user_weight": [0, 2]}),
])
def test_a_keyword_without_effect_is_refused(command: str, idle: dict[str, Any], cure: dict[str, Any] | None) -> None:
    run = getattr(cellmatch, command)
    with pytest.raises(ValueError, match=f"^{next(iter(idle))} has no effect"):
        run(RECEIVED, **LEVELS, **idle)
    assert run(RECEIVED, **LEVELS, **({} if cure is None else {**idle, **cure})).status == "optimal"


def test_verify_takes_what_its_answer_uses() -> None:
    frame = cellmatch.frame(RECEIVED, demand=2, **LEVELS)
    quiet = cellmatch.solve(RECEIVED, power_control=True, power_dbm=20, **LEVELS)
    assert cellmatch.verify(RECEIVED, frame, demand=2, **LEVELS).valid and cellmatch.verify(RECEIVED, quiet, power_dbm=20, **LEVELS).valid
    with pytest.raises(ValueError, match="demand has no effect"):
        cellmatch.verify(RECEIVED, [0, -1], demand=2, **LEVELS)


def test_a_generated_networks_own_fields_are_never_refused() -> None:
    rooms = cellmatch.generate("rooms", seed=1)
    assert cellmatch.solve(rooms, algorithm="mrcg").served == cellmatch.solve(rooms.gains, **rooms.keywords(algorithm="mrcg")).served
    with pytest.raises(ValueError, match="min_power_dbm has no effect"):
        cellmatch.solve(rooms, min_power_dbm=12)


def far_user(folder: Path, users: str) -> cellmatch.Network:
    (folder / "sites.csv").write_text("x,y\n0,0\n100,0\n")
    (folder / "users.csv").write_text(users)
    return cellmatch.generate(sites_file=folder / "sites.csv", users_file=folder / "users.csv", shadowing=False, line_of_sight="always")


def test_listed_users_have_no_threshold_under_rates(tmp_path: Path) -> None:
    network = far_user(tmp_path, "x,y\n1500,0\n")
    result = cellmatch.solve(network, rate="shannon")
    assert result.sinr_db[0] < 0 and cellmatch.verify(network, result).valid
    assert cellmatch.solve(network).served == cellmatch.solve(network, rate="shannon", threshold_db=1).served == 0


@pytest.mark.parametrize("name, strict", [("threshold_db", 20), ("noise_dbm", -50)])
def test_a_default_that_every_listed_user_overrides_is_refused(tmp_path: Path, name: str, strict: float) -> None:
    network = far_user(tmp_path, "x,y,threshold_db,noise_dbm\n1500,0,-30,-92\n")
    default: dict[str, Any] = {name: strict}
    replacement: dict[str, Any] = {"user_" + name: strict}
    with pytest.raises(ValueError, match=f"^{name} has no effect"):
        cellmatch.solve(network, **default)
    assert (cellmatch.solve(network).served, cellmatch.solve(network, **replacement).served) == (1, 0)


def test_an_offset_is_the_same_as_other_readings_in_every_network_of_a_batch() -> None:
    batch = np.stack([RECEIVED, RECEIVED - 1, RECEIVED + 1])
    turned = cellmatch.solve(batch, cell_offset_db={1: -8}, **LEVELS)
    assert list(turned.served) == [2, 2, 2]
    np.testing.assert_allclose(turned.sinr_db, cellmatch.solve(batch + [0, -8], **LEVELS).sinr_db)


@pytest.mark.parametrize("drops", [None, 3])
def test_faded_gains_are_not_taken_for_means(drops: int | None) -> None:
    faded, means = cellmatch.generate(drops=drops), cellmatch.generate(drops=drops, fading="none")
    assert (faded.faded, means.faded) == (True, False)
    for run in (lambda: cellmatch.solve(faded, reliability=0.9), lambda: cellmatch.frame(faded, reliability=0.9),
                lambda: cellmatch.verify(faded, cellmatch.solve(faded).serving_cell, reliability=0.9),
                lambda: cellmatch.solve(faded.gains, **faded.keywords(reliability=0.9))):
        with pytest.raises(ValueError, match='fading="none"'):
            run()
    assert np.all(cellmatch.solve(means, reliability=0.9).status == "optimal")


def test_a_list_of_allowed_cells_has_a_limit() -> None:
    with pytest.raises(ValueError, match="220,000 ids"):
        cellmatch.solve(RECEIVED, allowed_cells={0: [0] * 220_001}, **LEVELS)
