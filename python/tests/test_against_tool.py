"""The package and the tool give the same answers on seeded networks, under every option."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import Tool

import cellmatch

USERS, CELLS = 9, 6
GAINS = 10 ** np.random.default_rng(1).uniform(-11, -7, (6, USERS, CELLS))
GAINS[:, 0, 0] = 1e-6
DB = 10 * np.log10(GAINS)
LEVELS = {"noise_dbm": -95, "threshold_db": 4}
LINEAR = {"unit": "linear", "power_dbm": 20, **LEVELS}
RATES = "sinr_db,rate\n0,1\n8,2.5\n15,4\n"

# Keywords that the tool spells alike.
RULES: list[dict[str, Any]] = [
    {}, {"power_control": True}, {"power_control": True, "min_power_dbm": 12}, {"reliability": 0.7}, {"channels": 2}, {"channels": 2, "power_control": True},
    {"pairing": "diagonal"}, {"pairing": "strongest"}, {"rate": "shannon", "threshold_db": None}, {"rate": "shannon", "snr_gap_db": 6, "channels": 2},
    {"rate": "lte-cqi"}, {"rate": "wifi-mcs", "power_control": True},
]
SOLVERS: list[dict[str, Any]] = [
    *({"algorithm": name} for name in ("exact", "search", "mrcg", "brute-force", "max-sinr", "sum-interference")),
    {"algorithm": "distributed", "seed": 5}, {"algorithm": "fplinq", "rate": "shannon", "pairing": "diagonal"}, {"threads": 1, "time_limit": 30},
]
UNITS: list[tuple[Any, dict[str, Any]]] = [
    (DB + 20, {"unit": "dbm"}), (GAINS * 100, {"unit": "mw"}), (GAINS / 10, {"unit": "watt", "power_dbm": 17, "power_control": True}),
    (DB, {"unit": "db", "power_dbm": 20}),
    (-DB, {"unit": "loss-db", "power_dbm": 20}), (1 / GAINS, {"unit": "loss-linear", "power_dbm": 20}),
    (np.sqrt(GAINS) * np.exp(1j * DB), {"power_dbm": 20}), (np.where(DB < -100, 100, DB + 20).astype(np.int8), {"unit": "dbm", "missing": 100}),
    (DB.astype(np.float32).swapaxes(1, 2), {"unit": "db", "power_dbm": 20, "transpose": True}),
]

# Keywords that count from 0, with the tool's words, which count from 1.
ROLES: list[tuple[dict[str, Any], str]] = [
    ({"user_weight": {1: 2.5, 4: 0}, "cell_weight": [1, 1, 3, 1, 1, 1]}, "--user-weight 2=2.5 --user-weight 5=0 --cell-weight 3=3"),
    ({"protect": {0: 0}, "user_threshold_db": {0: 25}, "cell_power_dbm": {0: 23}}, "--protect 1=1 --user-threshold-db 1=25 --cell-power-dbm 1=23"),
    ({"cell_offset_db": {1: -6, 2: 3}}, "--cell-offset-db 2=-6 --cell-offset-db 3=3"),
    ({"always_on": [5], "user_noise_dbm": {2: -60}}, "--always-on 6 --user-noise-dbm 3=-60"),
]


def flags(keywords: dict[str, Any]) -> list[str]:
    given = {"--" + name.replace("_", "-"): value for name, value in keywords.items() if value is not None}
    return [name if value is True else f"{name}={value}" for name, value in given.items()] + ["--json"]


def by_user(links: list[dict[str, Any]], key: str, users: int, absent: float, place: Any) -> Any:
    values = np.full(users, absent, float)
    for link in links:
        values[place(link["user"])] = link.get(key, absent)
    return values


def numbered(name: str) -> int:
    return int(name) - 1


def assert_same_links(ours: Any, row: Any, links: list[dict[str, Any]], user_place: Any = numbered, cell_place: Any = numbered) -> None:
    users = ours.serving_cell.shape[-1]
    links = [{**link, "cell": cell_place(link["cell"]), "channel": link.get("channel", 1) - 1} for link in links]
    assert ours.serving_cell[row].tolist() == by_user(links, "cell", users, -1, user_place).tolist()
    for key, absent in {"sinr_db": np.nan, "rate": 0, "power_dbm": np.nan, "channel": -1, "probability": np.nan}.items():
        if getattr(ours, key) is None:
            assert key == "channel" or not any(key in link for link in links)
        else:
            np.testing.assert_allclose(getattr(ours, key)[row], by_user(links, key, users, absent, user_place), rtol=1e-9, err_msg=key)


def assert_same_summary(ours: Any, theirs: dict[str, Any]) -> None:
    assert (ours.status, ours.algorithm, ours.served) == (theirs["status"], theirs["algorithm"], theirs["served"])
    assert [ours.objective, ours.bound, ours.gap] == pytest.approx([theirs["objective"], theirs["bound"], theirs["gap"]], rel=1e-9, abs=1e-12)


def assert_same_results(results: cellmatch.Result, lines: list[dict[str, Any]]) -> None:
    assert np.sum(results.served) > 0
    for ours, theirs in zip(results, lines, strict=True):
        assert_same_summary(ours, theirs)
        assert_same_links(ours, ..., theirs["assignments"] + theirs["protected"])


@pytest.mark.parametrize("keywords", RULES + SOLVERS, ids=str)
def test_rules_and_solvers(tool: Tool, keywords: dict[str, Any]) -> None:
    keywords = {**LINEAR, "work_limit": 20_000, **keywords}
    assert_same_results(cellmatch.solve(GAINS, **keywords), tool("solve", GAINS, *flags(keywords)))


@pytest.mark.parametrize(("values", "keywords"), UNITS, ids=[str(keywords) for _, keywords in UNITS])
def test_units(tool: Tool, values: Any, keywords: dict[str, Any]) -> None:
    assert_same_results(cellmatch.solve(values, **LEVELS, **keywords), tool("solve", values, *flags({**LEVELS, **keywords})))


@pytest.mark.parametrize(("keywords", "words"), ROLES, ids=[words for _, words in ROLES])
def test_roles(tool: Tool, keywords: dict[str, Any], words: str) -> None:
    results = cellmatch.solve(GAINS, explain=True, **LINEAR, **keywords)
    lines = tool("solve", GAINS, *flags(LINEAR), *words.split())
    assert_same_results(results, lines)
    for ours, theirs in zip(results, lines):
        assert {user: why for user, why in enumerate(ours.unserved_reason) if why} == {numbered(one["user"]): one["reason"] for one in theirs["unserved"]}


def test_allowed_cells(tool: Tool, tmp_path: Path) -> None:
    (tmp_path / "users.csv").write_text('id,allowed_cells\n1,"2,3"\n2,6\n')
    mask = np.ones((USERS, CELLS), bool)
    mask[:2] = [[0, 1, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1]]
    lines = tool("solve", GAINS, *flags(LINEAR), "--user-table", "users.csv")
    for allowed in ({0: [1, 2], 1: [5]}, mask, np.stack([mask] * len(GAINS))):
        assert_same_results(cellmatch.solve(GAINS, allowed_cells=allowed, **LINEAR), lines)


def test_a_rate_table_as_a_file_and_as_rows(tool: Tool, tmp_path: Path) -> None:
    (tmp_path / "rates.csv").write_text(RATES)
    lines = tool("solve", GAINS, *flags(LINEAR), "--rate", "rates.csv")
    for rate in (tmp_path / "rates.csv", [(0, 1), (8, 2.5), (15, 4)]):
        assert_same_results(cellmatch.solve(GAINS, rate=rate, **LINEAR), lines)


def test_the_papers_matrix(tool: Tool) -> None:
    matrices = cellmatch.generate(drops=200, seed=4).gains
    assert_same_results(cellmatch.solve(matrices, paper=True), tool("solve", matrices, "--paper", "--json"))


def test_axes(tool: Tool) -> None:
    turned = GAINS.transpose(1, 2, 0)
    assert_same_results(cellmatch.solve(turned, batch_axis=-1, **LINEAR), tool("solve", turned, *flags(LINEAR), "--batch-axis", 3))
    radio_map = GAINS[0].T.reshape(CELLS, 3, 3)
    [line] = tool("solve", radio_map, *flags(LINEAR), "--cell-axis", 1)
    assert_same_links(cellmatch.solve(radio_map, cell_axis=0, **LINEAR), ..., line["assignments"])


@pytest.mark.parametrize("keywords", [
    {"goal": "shortest", "demand": 3}, {"goal": "max-min"}, {"goal": "proportional"}, {"goal": "max-min", "channels": 2, "power_control": True},
    {"goal": "shortest", "reliability": 0.7, "pairing": "strongest"}, {"goal": "max-min", "rate": "lte-cqi"}, {"goal": "proportional", "rate": "shannon"},
], ids=str)
def test_frames(tool: Tool, keywords: dict[str, Any]) -> None:
    keywords = {**LINEAR, "work_limit": 300_000, **keywords}
    frames = cellmatch.frame(GAINS[:3], **keywords)
    for ours, theirs in zip(frames, tool("frame", GAINS[:3], *flags(keywords)), strict=True):
        assert_same_summary(ours, theirs)
        assert ours.linear_solver == theirs["linear_solver"]
        assert ours.slot_length[ours.slot_length > 0].tolist() == pytest.approx([slot.get("repeat") or slot["share"] for slot in theirs["slots"]])
        for row, slot in enumerate(theirs["slots"]):
            assert_same_links(ours, row, slot["assignments"])
        for key in ("throughput", "baseline_throughput"):
            assert getattr(ours, key) == pytest.approx(by_user(theirs["users"], key, USERS, 0, numbered))
    del keywords["goal"]
    assert cellmatch.verify(GAINS[:3], frames, **keywords).objective == pytest.approx(frames.objective)


def test_comparisons(tool: Tool) -> None:
    answers = cellmatch.solve(GAINS, algorithm="max-sinr", **LINEAR).serving_cell
    answers[1, 1:3] = 2
    answers[2] = -1
    verdicts = cellmatch.verify(GAINS, answers, compare=True, **LINEAR)
    assert verdicts.valid.tolist() == [True, False, True, True, True, True]
    for ours, theirs in zip(verdicts, tool("verify", GAINS, answers, "--compare", *flags(LINEAR)), strict=True):
        assert (ours.valid, len(ours.violations)) == (theirs["valid"], len(theirs["violations"]))
        for key in ("objective", "optimum", "best", "bound", "gap"):
            np.testing.assert_equal(getattr(ours, key), np.nan if theirs[key] is None else theirs[key])


@pytest.mark.parametrize(("keys", "keywords"), [
    ({}, {"threshold_db": 5, "power_dbm": 25}), ({"preset": "hetnet"}, {}), ({"preset": "indoor", "first_drop": 7}, {"channels": 2}),
    ({"preset": "d2d", "users": 12}, {"rate": "shannon"}), ({"preset": "rooms"}, {"rate": "wifi-mcs", "power_control": True}),
    ({"users": 600, "cells": 300, "radius_m": 90, "heard": 16}, {}),
    ({"sites_file": Path(__file__).parents[2] / "examples" / "campus-sites.csv", "users": 20}, {}),
], ids=str)
def test_generated_networks(tool: Tool, keys: dict[str, Any], keywords: dict[str, Any]) -> None:
    keywords = {"work_limit": 50_000, **keywords}
    network = cellmatch.generate(seed=3, **keys)
    [drawn] = tool("generate", "--seed", 3, *flags(keys)[:-1])
    assert network.user_position.tolist() == [[user["x"], user["y"]] for user in drawn["users"]]
    tool("generate", "--seed", 3, *flags(keys)[:-1], "--out", "drop.json")
    [line] = tool("solve", "drop.json", *flags(keywords))
    ours = cellmatch.solve(network, **keywords)
    users, cells = ([member["id"] for member in drawn[kind]] for kind in ("users", "cells"))
    assert_same_summary(ours, line)
    assert_same_links(ours, ..., line["assignments"] + line["protected"], users.index, cells.index)
