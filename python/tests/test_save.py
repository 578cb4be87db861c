"""Results are saved as the tool writes them, and read back."""

import copy
import json
import pickle
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, Tool, alike, flags

import cellmatch

OFFICE = EXAMPLES / "office.json"
DBM = {"unit": "dbm", "noise_dbm": -95, "threshold_db": 10}
RECEIVED = np.array([[-60.0, -90, -85], [-62, -91, -88], [-89, -61, -86], [-87, -84, -63]])
PROBLEMS: list[tuple[str, dict[str, Any]]] = [
    ("solve", {}), ("solve", {"rate": "lte-cqi", "power_control": True, "channels": 2}), ("solve", {"reliability": 0.8}),
    ("solve", {"algorithm": "distributed"}), ("solve", {"rate": "shannon", "power_control": True, "tolerance": 0.01}),
    ("frame", {"work_limit": 100_000}), ("frame", {"goal": "max-min", "rate": "shannon", "snr_gap_db": 3, "work_limit": 100_000}),
    ("plan", {"channels": [1, 6], "power_steps_db": [0, -6], "budget": 3}), ("plan", {"goal": "balance", "rate": "shannon", "channels": 1}),
    ("plan", {"goal": "cheapest", "min_signal_dbm": -67, "cover": 0.6}), ("plan", {"goal": "cheapest"}),
]
SCHEDULES: list[dict[str, Any]] = [
    {"slots": 20, "algorithm": "mrcg"}, {"slots": 30, "fairness": "cells", "window": 5, "fading": "rician", "rician_k_db": 3, "seed": 2**60 + 1, "channels": 2},
    {"slots": 40, "load": 0.9, "fairness": "queue"}, {"slots": 25, "arrivals": 0.5, "rate": "lte-cqi", "power_control": True}, {"slots": 5, "arrivals": 0},
]


def document(path: Path) -> Any:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".csv":
        return pd.read_csv(path).fillna("").to_dict("records")
    if path.suffix == ".html":
        return json.loads(re.findall(r'<script id="data"[^>]*>(.*?)</script>', text, re.S)[0])
    return json.loads(text)


def assert_same_fields(loaded: Any, made: Any, *names: str) -> None:
    for name in names:
        ours, theirs = getattr(loaded, name), getattr(made, name)
        assert ours == theirs if theirs is None or isinstance(theirs, (str, dict, list)) else np.allclose(ours, theirs, equal_nan=True), name


@pytest.mark.parametrize(("command", "keywords"), PROBLEMS)
def test_every_format_is_the_tools_and_is_read_back(command: str, keywords: dict[str, Any], tool: Tool, tmp_path: Path) -> None:
    network = cellmatch.read(OFFICE)
    result = pickle.loads(pickle.dumps(getattr(cellmatch, command)(network, **keywords)))
    endings = (".json", ".csv", ".html", ".geojson", ".npz", ".mat")
    tool(command, OFFICE, *flags(keywords), "--origin=48.2,16.4", *(f"--out=theirs{ending}" for ending in endings))
    for ending in endings:
        result.save(tmp_path / f"ours{ending}", origin=(48.2, 16.4))
    for ending in endings[:4]:
        assert alike(document(tmp_path / f"ours{ending}"), document(tmp_path / f"theirs{ending}")), ending
    assert list(np.load(tmp_path / "ours.npz")) == list(np.load(tmp_path / "theirs.npz"))
    assert tool("verify", OFFICE, "ours.mat", "--json")[0]["valid"]

    for ending in (".json", ".csv", ".npz", ".mat"):
        loaded, bare = cellmatch.load(tmp_path / f"theirs{ending}", network), cellmatch.load(tmp_path / f"theirs{ending}")
        assert type(loaded) is type(bare) is type(result) and repr(bare) and bare._repr_html_()
        assert_same_fields(loaded, result, "status", "algorithm", "objective", "bound", "served", "rules", "serving_cell")
        if command == "solve":
            assert bare.to_pandas()["cell"].dropna().drop("visitor", errors="ignore").to_dict() == result.to_pandas()["cell"][1:].dropna().to_dict()
        if result.status != "infeasible":
            assert cellmatch.verify(network, bare).objective == pytest.approx(result.objective)
    again = cellmatch.load(tmp_path / "theirs.json", network)
    assert_same_fields(again, result, *{"solve": ("sinr_db", "rate"), "frame": ("throughput", "cell_load"), "plan": ("cell_channel", "cost")}[command], "gap")
    again.save(tmp_path / "again.html")
    again.plot()


@pytest.mark.parametrize("keywords", SCHEDULES)
def test_a_schedule_is_the_tools(keywords: dict[str, Any], tool: Tool, tmp_path: Path) -> None:
    network = cellmatch.read(OFFICE)
    made = copy.deepcopy(cellmatch.schedule(network, **keywords))
    tool("schedule", OFFICE, *flags(keywords), "--out=theirs.json", "--out=theirs.csv")
    for ending in (".json", ".csv"):
        made.save(tmp_path / f"ours{ending}")
        assert alike(document(tmp_path / f"ours{ending}"), document(tmp_path / f"theirs{ending}"))
    loaded = cellmatch.load(tmp_path / "theirs.json", network)
    assert_same_fields(loaded, made, "rules", "algorithm", "jain_users", "mean_delay", "backlog", "serving_cell", "slot_backlog", "user_share", "link_sinr_db")
    assert cellmatch.load(tmp_path / "theirs.json").to_pandas()["links"].to_dict() == made.to_pandas()["links"][1:].to_dict()
    with pytest.raises(ValueError, match="as .json"):
        cellmatch.load(tmp_path / "theirs.csv")


def test_a_trace_is_a_file_an_array_or_a_table(tool: Tool, tmp_path: Path) -> None:
    network = cellmatch.read(OFFICE)
    packets = pd.DataFrame({"desk2": [0, 3, 0, 0, 0], "desk1": [2, 0, 1, 0, 0]})
    packets.rename_axis("slot").to_csv(tmp_path / "trace.csv")
    [theirs] = tool("schedule", OFFICE, "--trace=trace.csv", "--json")
    for trace in (tmp_path / "trace.csv", packets, packets.reindex(columns=network.users, fill_value=0).to_numpy()):
        cellmatch.schedule(network, trace=trace).save(tmp_path / "ours.json")
        assert alike(document(tmp_path / "ours.json"), theirs)
    for trace, words in ((packets - 0.5, "whole number"), (packets.rename(columns={"desk1": "visitor"}), "no free user"), ([[1, 2]], "shape")):
        with pytest.raises(ValueError, match=words):
            cellmatch.schedule(network, trace=trace)


def test_a_start_and_its_handovers(tool: Tool, tmp_path: Path) -> None:
    first = cellmatch.solve(RECEIVED, user_weight=[1, 2, 1, 1], **DBM)
    first.save(tmp_path / "first.npz")
    for start in (first, first.serving_cell, tmp_path / "first.npz", cellmatch.load(tmp_path / "first.npz")):
        kept, moved = (cellmatch.solve(RECEIVED, user_weight=[3, 2, 1, 1], start=start, handover_cost=cost, **DBM) for cost in (1.5, 0.25))
        assert (kept.objective, kept.changes, moved.objective, moved.changes) == (4, [], 4.75, [(0, None, 0), (1, 0, None)])
    moved.save(tmp_path / "ours.json")
    assert alike(document(tmp_path / "ours.json"), tool("solve", RECEIVED, *flags(DBM), "--user-weight=1=3", "--user-weight=2=2", "--start=first.npz",
                                                        "--handover-cost=0.25", "--json")[0])
    assert cellmatch.solve([RECEIVED] * 2, start=first, **DBM).new_links.tolist() == [0, 0]
    for keywords, words in (({"handover_cost": 1}, "without a start"), ({"start": [0, 0, 1, 2]}, "two users"), ({"start": [0]}, "shape"),
                            ({"start": cellmatch.frame(RECEIVED, **DBM)}, "is a Frame")):
        with pytest.raises(ValueError, match=words):
            cellmatch.solve(RECEIVED, **keywords, **DBM)


def test_todays_settings_in_every_form(tool: Tool, tmp_path: Path) -> None:
    network = cellmatch.read(OFFICE)
    today = cellmatch.plan(network, channels=[1, 6], budget=2)
    today.save_settings(tmp_path / "today.csv")
    today.save(tmp_path / "today.json")
    keywords = {"channels": [1, 6, 11], "max_changes": 1}
    [theirs] = tool("plan", OFFICE, "--from=today.csv", "--off=studio", *flags(keywords), "--json")
    cells = today.to_pandas("cells").drop("studio")
    for given in (today, tmp_path / "today.csv", cellmatch.load(tmp_path / "today.json"), cells[::-1], cells["channel"].dropna().to_dict()):
        plan = cellmatch.plan(cellmatch.read(OFFICE, off="studio"), from_=given, **keywords)
        plan.save(tmp_path / "ours.json")
        assert alike(document(tmp_path / "ours.json"), theirs)
    assert cellmatch.verify(plan.network, plan, compare=True).gap == 0
    assert not cellmatch.verify(plan.network, plan, threshold_db=40)


def test_a_batch_and_its_parts(tool: Tool, tmp_path: Path) -> None:
    gains = RECEIVED + np.random.default_rng(1).uniform(-9, 9, (300, 4, 3))
    result = cellmatch.solve(gains, **DBM)
    for ending in (".jsonl", ".csv", ".npz", ".mat"):
        result.save(tmp_path / f"all{ending}")
        assert np.array_equal(cellmatch.load(tmp_path / f"all{ending}").objective, result.objective)
        assert np.array_equal(cellmatch.load(tmp_path / f"all{ending}", gains, **DBM).serving_cell, result.serving_cell)
    assert np.array_equal(cellmatch.load(tmp_path / "all.jsonl").serving_cell, result.serving_cell)
    assert all(verdict["valid"] for verdict in tool("verify", gains, "all.npz", *flags(DBM), "--json"))
    assert len(pickle.dumps(result[7])) < gains.nbytes / 4
    for part, row in ((result[::-2][3], 293), (pickle.loads(pickle.dumps(result[5:9]))[1], 6), (result[0], 0), (result[-1], 299)):
        part.save(tmp_path / "one.json")
        assert tool("verify", gains[row], "one.json", *flags(DBM), "--json")[0]["valid"]
    with pytest.raises(ValueError, match="such as result"):
        result.save(tmp_path / "all.html")


def test_an_array_that_is_reused_does_not_spoil_the_file(tmp_path: Path) -> None:
    gains = RECEIVED.copy()
    result = cellmatch.solve(gains, **DBM)
    gains[:] = -99
    result.save(tmp_path / "small.json")
    assert cellmatch.verify(RECEIVED, cellmatch.load(tmp_path / "small.json"), **DBM).objective == 3
    gains = np.tile(RECEIVED, (100_000, 1, 1))
    result = cellmatch.solve(gains, algorithm="mrcg", literal=True, **DBM)
    gains -= 1
    with pytest.raises(ValueError, match="changed since"):
        result[0].save(tmp_path / "large.json")


def test_what_cannot_be_saved_leaves_no_file(tmp_path: Path) -> None:
    survey = tmp_path / "survey.csv"
    survey.write_bytes((EXAMPLES / "survey.csv").read_bytes())
    (tmp_path / "link.csv").symlink_to(survey)
    result = cellmatch.solve(cellmatch.read(survey, **DBM))
    for name, words in (("survey.csv", "also an input"), ("link.csv", "also an input"), ("a.txt", "extension"), ("no/a.json", "does not exist"),
                        ("a.geojson", 'origin="LAT,LON"')):
        with pytest.raises(ValueError, match=words):
            result.save(tmp_path / name)
    result.serving_cell[:] = 0
    with pytest.raises(ValueError, match="does not fit"):
        result.save(tmp_path / "a.json")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link.csv", "survey.csv"]
    assert survey.read_bytes() == (EXAMPLES / "survey.csv").read_bytes()


def test_what_cannot_be_loaded(tmp_path: Path) -> None:
    cellmatch.solve(RECEIVED, **DBM).save(tmp_path / "r.json")
    cellmatch.schedule(RECEIVED, **DBM).save(tmp_path / "s.json")
    (tmp_path / "cut.json").write_bytes((tmp_path / "s.json").read_bytes()[:900])
    for arguments, words in (([OFFICE], "assignments"), ([tmp_path / "r.json", cellmatch.read(OFFICE)], "not in the network"), (["x.html"], "not read back"),
                             ([tmp_path / "cut.json"], "damaged"), ([tmp_path / "s.json", cellmatch.read(OFFICE)], "another network")):
        with pytest.raises(ValueError, match=words):
            cellmatch.load(*arguments)
    with pytest.raises(ValueError, match="without its network"):
        cellmatch.load(tmp_path / "r.json").save(tmp_path / "r.html")


@pytest.mark.parametrize(("name", "keywords"), [("m.lp", {"channels": 2}), ("m.mps", {}), ("m.lp", {"goal": "cheapest", "channels": [1, 6]})])
def test_a_networks_model_is_the_tools(name: str, keywords: dict[str, Any], tool: Tool, tmp_path: Path) -> None:
    tool("export", OFFICE, *flags(keywords), f"--out=theirs-{name}")
    cellmatch.read(OFFICE).save(tmp_path / name, **keywords)
    assert (tmp_path / name).read_text() == (tmp_path / f"theirs-{name}").read_text()


def test_a_generated_network_is_saved_as_the_tool_draws_it(tool: Tool, tmp_path: Path) -> None:
    keys = {"preset": "hetnet", "drops": 2, "seed": 3}
    cellmatch.generate(**keys).save(tmp_path / "ours.jsonl")
    assert alike([json.loads(line) for line in (tmp_path / "ours.jsonl").read_text().splitlines()], tool("generate", *flags(keys)))
