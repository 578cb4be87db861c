"""A network that was read or generated."""

from __future__ import annotations

import itertools
import os
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _sparse
from ._messages import InputError
from ._record import Count, Record
from ._values import Field
from ._wire import Lists

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._tables import Table

LISTS = ("allowed_cells", "allowed_channels")

# What a field says of a member for which nothing was set, beside NaN.
USUAL = {
    "min_power_dbm": None, "cell_weight": 1, "always_on": False, "cell_cost": 1, "required": False, "max_users": None, "user_noise_dbm": None,
    "user_threshold_db": None, "user_weight": 1, "demand": 1, "protect": -1, "allowed_cells": -1,
}

# The fields that hold the exceptions to a level.
OWN_LEVELS = {"power_dbm": "cell_power_dbm", "noise_dbm": "user_noise_dbm", "threshold_db": "user_threshold_db"}


@dataclass(eq=False, repr=False)
class Network(Record):
    """What `read` and `generate` give. Every function takes it in place of an array.

    Most fields are the keywords of `Options`. A call's keyword replaces the field, and a dict changes only the members that it names.
    In a batch each has the networks along its first axis, but for the defaults. Where they differ in size, the smaller are filled up
    with users and cells that hear nothing. The tables of `to_pandas` are "gains", "users" and "cells".

    Attributes:
        gains: Linear, users by cells: an array, or a sparse matrix. A sparse batch is a list.
        threshold_db: None if the file and `read` had none. A call then needs it, or `rate`.
        users, cells: Their ids; a list for each network where those of a batch differ.
        user_count, cell_count: Without those that fill up.
        user_position, cell_position: East and north, in metres; NaN where it is not known.
        allowed_cells: Each user's only cell, or -1 for any; or where a user has several, a dict of lists.
        rate_threshold_db: What replaces threshold_db under `rate`; None for nothing. For a list of sites it is -200, which is no threshold.
        azimuth_deg: Where each cell's antenna points, clockwise from north.
        channel_today: Each cell's channel in the file, or -1. None unless it was read with for_plan.
        origin: The latitude and longitude of the position (0, 0).
        grid_m: The side of the square that each user stands for.
        measured: Whether the file held received powers. The gains then follow from the powers that `read` was given.
        generated: Whether `generate` drew it.
        notes: What was read, skipped and assumed, a sentence at a time.
        files, off: The files that it came from, and the ids of the cells that were taken out.
        rules, seed: For a function in a study, the keywords of the rules that its answer must keep, and a seed for its random choices.
    """

    _number = "user_count"
    _shared = ("noise_dbm", "threshold_db", "faded", "rate_threshold_db", "origin", "grid_m", "measured", "generated", "notes", "files", "off", "rules")
    _shown = "cells"
    _headline = ("user_count", "cell_count", "noise_dbm", "threshold_db")

    gains: Any
    noise_dbm: float
    threshold_db: float | None
    user_count: Count
    cell_count: Count
    user_position: NDArray[np.float64]
    cell_position: NDArray[np.float64]
    cell_power_dbm: NDArray[np.float64]
    min_power_dbm: NDArray[np.float64]
    cell_weight: NDArray[np.float64]
    always_on: NDArray[np.bool_]
    cell_cost: NDArray[np.float64]
    required: NDArray[np.bool_]
    max_users: NDArray[np.float64]
    user_noise_dbm: NDArray[np.float64]
    user_threshold_db: NDArray[np.float64]
    user_weight: NDArray[np.float64]
    demand: NDArray[np.float64]
    protect: NDArray[np.int64]
    allowed_cells: Any
    allowed_channels: Any = None
    faded: bool = False

    # The fields from here on are no keywords.
    rate_threshold_db: float | None = None
    users: Any = None
    cells: Any = None
    azimuth_deg: NDArray[np.float64] | None = None
    channel_today: NDArray[np.int64] | None = None
    origin: tuple[float, float] | None = None
    grid_m: float | None = None
    measured: bool = False
    generated: bool = False
    notes: tuple[str, ...] = ()
    files: tuple[str, ...] = ()
    off: tuple[str, ...] = ()
    rules: dict[str, Any] | None = None
    seed: Count = None

    @property
    def received_mw(self) -> Any:
        """What each user receives from each cell at full power, as a dense array."""
        return self._dense_gains() * 10 ** (self.cell_power_dbm[..., None, :] / 10)

    @property
    def noise_mw(self) -> NDArray[np.float64]:
        """Each user's noise power."""
        return 10 ** (np.where(np.isnan(self.user_noise_dbm), self.noise_dbm, self.user_noise_dbm) / 10)

    def keywords(self, **changes: Any) -> dict[str, Any]:
        """The keywords that pose this network, for `gains` or for other gains of its shape, such as another fading draw."""
        return self._keywords(changes, has_usual=True)

    def save(self, path: str | os.PathLike[str], **options: Any) -> None:
        """Writes it as .json, a batch as .jsonl, or its integer program as .lp or .mps. The program takes the rules, or the goal and limits of a plan."""
        from . import _saving
        _saving.network(self, path, options)

    def _keywords(self, changes: dict[str, Any], has_usual: bool) -> dict[str, Any]:
        """A call is much quicker without the fields that only hold their usual value."""
        changes = {name: value for name, value in changes.items() if value is not None}
        self._refuse_idle(changes)
        own = {name: self._own(name) for name in BY_MEMBER if has_usual or not _is_usual(name, getattr(self, name))}
        if "power_dbm" in changes and not isinstance(changes["power_dbm"], Mapping):
            # As for a JSON network, it replaces the power of the switchable cells.
            own["cell_power_dbm"] = np.where(self._own("always_on"), own["cell_power_dbm"], np.nan).view(Field)
        for name, value in list(changes.items()):
            field = OWN_LEVELS.get(name, name)
            if field in BY_MEMBER and isinstance(value, Mapping) and (field == name or field not in changes):
                del changes[name]
                changes[field] = _merged(self._own(field), value, field in LISTS)
        has_rate_threshold = "rate" in changes and self.rate_threshold_db is not None
        threshold_db = self.rate_threshold_db if has_rate_threshold else self.threshold_db
        return {"unit": "linear", "noise_dbm": self.noise_dbm, "threshold_db": threshold_db, "faded": self.faded, **own, **changes}

    def _own(self, name: str) -> Any:
        """A field as a keyword. The library makes the cells and users once if they are the same throughout a batch."""
        value = getattr(self, name)
        if isinstance(value, np.ndarray):
            return (value[0] if value.ndim > 1 and _rows_agree(value) else value).view(Field)
        if isinstance(value, list) and isinstance(value[0], Mapping):
            differ = any(lists != value[0] for lists in value)
            return Lists({(network, member): one for network, lists in enumerate(value) for member, one in lists.items()} if differ else value[0])
        return None if value is None else Lists(value) if isinstance(value, Mapping) else np.asarray(value).view(Field)

    def _refuse_idle(self, changes: dict[str, Any]) -> None:
        for name in ("noise_dbm", "threshold_db"):
            own = OWN_LEVELS[name]
            if name in changes and own not in changes and not isinstance(changes[name], Mapping) and not np.isnan(getattr(self, own)).any():
                raise InputError(f"{name} has no effect here: it is a default, and every user has a value of its own. Give {own}, or leave it out.")
        for name in ("power_dbm", "cell_power_dbm"):
            if self.measured and name in changes:
                raise InputError(f"The file held received powers, which stay as measured. Give {name} to read(), or turn cells up or down with cell_offset_db.")

    def _dense_gains(self) -> Any:
        if isinstance(self.gains, list):
            return np.stack([one.toarray() for one in self.gains])
        return self.gains if isinstance(self.gains, np.ndarray) else self.gains.toarray()

    def _is_shared(self, name: str, value: Any) -> bool:
        return name in self._shared or (name in ("users", "cells") and not (value and isinstance(value[0], list)))

    def _tables(self) -> dict[str, Table]:
        from . import _tables
        return _tables.of_network(self)

    def __repr__(self) -> str:
        threshold = "" if self.threshold_db is None else f", threshold_db={self.threshold_db:g}"
        size = f"users={self.user_position.shape[-2]}, cells={self.cell_position.shape[-2]}, noise_dbm={self.noise_dbm:g}{threshold}"
        return f"Network(networks={len(self)}, {size})" if self.is_batch else f"Network({size})"


# The keywords with a value for each user or cell.
BY_MEMBER = [name for name in itertools.takewhile(lambda name: name != "faded", (field.name for field in fields(Network)))
             if name not in ("gains", "noise_dbm", "threshold_db") and not name.endswith(("_count", "_position"))]


def network_of(reply: dict[str, Any], **more: Any) -> Network:
    """The network in a reply."""
    is_batch = isinstance(reply["user_count"], np.ndarray)
    if "gains" not in reply:
        reply["gains"] = _sparse.matrices(reply.pop("data"), reply.pop("indices"), reply.pop("indptr"), reply["always_on"].shape[-1])
    for name in LISTS:
        if isinstance(reply.get(name), list):
            each = [{member: listed for member, *listed in rows} for rows in reply[name]]
            reply[name] = each if is_batch else each[0]
    reply.update({name: reply[name][0] for name in ("users", "cells") if len(reply[name]) == 1})
    reply.update({name: tuple(reply[name]) for name in ("origin", "notes", "off") if name in reply})
    reply.update({name: bool(reply[name]) for name in ("faded", "measured") if name in reply})
    return Network(**reply, **more)


def _is_usual(name: str, value: Any) -> bool:
    if type(value) is not np.ndarray or name not in USUAL or not value.size:
        return value is None
    data, first = value.tobytes(), value.item(0)
    return data == data[:value.itemsize] * value.size and (first == USUAL[name] or first != first)


def _merged(own: Any, changes: Mapping[Any, Any], has_lists: bool) -> Any:
    """A field with the values of a dict by index. A dict that does not fit is left for the library to refuse."""
    if has_lists:
        if isinstance(own, np.ndarray):
            own = {member if len(member) > 1 else member[0]: [cell] for member, cell in np.ndenumerate(own) if cell >= 0}
        if any(isinstance(member, tuple) for member in own or {}):
            raise InputError("The networks of the batch differ in their lists of cells or channels, so a dict cannot change them. Solve them one by one.")
        return {**(own or {}), **changes}
    merged = np.array(own, float)
    for member, value in changes.items():
        if isinstance(member, (bool, np.bool_)) or member not in range(merged.shape[-1]) or np.size(value) != 1:
            return changes
        number = np.asarray(value).item()
        if not isinstance(number, (int, float)) or (isinstance(number, bool) and own.dtype.kind != "b"):
            return changes
        merged[..., int(member)] = merged[..., int(member)] if number != number else number
    return merged.astype(bool) if own.dtype.kind == "b" else merged


def _rows_agree(rows: Any) -> bool:
    return bool(np.all((rows == rows[0]) | (np.isnan(rows) & np.isnan(rows[0]))))
