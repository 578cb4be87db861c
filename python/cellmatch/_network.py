"""A generated network."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._messages import InputError
from ._record import Count, Record

NO_KEYWORDS = ("gains", "user_count", "cell_count", "user_position", "cell_position", "rate_threshold_db")


class Field(np.ndarray[Any, Any]):
    """An array that `Network.keywords` gave. Unlike a keyword that the caller wrote, it is not refused where it has no effect."""


@dataclass(eq=False, repr=False)
class Network(Record):
    """What `generate` draws. Give it to `solve`, `frame` or `verify` in place of an array; their keywords override its fields.

    Most fields are the keywords of `Options`. In a batch each has the networks along its first axis, but for the
    defaults and faded. Where the drops differ in size, the smaller are filled up with users and cells that hear nothing.

    Attributes:
        gains: Linear, users by cells: an array, or a SciPy sparse matrix. A sparse batch is a list.
        user_count, cell_count: Without those that fill up.
        user_position, cell_position: East and north, in metres.
        rate_threshold_db: What replaces threshold_db under `rate`; None for nothing. For a list of sites it is -200, which is no threshold.
    """

    _number = "user_count"
    _shared = ("noise_dbm", "threshold_db", "faded", "rate_threshold_db")

    gains: Any
    noise_dbm: float
    threshold_db: float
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
    allowed_cells: NDArray[np.int64]
    faded: bool = False
    rate_threshold_db: float | None = None

    def __post_init__(self) -> None:
        self.faded = bool(self.faded)

    def keywords(self, **changes: Any) -> dict[str, Any]:
        """The keywords that pose this network, for `gains` or for other gains of its shape, such as another fading draw."""
        self._refuse_unused_defaults(changes)
        names = [field.name for field in fields(self) if field.name not in NO_KEYWORDS]
        own = {name: getattr(self, name) for name in names}
        if self.is_batch:
            # The library makes the cells and users once if they are the same throughout.
            own.update({name: own[name][0] for name in names if name not in self._shared and _rows_agree(own[name])})
        if changes.get("power_dbm") is not None:
            # As for a JSON network, it replaces the power of the switchable cells.
            own["cell_power_dbm"] = np.where(own["always_on"], own["cell_power_dbm"], np.nan)
        if changes.get("rate") is not None and self.rate_threshold_db is not None:
            own["threshold_db"] = self.rate_threshold_db
        own.update({name: np.asarray(own[name]).view(Field) for name in names if name not in self._shared})
        return {"unit": "linear", **own, **{name: value for name, value in changes.items() if value is not None}}

    def _refuse_unused_defaults(self, changes: dict[str, Any]) -> None:
        for name in ("noise_dbm", "threshold_db"):
            own = "user_" + name
            if changes.get(name) is not None and changes.get(own) is None and not np.isnan(getattr(self, own)).any():
                raise InputError(f"{name} has no effect here: it is a default, and every user has a value of its own. Give {own}, or leave it out.")

    def __repr__(self) -> str:
        size = f"users={self.user_position.shape[-2]}, cells={self.cell_position.shape[-2]}, noise_dbm={self.noise_dbm:g}, threshold_db={self.threshold_db:g}"
        return f"Network(networks={len(self)}, {size})" if self.is_batch else f"Network({size})"


def _rows_agree(rows: Any) -> bool:
    return bool(np.all((rows == rows[0]) | (np.isnan(rows) & np.isnan(rows[0]))))
