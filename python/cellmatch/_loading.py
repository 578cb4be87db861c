"""`load`."""

from __future__ import annotations

import dataclasses
import os
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _gains
from ._call import call
from ._commands import made, with_rules
from ._labels import Axis, Labels
from ._plans import Plan
from ._results import Frame, Result
from ._schedules import Schedule, with_settings
from ._source import Source
from ._values import path_of
from ._wire import Request

if TYPE_CHECKING:
    from ._commands import Gains

KINDS: dict[str, Any] = {"slot": Result, "frame": Frame, "plan": Plan, "schedule": Schedule}


def load(path: str | os.PathLike[str], gains: Gains | None = None, **options: Any) -> Any:
    """Read back a `Result`, `Frame`, `Plan` or `Schedule` that `save` or the tool wrote. It is as the file states it; `verify` checks it.

    Args:
        path: A .json, .jsonl, .csv, .mat or .npz file. A schedule is read from .json. A field that the file lacks is None or NaN.
        gains: Its network, as for `solve`. The result then has all its users and cells, in its order, and can be saved in another format.
            Without it the result has those that the file names, and its `users` and `cells` tell their order.
        **options: The keywords that pose the network. See `Options`.

    Raises:
        ValueError: The file holds no result, or one of another network.
    """
    if gains is None:
        request, source = Request("load"), None
        request.add_all(options)
    else:
        request, source = _gains.start("load", gains, options)
        source.describe(for_file=True)
    request.add("_path", path_of(path))
    fields = with_rules(call(request, may_be_quick=False), {})
    kind, users, cells = KINDS[fields["kind"]], fields["users"], fields["cells"]
    if kind is Schedule:
        fields = with_settings(fields)
    else:
        _complete(fields)
    if source is None:
        source = _without_network(users, cells, np.shape(fields.get("objective", 0)))
    return made(kind, {field.name: fields.get(field.name) for field in dataclasses.fields(kind)}, source)


def _complete(fields: dict[str, Any]) -> None:
    batch = np.shape(fields["objective"])
    fields.update({name: np.array(fields[name]) if batch else fields[name][0] for name in ("goal", "algorithm", "stopped_by", "linear_solver")})
    fields.setdefault("sinr_db", np.full(fields["serving_cell"].shape, np.nan))
    for name in ("gap", "solve_seconds"):
        fields.setdefault(name, np.full(batch, np.nan) if batch else np.nan)


def _without_network(users: list[list[str]], cells: list[list[str]], batch: tuple[int, ...]) -> Source:
    labels = Labels(*(Axis(noun, max(map(len, lists)), "file", lists, np.array([len(ids) for ids in lists]) if len(lists) > 1 else None)
                      for noun, lists in (("user", users), ("cell", cells))))
    source = Source(None, (*batch, labels.users.size, labels.cells.size))
    source.labels = labels
    return source
