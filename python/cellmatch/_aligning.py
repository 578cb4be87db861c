"""Turns values that come with labels into arrays and indices in the order of the gains."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._labels import Axis, Labels
from ._values import PartialMask, is_mask, is_pandas, numbers

# The keywords by user and by cell, beside those that begin with "user_" or "cell_".
BY_USER = ("demand", "noise_dbm", "threshold_db", "channel", "link_power_dbm")
BY_CELL = ("power_dbm", "min_power_dbm", "max_users", "allowed_channels")
SETS_OF_CELLS = ("always_on", "required", "skip_columns")
COLLECTIONS = (list, tuple, set, frozenset, range, np.ndarray)


def tables(given: list[Any], is_transposed: bool) -> tuple[Labels, list[Any]]:
    """The labels of DataFrames, and the frames. Those with the same labels in another order are put in that of the first."""
    first = given[0]
    frames = [frame.loc[_like(frame.index, first.index), _like(frame.columns, first.columns)] if _is_shuffled(frame, first) else frame for frame in given]
    rows, columns = _distinct([frame.index for frame in frames]), _distinct([frame.columns for frame in frames])
    return Labels.of_tables(*((columns, rows) if is_transposed else (rows, columns))), frames


def is_by_user(name: str) -> bool:
    return name in BY_USER or name.startswith("user_")


def is_by_cell(name: str) -> bool:
    return name in BY_CELL or name.startswith("cell_")


def keywords(given: dict[str, Any], labels: Labels) -> dict[str, Any]:
    return {name: value if value is None else _aligned(name, value, labels) for name, value in given.items()}


def cells_by_user(name: str, value: Any, labels: Labels) -> Any:
    """Each user's cell as an index, or -1; or a mask. A user that a Series or a dict lacks has no cell."""
    if is_pandas(value, "DataFrame") and "cell" in value.columns:
        value = value["cell"]
    if is_pandas(value, "DataFrame"):
        return _mask(name, value, labels) if value.shape == (labels.users.size, labels.cells.size) else by_member(name, value, labels.users)
    if isinstance(value, Mapping):
        serving = np.full(labels.users.size, -1.0)
        for user, cell in value.items():
            serving[index(name, user, labels.users)] = _cell(name, cell, labels.cells)
        return serving
    if is_pandas(value, "Series"):
        if _is_boolean(value):
            return by_member(name, value, labels.users)
        return _placed(np.array([_cell(name, cell, labels.cells) for cell in value], float), labels.users.order(name, value.index, may_lack=True), labels.users)
    return [_cell(name, cell, labels.cells) for cell in value] if _has_words(value) else value


def by_member(name: str, value: Any, axis: Axis) -> Any:
    """A value for each user or cell. A DataFrame has a row of them for each network or slot."""
    if isinstance(value, Mapping):
        return {axis.position(name, label): one for label, one in value.items()}
    if is_pandas(value, "DataFrame") and value.shape == (axis.size, 1):
        value = value.iloc[:, 0]
    if is_pandas(value, "Series") or is_pandas(value, "DataFrame"):
        return _placed(numbers(name, value), axis.order(name, value.axes[-1]), axis)
    return value


def index(name: str, label: Any, axis: Axis) -> int:
    """The checked position of a label or an index."""
    position = axis.position(name, label)
    if position not in range(axis.size):
        raise ValueError(f"{name}: There is no {axis.noun} {label!r}. Give an index from 0 to {axis.size - 1}.")
    return int(position)


def _aligned(name: str, value: Any, labels: Labels) -> Any:
    if name in SETS_OF_CELLS:
        return _set(name, value, labels.cells)
    if name == "protect":
        return _lists(name, value, labels) if isinstance(value, Mapping) else cells_by_user(name, value, labels)
    if name == "allowed_cells":
        return _allowed(name, value, labels)
    if name == "allowed_channels" and is_pandas(value, "Series"):
        value = _as_dict(name, value, labels.cells)
        return {cell: channels for cell, channels in value.items() if isinstance(channels, COLLECTIONS) or not labels.cells.is_none(channels)}
    if is_by_user(name):
        return by_member(name, value, labels.users)
    return by_member(name, value, labels.cells) if is_by_cell(name) else value


def _set(name: str, value: Any, cells: Axis) -> Any:
    if isinstance(value, Mapping) or (is_pandas(value, "Series") and _is_boolean(value)):
        return by_member(name, value, cells)
    listed = _several(value, cells)
    is_flat = all(isinstance(item, (str, tuple)) or np.ndim(item) == 0 for item in listed)
    if not is_flat or any(isinstance(item, (bool, np.bool_)) for item in listed):
        return value
    return [cells.position(name, label) for label in listed]


def _allowed(name: str, value: Any, labels: Labels) -> Any:
    if is_pandas(value, "Series") and any(isinstance(item, (list, set, frozenset, np.ndarray)) for item in value):
        lists = _as_dict(name, value, labels.users)
        return {user: [labels.cells.position(name, cell) for cell in _several(cells, labels.cells)]
                for user, cells in lists.items() if isinstance(cells, COLLECTIONS) or not labels.cells.is_none(cells)}
    if is_pandas(value, "DataFrame"):
        return _mask(name, value, labels)
    return _lists(name, value, labels) if isinstance(value, Mapping) else cells_by_user(name, value, labels)


def _lists(name: str, mapping: Mapping[Any, Any], labels: Labels) -> dict[Any, Any]:
    return {labels.users.position(name, user): [_cell(name, cell, labels.cells) for cell in _several(cells, labels.cells)] for user, cells in mapping.items()}


def _as_dict(name: str, series: Any, axis: Axis) -> dict[int, Any]:
    order = axis.order(name, series.index)
    return dict(zip(range(len(series)) if order is None else order.tolist(), series))


def _mask(name: str, frame: Any, labels: Labels) -> Any:
    by_cell = _placed(numbers(name, frame), labels.cells.order(name, frame.columns), labels.cells)
    return _placed(by_cell.T, labels.users.order(name, frame.index), labels.users).T


def _several(value: Any, axis: Axis) -> list[Any]:
    """A tuple is one label where the labels are tuples."""
    is_label = isinstance(value, tuple) and axis.lists and isinstance(axis.label(0, 0), tuple) and not any(isinstance(part, tuple) for part in value)
    is_collection = isinstance(value, COLLECTIONS) and getattr(value, "ndim", 1) > 0
    return list(value) if (is_collection and not is_label) or is_pandas(value, "Series") or is_pandas(value, "Index") else [value]


def _cell(name: str, label: Any, cells: Axis) -> Any:
    return label if isinstance(label, (bool, np.bool_)) else -1 if cells.is_none(label) else cells.position(name, label)


def _placed(values: Any, order: Any, axis: Axis) -> Any:
    """The values along their last axis at the given positions, and NaN at any other."""
    if order is None:
        return values
    placed = np.full((*values.shape[:-1], axis.size), np.nan, np.result_type(values, float))
    placed[..., order] = values
    return placed.view(PartialMask) if is_mask(values) else placed


def _is_boolean(series: Any) -> bool:
    known = series.dropna()
    return bool(len(known) and all(isinstance(item, (bool, np.bool_)) for item in known))


def _has_words(value: Any) -> bool:
    is_flat = isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "OU")
    return is_flat and any(isinstance(item, str) for item in value)


def _is_shuffled(frame: Any, first: Any) -> bool:
    return any(not isinstance(_like(own, other), slice) for own, other in zip(frame.axes, first.axes))


def _like(own: Any, first: Any) -> Any:
    """The first index if it has the same labels in another order, and otherwise all of this one."""
    return first if not own.equals(first) and len(own) == len(first) and own.is_unique and own.isin(first).all() else slice(None)


def _distinct(indexes: list[Any]) -> list[Any]:
    return indexes[:1] if all(one.equals(indexes[0]) for one in indexes) else indexes
