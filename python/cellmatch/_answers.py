"""Puts an answer into a request: one to verify, or one to start from."""

from __future__ import annotations

import os
from typing import Any

import numpy as np

from . import _aligning
from ._labels import Axis
from ._results import Answer, Result
from ._source import Source
from ._values import numbers, path_of
from ._wire import Json, Request


def add(request: Request, source: Source, answer: Any) -> bool:
    """Whether it brought ids of its own, which the network's must then meet."""
    if not isinstance(answer, Answer):
        request.add_array("_answer", numbers("answer", _aligning.cells_by_user("answer", answer, source.labels)))
        return False
    request.add_array("_answer", answer.serving_cell)
    answer._add_settings(request, source)
    return _add_ids(request, source, answer)


def add_start(request: Request, source: Source, start: Any) -> None:
    """A start of one network serves a whole batch."""
    if isinstance(start, (str, os.PathLike)):
        request.add("start", path_of(start))
        source.describe(for_file=True)
        return
    if isinstance(start, Answer) and not isinstance(start, Result):
        raise ValueError(f"start is a {type(start).__name__}, not the result of one slot. Start from the result of an earlier solve.")
    if isinstance(start, Result):
        parts = {"_answer": start.serving_cell, "_channel": start.channel, "_power_dbm": start.power_dbm}
        if _add_ids(request, source, start):
            source.describe(for_file=True)
    else:
        parts = {"_answer": numbers("start", _aligning.cells_by_user("start", start, source.labels))}
    for name, part in parts.items():
        if part is not None:
            request.add_array(name, np.broadcast_to(part, (*source.shape[:-2], *part.shape)) if part.ndim == 1 else part)


def by_cell(name: str, source: Source, answer: Answer, *arrays: Any) -> list[Any]:
    """Arrays by cell of an earlier answer, in the order of this network and with a row for each of its batch. A new cell gets NaN."""
    moved = list(arrays)
    if _goes_by_id(source, answer):
        assert answer._source is not None
        own, other = source.labels.cells.ids(), answer._source.labels.cells.ids()
        places = [_places(name, own[row % len(own)], other[row % len(other)], source) for row in range(max(len(own), len(other)))]
        moved = [_moved(array, places, source.shape[-1]) for array in arrays]
    elif arrays[0].shape[-1] != source.shape[-1]:
        raise ValueError(f"{name} has {arrays[0].shape[-1]} cells, and the network {source.shape[-1]}. Give one of the same network, or give both labels.")
    if moved[0].shape[:-1] not in ((), source.shape[:-2]):
        raise ValueError(f"{name} is of {len(moved[0])} networks. Give one, or one for each network.")
    return [np.broadcast_to(array, (*source.shape[:-2], source.shape[-1])) for array in moved]


def _places(name: str, own: list[str], other: list[str], source: Source) -> dict[int, int]:
    """Where each cell of the answer is now. One that `read` took out is nowhere, and "#3" stands for one that a file did not mention."""
    places = {cell: place for place, cell in enumerate(own)}
    gone = source.given.off if source.given else ()
    for place, cell in enumerate(other):
        if cell not in places and cell not in gone and cell != f"#{place + 1}":
            raise ValueError(f"{name}: The network has no cell {cell!r}. Give one of the same network.")
    return {place: places[cell] for place, cell in enumerate(other) if cell in places}


def _moved(array: Any, places: list[dict[int, int]], size: int) -> Any:
    rows = np.atleast_2d(array)
    moved = np.full((max(len(rows), len(places)), size), np.nan)
    for at, row in enumerate(moved):
        own = places[at % len(places)]
        row[list(own.values())] = rows[at % len(rows)][list(own)]
    return moved if array.ndim > 1 or len(places) > 1 else moved[0]


def _add_ids(request: Request, source: Source, answer: Answer) -> bool:
    if not _goes_by_id(source, answer):
        return False
    assert answer._source is not None
    request.add("_answer_users", Json(answer._source.labels.users.ids()))
    request.add("_answer_cells", Json(answer._source.labels.cells.ids()))
    return True


def _goes_by_id(source: Source, answer: Answer) -> bool:
    """Whether both have labels, and those differ. The order of a result that was loaded without its network means nothing."""
    other = answer._source
    if other is None:
        return False
    return not other.has_network or any(_differ(own, earlier) for own, earlier in zip(source.labels, other.labels))


def _differ(own: Axis, other: Axis) -> bool:
    origins = {own.origin, other.origin}
    return "none" not in origins and origins != {"drawn", "table"} and not own.equals(other)
