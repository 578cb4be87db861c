"""Python functions in a study meet the same drops and metrics as our algorithms."""

import functools
import pickle
import threading
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import EXAMPLES, Tool

import cellmatch

STUDY = """
seed = 4
drops = 60
estimate_error_db = 2
[scenario]
users = 6
[sweep]
cells = [3, 5]
margin_db = { from = 0, to = 2, step = 2 }
[output]
per_drop = true
figures = ["held"]
"""


def greedy(network: cellmatch.Network) -> cellmatch.Result:
    return cellmatch.solve(network, algorithm="mrcg", **network.rules)


def nobody(network: cellmatch.Network) -> Any:
    return np.full(network.user_weight.shape, -1)


def means(study: cellmatch.Study, algorithm: str) -> dict[Any, float]:
    """Without the share of proofs, since the bound of a function is a plainer one."""
    rows = [row for row in study.rows() if row["algorithm"] == algorithm and row["metric"] != "proved"]
    return {(*(row[key] for key in study.keys), row["metric"]): row["mean"] for row in rows}


def test_a_file_and_its_keywords_give_the_tools_tables(tool: Tool, tmp_path: Path) -> None:
    (tmp_path / "s.toml").write_text(STUDY)
    tool("study", "s.toml", "--out=theirs")
    keys = {"seed": 4, "drops": 60, "estimate_error_db": 2, "users": 6, "cells": np.array([3, 5]), "sweep": {"margin_db": range(0, 3, 2)}, "per_drop": True}
    for study in (cellmatch.study(**keys, figures=["held"], threads=1), pickle.loads(pickle.dumps(cellmatch.study(tmp_path / "s.toml")))):
        study.save(tmp_path / "ours")
        for name in ("summary.csv", "differences.csv", "drops.csv"):
            assert (tmp_path / "ours" / name).read_bytes() == (tmp_path / "theirs" / name).read_bytes()
    assert sorted(path.name for path in (tmp_path / "ours" / "figures").iterdir()) == ["held.pdf", "held.png", "held.svg"]
    assert cellmatch.study(tmp_path / "s.toml", cells=4, drops=2).keys == ["margin_db"]
    with pytest.raises(ValueError, match="study of the tool"):
        study.save(tmp_path / "theirs")


@pytest.mark.parametrize("keys", [
    {"cells": [4, 8], "channels": [1, 2]}, {"estimate_error_db": 3, "margin_db": [0, 2], "rate": "lte-cqi"}, {"power_control": True}, {"reliability": 0.8},
    {"preset": "hetnet", "drops": 3}, {"slots": 6, "fairness": ["users", "cells"], "drops": 4}, {"slots": 9, "arrivals": 0.3, "fairness": "queue", "drops": 3},
])
def test_a_function_that_does_what_ours_does_gets_its_figures(keys: dict[str, Any]) -> None:
    algorithms = {"mrcg": "mrcg", "one": greedy, "many": cellmatch.batched(greedy, size=7)}
    study = cellmatch.study(algorithms=algorithms, **{"drops": 30, **keys})
    assert means(study, "one") == pytest.approx(means(study, "mrcg"), nan_ok=True)
    assert means(study, "many") == pytest.approx(means(study, "mrcg"), nan_ok=True)


def test_a_function_gets_the_generated_drops_in_order_on_the_callers_thread() -> None:
    seen = []

    @cellmatch.batched
    def note(networks: cellmatch.Network) -> Any:
        seen.append((networks.gains, threading.current_thread()))
        return nobody(networks)

    study = cellmatch.study(algorithms=[note, "exact"], drops=1500, seed=9, users=3, cells=2)
    assert [(len(gains), thread) for gains, thread in seen] == [(1024, threading.current_thread()), (476, threading.current_thread())]
    assert np.array_equal(np.concatenate([gains for gains, _ in seen]), cellmatch.generate(drops=1500, seed=9, users=3, cells=2).gains)
    assert (means(study, "note")[("served",)], means(study, "note")[("gap",)]) == (0, 1)


def test_masks_and_powers() -> None:
    def turned_down(network: cellmatch.Network) -> Any:
        return {"serving_cell": np.ones(5, bool), "power_dbm": network.cell_power_dbm - 3}

    study = cellmatch.study(algorithms=[turned_down], preset="d2d", users=5, rate="shannon", power_control=True, drops=20, per_drop=True)
    networks = cellmatch.generate("d2d", users=5, drops=20)
    received = networks.received_mw * 10 ** -0.3
    signal = np.einsum("nkk->nk", received)
    assert np.allclose(study.to_pandas("drops")["sum_rate"], np.log2(1 + signal / (networks.noise_mw + received.sum(axis=2) - signal)).sum(axis=1))


def test_a_function_prices_a_frame() -> None:
    study = cellmatch.study(algorithms=["exact", functools.partial(greedy)], goal="max-min", users=4, cells=3, drops=2)
    assert 0 < means(study, "greedy")[("least_throughput",)] <= means(study, "exact")[("least_throughput",)] * (1 + 1e-6)


@pytest.mark.parametrize("keys", [{}, {"slots": 3}])
@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), KeyboardInterrupt(), StopIteration()])
def test_what_a_function_raises_is_passed_on(error: BaseException, keys: dict[str, Any]) -> None:
    def failing(network: cellmatch.Network) -> Any:
        raise error

    with pytest.raises(type(error)) as caught:
        cellmatch.study(algorithms=[failing], drops=10**6, **keys)
    assert caught.value is error
    assert not [thread for thread in threading.enumerate() if thread.name == "cellmatch" and not thread.join(5) and thread.is_alive()]


@pytest.mark.parametrize(("answer", "words"), [
    (None, "returned no answer"), ([0, 1], "on drop 0 has the shape"), ([-1] + [1] * 10, "infeasible answer on drop 0"),
    ([0.5] * 11, "'mine' gave no answer that fits"), ("text", "Give numbers"), ({"cells": []}, "may have serving_cell"), ([-1] * 10 + [99], "infeasible"),
])
def test_a_bad_answer_ends_the_study_at_once(answer: Any, words: str) -> None:
    with pytest.raises(ValueError, match=words):
        cellmatch.study(algorithms={"mine": lambda network: answer}, drops=10**9)


@pytest.mark.parametrize(("keys", "words"), [
    ({"user": 3}, "nearest is 'users'"), ({"drops": 0}, "whole number"), ({"algorithms": ["exakt"]}, "Did you mean 'exact'"), ({"algorithms": []}, "empty"),
    ({"algorithms": [nobody, nobody]}, "stands twice"), ({"algorithms": [3]}, "neither a function"), ({"cells": []}, "cells"), ({"threads": 0}, "threads"),
    ({"algorithms": [nobody], "goal": "coverage"}, "makes no plan"), ({"sweep": {"seed": [1, 2]}}, "belongs at the top"),
])
def test_bad_keys(keys: dict[str, Any], words: str) -> None:
    with pytest.raises(ValueError, match=words):
        cellmatch.study(**keys)


def test_figures_show_the_summary() -> None:
    study = cellmatch.study(algorithms=["exact", nobody], cells=[2, 4, 8], drops=40, names={"nobody": "_Nobody $"}, y_range={"served": [0, 5]})
    ax = study.plot("served")
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["exact", r" _Nobody \$"] and ax.get_ylim() == (0, 5)
    assert np.allclose(ax.lines[0].get_xydata(), [(cells, means(study, "exact")[cells, "served"]) for cells in (2, 4, 8)])
    assert "nobody" in study._repr_html_() and "nobody" in repr(study) and len(study.to_pandas("differences"))
    for metric in study.charts:
        cellmatch.study(EXAMPLES / "studies" / "first.toml", drops=1, cells=3).plot(metric)
