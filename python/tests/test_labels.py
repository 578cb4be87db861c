"""Labels go in and come out. In RECEIVED, users a and b compete for the first cell, and c has the second to itself."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES

import cellmatch

DBM = {"unit": "dbm", "noise_dbm": -95, "threshold_db": 10}
RECEIVED = np.array([[-60, -90], [-62, -91], [-89, -61]])
LABELS: list[tuple[Any, Any]] = [
    (["a", "b", "c"], ["north", "south"]), ([2, 0, 1], [1, 0]), ([10, 20, 30], [-1, 7]), ([0.5, 1.5, 2.5], ["<b>", "$\\x$"]),
    (pd.MultiIndex.from_tuples([(1, "a"), (1, "b"), (2, "a")], names=["floor", "desk"]), pd.MultiIndex.from_tuples([("m", 1), ("m", 2)])),
    (pd.date_range("2020-01-01", periods=3, name="time"), pd.CategoricalIndex(["north", "south"])),
]


@pytest.fixture(params=LABELS)
def table(request: pytest.FixtureRequest) -> Any:
    return pd.DataFrame(RECEIVED, *request.param)


def test_a_series_is_aligned_and_the_result_has_the_labels(table: Any) -> None:
    weights = pd.Series([1, 5, 1], table.index)[::-1].iloc[[1, 0, 2]]
    for gains, keywords in ((table, {}), (table.T, {"transpose": True}), (table.T, {"cell_axis": 0})):
        users = cellmatch.solve(gains, user_weight=weights, **keywords, **DBM).to_pandas()
        pd.testing.assert_index_equal(users.index, table.index)
        assert users["cell"].isna().tolist() == [True, False, False] and users["cell"].dropna().tolist() == list(table.columns)


def test_dicts_and_lists_take_labels(table: Any) -> None:
    (a, b, c), (north, south) = table.index, table.columns
    for keywords, expected in [
        ({"user_weight": {b: 5}}, [-1, 0, 1]), ({"protect": {b: north}}, [-1, 0, 1]), ({"protect": pd.Series([north], table.index[1:2])}, [-1, 0, 1]),
        ({"always_on": [north]}, [-1, -1, 1]), ({"always_on": north}, [-1, -1, 1]), ({"always_on": pd.Series([False, True], table.columns[::-1])}, [-1, -1, 1]),
        ({"allowed_cells": {a: [south], c: []}}, [-1, 0, -1]), ({"allowed_cells": (table < -61).iloc[::-1, ::-1], "user_weight": {b: 2}}, [-1, 0, -1]),
        ({"cell_offset_db": pd.Series([0, -60], table.columns[::-1])}, [-1, -1, 1]), ({"skip_columns": [north]}, [-1, -1, 1]),
    ]:
        assert cellmatch.solve(table, **keywords, **DBM).serving_cell.tolist() == expected, keywords


def test_answers_and_starts_go_by_label(table: Any) -> None:
    result = cellmatch.solve(table, user_weight=[1, 5, 1], **DBM)
    other = table.iloc[[2, 0, 1], ::-1]
    for answer in (result, result.to_pandas(), result.to_pandas()["cell"], result.to_pandas()["cell"].dropna().to_dict()):
        assert cellmatch.verify(other, answer, **DBM).holds.tolist() == [True, False, True]
        assert cellmatch.solve(other, start=answer, **DBM).changes == []
    assert cellmatch.solve(other.iloc[:2], start=result, **DBM).start_links_gone == 1


def test_every_kind_of_result_shows_plots_and_saves(table: Any, tmp_path: Path) -> None:
    for result in (cellmatch.solve(table, **DBM), cellmatch.frame(table, **DBM), cellmatch.plan(table, **DBM), cellmatch.schedule(table, slots=3, **DBM)):
        assert "<table>" in result._repr_html_() and "<b></td>" not in result._repr_html_()
        assert all(len(result.to_pandas(name)) for name in result._tables())
        result.plot().figure.canvas.draw()
        result.save(tmp_path / "result.json")
        assert cellmatch.load(tmp_path / "result.json", table, **DBM).serving_cell.tolist() == result.serving_cell.tolist()


@pytest.mark.parametrize(("keywords", "words"), [
    ({"user_weight": pd.Series([1, 2, 3])}, "no users 0, 1, 2"), ({"user_weight": pd.Series([1, 2], ["a", "b"])}, "lacks the user 'c'"),
    ({"user_weight": pd.Series(1, ["a", "b", "c", "d"])}, "no user 'd'"), ({"user_weight": pd.Series(1, ["a", "b", "c", "a"])}, "'a' twice"),
    ({"cell_weight": pd.Series(1, ["a", "b", "c"])}, "no cells 'a'"), ({"always_on": ["east"]}, "no cell 'east'"), ({"protect": {"a": "east"}}, "no cell"),
    ({"noise_dbm": {"z": -90}}, "no user 'z'"), ({"start": {"z": "north"}}, "no user 'z'"),
])
def test_a_label_that_does_not_match_is_an_error(keywords: dict[str, Any], words: str) -> None:
    with pytest.raises(ValueError, match=words):
        cellmatch.solve(pd.DataFrame(RECEIVED, *LABELS[0]), **{**DBM, **keywords})


def test_without_labels_a_series_goes_by_position(tmp_path: Path) -> None:
    np.save(tmp_path / "g.npy", RECEIVED)
    drawn = cellmatch.generate(users=2)
    assert cellmatch.solve(RECEIVED, user_weight=pd.Series([1, 5, 1], [1, 0, 2]), **DBM).to_pandas()["cell"].tolist() == [pd.NA, 0, 1]
    for index in (None, ["x", "y", "z"]):
        weights = pd.Series([1, 5, 1], index)
        assert cellmatch.solve(cellmatch.read(tmp_path / "g.npy", **DBM), user_weight=weights).serving_cell.tolist() == [-1, 0, 1]
        assert cellmatch.solve(drawn, user_weight=weights).objective == cellmatch.solve(drawn, user_weight=[1, 5, 1]).objective
    assert cellmatch.read(tmp_path / "g.npy", user_weight=pd.Series([1, 5, 1]), **DBM).user_weight.tolist() == [1, 5, 1]


def test_an_index_still_names_a_member_where_no_label_is_a_number() -> None:
    assert cellmatch.solve(pd.DataFrame(RECEIVED, *LABELS[0]), user_weight={1: 5}, always_on=[1], **DBM).serving_cell.tolist() == [-1, 0, -1]
    with pytest.raises(ValueError, match="no user 1"):
        cellmatch.solve(pd.DataFrame(RECEIVED, [10, 20, 30]), user_weight={1: 5}, **DBM)


def test_numbers_in_a_file_match_a_series_of_numbers(tmp_path: Path) -> None:
    pd.DataFrame(RECEIVED, pd.Index([2, 0, 1], name="user"), ["north", "south"]).to_csv(tmp_path / "t.csv")
    weights = pd.Series([5, 1, 2])
    assert cellmatch.read(tmp_path / "t.csv", user_weight=weights, **DBM).user_weight.tolist() == [2, 5, 1]
    assert cellmatch.solve(cellmatch.read(tmp_path / "t.csv", **DBM), user_weight=weights).objective == 6


def test_labels_that_repeat_are_kept_but_match_nothing(tmp_path: Path) -> None:
    table = pd.DataFrame(RECEIVED, ["a", "a", "c"], ["north", "south"])
    result = cellmatch.solve(table, user_weight=pd.Series([1, 5, 1], table.index), **DBM)
    assert result.to_pandas().index.tolist() == ["a", "a", "c"] and result.objective == 6 and cellmatch.verify(table, result, **DBM)
    with pytest.raises(ValueError, match="'a' twice"):
        cellmatch.solve(table, user_weight={"a": 2}, **DBM)
    with pytest.raises(ValueError, match="'a' is empty or stands twice"):
        result.save(tmp_path / "result.json")


def test_a_batch_of_tables() -> None:
    table = pd.DataFrame(RECEIVED, *LABELS[0])
    result = cellmatch.solve([table, table.iloc[::-1, ::-1]], user_weight=pd.DataFrame({"c": [1, 1], "b": [5, 1], "a": [1, 5]}), **DBM)
    assert result.to_pandas()["cell"].dropna().to_dict() == {(0, "b"): "north", (0, "c"): "south", (1, "a"): "north", (1, "c"): "south"}
    others = cellmatch.solve([table, table.set_axis(["x", "y", "z"])], **DBM)
    assert others[1].users == ["x", "y", "z"] and others.to_pandas("networks")["served"].tolist() == [2, 2] and "of 2 networks" in others._repr_html_()


def test_an_offer_names_columns_by_label() -> None:
    table = pd.read_csv(EXAMPLES / "survey.csv", index_col="user")
    with pytest.raises(cellmatch.InputError) as refusal:
        cellmatch.solve(table, **DBM)
    assert refusal.value.offers[0].keywords == {"skip_columns": ["x", "y"]}


def test_a_dict_changes_only_the_members_that_it_names() -> None:
    network = cellmatch.read(EXAMPLES / "office.json", user_weight={"desk1": 100})
    assert cellmatch.solve(network, user_weight={"desk2": 1000}).objective > 1100
    assert cellmatch.solve(network, threshold_db={"desk1": 90}).serving_cell[:2].tolist() == [0, -1]
    assert network.to_pandas("users").loc["visitor", "protect"] == "macro" and network.to_pandas().shape == network.gains.shape
    assert network.to_pandas("cells").loc["lab", "x"] == 36 and "lobby" in network._repr_html_()


def test_nobody_served() -> None:
    table = pd.DataFrame(RECEIVED, *LABELS[0])
    for command in (cellmatch.solve, cellmatch.frame, cellmatch.plan, cellmatch.schedule):
        result = command(table, **{**DBM, "threshold_db": 60})
        assert len(result.to_pandas()) == 3 and result._repr_html_() and all(result.to_pandas(name) is not None for name in result._tables())
        result.plot().figure.canvas.draw()
    assert cellmatch.solve(table, **{**DBM, "threshold_db": 60}).to_pandas()["cell"].isna().all()
