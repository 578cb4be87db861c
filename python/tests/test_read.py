"""`read` gives what the tool's `export` writes, and refuses what that refuses."""

import json
import pickle
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, ROOT, SHARED, Tool, alike, flags, lacking

import cellmatch

DBM = {"unit": "dbm", "noise_dbm": -95, "threshold_db": 10}
LINEAR = {"unit": "linear", "power_dbm": 20, "noise_dbm": -95, "threshold_db": 3}
INPUTS = SHARED / "inputs"
SURVEY = EXAMPLES / "survey.csv"

# How the reference inputs are read where the levels in dBm do not suit them.
SITES = ("two-sites macro-sites complex-positions compound-crs sectors sites sites-radio sites-watts sites-gap sites-and-users towers towers-nohead "
         "indexed-sites mercator nodes").split()
USERS = {"allowed-users": "two-sites.csv", "demand-dash": "two-sites.csv", "two-users": "two-sites.csv", "vip-users": "macro-sites.csv",
         "sectors-users": "sectors.csv", "indexed-users": "indexed-sites.geojson"}
OTHERS: dict[str, dict[str, Any]] = {
    **dict.fromkeys("losses loss-linear workspace-with-G samples-first sys4d cells sparse-zero".split(), LINEAR), "own-thresholds": {},
    "loss-pci-header": {**DBM, "unit": "loss-db", "power_dbm": 20}, "antenna-axis": {**LINEAR, "axes": ["sum", "user", "cell"]},
    "five-axes": {**LINEAR, "unit": "db", "axes": ["network", "cell", "user", "user", "network"]},
}

# The formats whose libraries use reflection, which only a run of the compiled library can vouch for.
SAMPLES = sorted(path for pattern in ("*.h5", "*.nc", "*.parquet", "*.xlsx", "*73*.mat")
                 for path in (ROOT / "tests" / "CellMatch.Formats.Tests" / "Fixtures").rglob(pattern))


def exported(command: list[str], out: Path) -> tuple[list[Any] | None, list[list[str]]]:
    """The networks, or else the commands that the refusal offers."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 2), done.stderr
    if done.returncode == 0:
        return [json.loads(line) for line in out.read_text(encoding="utf-8").splitlines()], []
    return None, [[command[0], *shlex.split(line)[1:]] for line in done.stderr.splitlines() if line.startswith("  cellmatch")]


def assert_is(network: cellmatch.Network, documents: list[Any], folder: Path) -> None:
    for one, document in zip(network if network.is_batch else [network], documents, strict=True):
        assert (one.users, one.cells) == tuple([member["id"] for member in document[kind]] for kind in ("users", "cells"))
        assert np.array_equal(one.gains, document["gains"])
        assert one.cell_power_dbm.tolist() == [cell["power_dbm"] for cell in document["cells"]]
    network.save(folder / "ours.jsonl")
    assert alike([json.loads(line) for line in (folder / "ours.jsonl").read_text(encoding="utf-8").splitlines()], documents)


def assert_reads_as_the_tool(program: str, folder: Path, path: Path | None, **keywords: Any) -> None:
    out = folder / "theirs.jsonl"
    documents, commands = exported([program, "export", *[str(path)] * (path is not None), *flags(keywords), "--out", str(out)], out)
    if documents is not None:
        assert_is(cellmatch.read(path, **keywords), documents, folder)
        return
    with pytest.raises(cellmatch.InputError) as refusal:
        cellmatch.read(path, **keywords)
    offers = [offer for offer in refusal.value.offers if "for_plan" not in offer.keywords]
    assert len(offers) == len(commands) and " --" not in str(refusal.value)
    networks = [cellmatch.read(path, **{**keywords, **offer.keywords}) for offer in offers]
    if offers:
        assert_is(networks[0], exported(commands[0], out)[0] or [], folder)


@pytest.mark.parametrize("name", sorted(path.name for path in INPUTS.glob("*") if path.name != "README.md") or [""])
def test_every_reference_input(name: str, program: str, tmp_path: Path) -> None:
    if not name:
        lacking(f"There are no inputs in {INPUTS}.")
    path, stem = INPUTS / name, name.split(".")[0]
    if stem in SITES or stem in USERS:
        lists = {"sites_file": path} if stem in SITES else {"sites_file": INPUTS / USERS[stem], "users_file": path}
        assert_reads_as_the_tool(program, tmp_path, None, **lists)
    else:
        assert_reads_as_the_tool(program, tmp_path, path, **OTHERS.get(stem, DBM))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_sample_of_hdf5_parquet_and_excel(path: Path, program: str, tmp_path: Path) -> None:
    assert_reads_as_the_tool(program, tmp_path, path, **{**LINEAR, "unit": "db", "literal": True})


@pytest.mark.parametrize(("path", "keywords"), [
    (EXAMPLES / "office.json", {"off": "lab,macro", "origin": [48.2, 16.4]}),
    (EXAMPLES / "paper-g.csv", {"paper": True}),
    (EXAMPLES / "drive-test.csv", {**DBM, "merge": "max", "where": "pci=101,214"}),
    (SURVEY, {**DBM, "cell_table": EXAMPLES / "survey-cells.csv", "protect": "p1=lobby", "user_weight": "p2=3", "cell_offset_db": "lab=-3", "demand": 2}),
    (None, {"sites_file": EXAMPLES / "town-sectors.csv", "grid_m": 200, "off": "pier-*", "antenna": "array", "seed": 4}),
    (None, {"sites_file": EXAMPLES / "campus-sites.csv", "users_file": EXAMPLES / "campus-users.csv", "threshold_db": 2, "required": "library"}),
    (EXAMPLES / "harbour-sites.geojson", {}),
])
def test_options(path: Path | None, keywords: dict[str, Any], program: str, tmp_path: Path) -> None:
    assert_reads_as_the_tool(program, tmp_path, path, **keywords)


def test_members_are_named_by_dicts_series_and_lists() -> None:
    users = cellmatch.read(SURVEY, **DBM).users
    weights = pd.Series(range(len(users)), users)
    for given in (weights[::-1], weights.to_dict(), weights.to_numpy()):
        assert cellmatch.read(SURVEY, user_weight=given, **DBM).user_weight.tolist() == list(range(len(users)))
    network = cellmatch.read(SURVEY, always_on=["lab"], protect={"p1": "lobby"}, allowed_cells={"p2": ["kitchen", "studio"], "p3": []},
                             allowed_channels={"l*": [1, 6]}, max_users=2, **DBM)
    assert network.always_on.tolist() == [True, False, True, False, False] and network.max_users.tolist() == [2] * 5
    assert (network.allowed_cells, network.allowed_channels) == ({1: [1, 4], 2: []}, {0: [1, 6], 2: [1, 6], 3: [1, 6]})
    assert cellmatch.solve(network, explain=True).unserved_reason[2] == "not-allowed"


@pytest.mark.parametrize(("keywords", "words"), [
    ({"user_weight": pd.Series([1, 2], ["p1", "p2"])}, "lacks the users 'p3'"), ({"user_weight": pd.Series(range(10))}, "no users 0, 1"),
    ({"user_weight": {"p99": 1}}, "no user 'p99'"), ({"user_weight": [1, 2]}, "has 2 values"), ({"user_weight": {"p1": -1}}, "user_weight: '-1'"),
    ({"rate": "shannon"}, "give it to solve"), ({"colums": "l*"}, "nearest is 'columns'"), ({"seed": 1}, "seed has no effect"),
    ({"sites_file": "x.csv"}, "one or the other"), ({"variable": "G"}, "to which variable does not"), ({"off": ["attic"]}, "no cell 'attic'"),
    ({"origin": (200, 0)}, "latitude"), ({"columns": {"a": 1}}, "not a dict"), ({"user_threshold_db": 3}, "threshold_db has no effect"),
])
def test_bad_keywords(keywords: dict[str, Any], words: str) -> None:
    with pytest.raises(ValueError, match=words):
        cellmatch.read(SURVEY, **{**DBM, **keywords})


@pytest.mark.parametrize(("path", "words"), [
    ("none.csv", "no such file"), (".", "folder"), ("a\0b", "null"), ("\udcff.csv", "Unicode"), (3, "path"), (None, "Name"),
])
def test_bad_paths(path: Any, words: str) -> None:
    with pytest.raises(ValueError, match=words):
        cellmatch.read(path, **DBM)


def test_odd_paths_ids_and_code_pages(tmp_path: Path) -> None:
    path = tmp_path / "--mét 'ering' $x, 北.csv"
    path.write_bytes('user,"--off, b",Юг\nЖ,-60,-90\n1,-88,-61\n'.encode("cp1251"))
    network = cellmatch.read(bytes(path), encoding="windows-1251", **DBM)
    assert cellmatch.solve(network).to_pandas()["cell"].to_dict() == {"Ж": "--off, b", "1": "Юг"}


def test_a_threshold_may_wait_for_the_solve() -> None:
    network = cellmatch.read(SURVEY, unit="dbm", noise_dbm=-95)
    table = pd.read_csv(SURVEY, index_col="user").drop(columns=["x", "y"])
    for keywords in ({"rate": "shannon"}, {"threshold_db": 10}):
        assert cellmatch.solve(network, **keywords).objective == cellmatch.solve(table, unit="dbm", noise_dbm=-95, **keywords).objective
    with pytest.raises(ValueError, match="Give threshold_db"):
        cellmatch.solve(network)
    with pytest.raises(ValueError, match="Give power_dbm to read"):
        cellmatch.plan(network, threshold_db=10, power_dbm=20)
    with pytest.raises(ValueError, match="one of read"):
        cellmatch.solve(network, threshold_db=10, off="lab")  # type: ignore[call-arg]


def test_axes_and_networks_count_from_0(tmp_path: Path) -> None:
    gains = 10 ** np.random.default_rng(1).uniform(-11, -7, (4, 6, 5))
    np.save(tmp_path / "g.npy", gains)
    assert np.array_equal(cellmatch.read(tmp_path / "g.npy", **LINEAR).gains, gains)
    assert np.array_equal(cellmatch.read(tmp_path / "g.npy", network=0, batch_axis=1, **LINEAR).gains, gains[:, 0])
    assert np.array_equal(cellmatch.read(tmp_path / "g.npy", cell_axis=0, **LINEAR).gains, gains.reshape(4, 30).T)


def test_a_batch_of_unlike_networks(tool: Tool, tmp_path: Path) -> None:
    office = json.loads((EXAMPLES / "office.json").read_text())
    small = {"version": 1, "noise_dbm": -60, "threshold_db": 3, "cells": [{"id": "a", "power_dbm": 0}, {"id": "b", "power_dbm": 0, "allowed_channels": [2]}],
             "users": [{"id": "x", "allowed_cells": ["a", "b"]}, {"id": "y"}], "gains": [[1e-5, 1e-7], [1e-7, 1e-6]]}
    path = tmp_path / "two.jsonl"
    path.write_text(json.dumps(office) + "\n" + json.dumps(small) + "\n")
    networks = pickle.loads(pickle.dumps(cellmatch.read(path)))
    assert networks[1].users == ["x", "y"] and networks.cell_count.tolist() == [7, 2]
    for command, keywords in ((cellmatch.solve, {}), (cellmatch.plan, {"channels": 2})):
        result = command(networks, **keywords)
        result.save(tmp_path / "ours.json")
        assert alike(json.loads((tmp_path / "ours.json").read_text()), tool(command.__name__, path, *flags(keywords), "--json"))
        assert result.to_pandas().loc[1, "cell"].dropna().to_dict() == result[1].to_pandas()["cell"].dropna().to_dict() == {"x": "a"}


def test_a_survey_on_several_channels_is_offered_for_a_plan(tool: Tool) -> None:
    path = EXAMPLES / "wifi-survey.csv"
    with pytest.raises(cellmatch.InputError) as refusal:
        cellmatch.read(path, **DBM)
    network = cellmatch.read(path, **DBM, **refusal.value.offers[0].keywords)
    [theirs] = tool("plan", path, *flags(DBM), "--max-changes=1", "--json")
    ours = cellmatch.plan(network, max_changes=1)
    assert (ours.objective, ours.baselines, ours.changed.sum()) == (theirs["objective"], theirs["baselines"], len(theirs["changes"]))
    with pytest.raises(ValueError, match="several channels"):
        cellmatch.solve(network)


def test_sparse_gains_need_no_scipy(monkeypatch: pytest.MonkeyPatch) -> None:
    dense = cellmatch.read(SURVEY, **DBM)
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    network = cellmatch.read(SURVEY, sparse=True, **DBM)
    assert np.array_equal(network.gains.toarray(), dense.gains)
    assert cellmatch.solve(network).serving_cell.tolist() == cellmatch.solve(dense).serving_cell.tolist()
