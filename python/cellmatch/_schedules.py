"""`schedule` and its result."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _gains
from ._commands import answer_to, made, with_rules
from ._network import Network
from ._results import Labelled
from ._source import Source
from ._values import is_pandas, numbers, path_of
from ._wire import Request

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._commands import Gains
    from ._options import Options
    from ._tables import Table

Counts = NDArray[np.int64]
Reals = NDArray[np.float64]


def schedule(
    gains: Gains, *, slots: int | None = None, fairness: Literal["users", "cells", "queue", "none"] | None = None, window: int | None = None,
    fading: Literal["none", "rayleigh", "rician"] | None = None, rician_k_db: float | None = None, arrivals: float | None = None, load: float | None = None,
    trace: Any = None, **options: Unpack[Options],
) -> Schedule:
    """Solve one network slot after slot, favouring those who were served least or have the longest queues.

    Args:
        gains: As for `solve`, but no batch.
        slots: Their number; 100 by default, or all of a trace's.
        fairness: Whose weight falls with their recent links, "users" by default; or "queue" for max-weight.
        window: How many past slots count toward the weights; 50 by default.
        fading: What is drawn anew in each slot, with the gains as its means; none by default.
        rician_k_db: The K-factor of Rician fading.
        arrivals: Gives each user a queue, with Poisson arrivals of this many packets a slot times its demand.
        load: The arrivals as a share of the capacity, which is that of the max-min frame.
        trace: Arrivals of your own: a file, or the packets as an array or a DataFrame of slots by users.
        **options: See `Options`. The limits are for each slot.

    Raises:
        ValueError: As for `solve`.
    """
    request, source = _gains.start("schedule", gains, {
        **options, "slots": slots, "fairness": fairness, "window": window, "fading": fading, "rician_k_db": rician_k_db, "arrivals": arrivals, "load": load,
    })
    is_file = isinstance(trace, (str, os.PathLike))
    source.describe(for_file=is_file)
    if is_file:
        request.add("trace", path_of(trace))
        source.note_file(path_of(trace))
    elif trace is not None:
        _add_trace(request, source, trace)
    return made(Schedule, with_settings(with_rules(answer_to(request, source, may_be_quick=False), options)), source)


def with_settings(fields: dict[str, Any]) -> dict[str, Any]:
    """Gives a reply's rules the keywords that its figures hold."""
    del fields["interrupted"]
    fields.setdefault("link_sinr_db", np.zeros(0))
    rules = fields["rules"]
    rules.update(slots=len(fields["slot_served"]), seed=int(rules["seed"]))
    traffic = "load" if "load" in fields else "arrivals"
    if not np.isnan(fields.get(traffic, np.nan)):
        rules[traffic] = fields[traffic]
    return {**fields, "algorithm": rules.pop("algorithm")}


def _add_trace(request: Request, source: Source, trace: Any) -> None:
    """As rows of a slot, a user and its packets. The last has no packets, and tells the length."""
    packets = numbers("trace", trace)
    users = source.labels.users.order("trace", trace.columns, may_lack=True) if is_pandas(trace, "DataFrame") else None
    if packets.ndim != 2 or (users is None and packets.shape[1] != source.shape[-2]):
        raise ValueError(f"trace has the shape {packets.shape}. Give a row for each slot, with the packets of each of the {source.shape[-2]} users.")
    slots, columns = np.nonzero(np.nan_to_num(packets))
    rows = np.column_stack([slots, columns if users is None else users[columns], packets[slots, columns]])
    request.add_array("_trace", np.vstack([rows, [len(packets) - 1, 0, 0]]))


@dataclass(eq=False, repr=False, kw_only=True)
class Schedule(Labelled):
    """The slots of a schedule, and how fairly they were shared. The tables of `to_pandas` are "users", "cells", "slots" and "links".

    Attributes:
        mean_served, outage_slots, jain_users, jain_cells, longest_wait: As in the tool's JSON; so are the other single figures.
        mean_sum_rate, jain_throughput: None without rates, and the second also without traffic.
        arrivals, arrived, delivered, throughput, mean_delay, delay_p95, backlog, mean_backlog, backlog_growth: None without traffic.
        load, capacity, capacity_bound: None without a load.
        slot_status, slot_objective, slot_bound, slot_served, slot_arrived, slot_backlog: By slot.
        link_slot, link_user, link_cell: For each link of each slot. The other fields that begin so go with them.
        user_links, user_share, user_longest_wait, user_throughput, user_arrived, user_backlog, user_mean_delay: By user.
        cell_links, cell_share, cell_longest_wait, cell_throughput: By cell.
        left_out_reason: Why a user gets no traffic, or "".
        trace: The arrivals of a trace, as rows of a slot, a user and its packets.
        rules: The keywords that it was made under.
    """

    _number = "mean_served"
    _headline = ("algorithm", "mean_served", "jain_users", "jain_cells", "longest_wait", "mean_sum_rate", "throughput", "mean_delay", "delay_p95", "backlog")

    algorithm: str
    mean_served: float
    outage_slots: int
    jain_users: float
    jain_cells: float
    longest_wait: int
    mean_sum_rate: float | None = None
    jain_throughput: float | None = None
    load: float | None = None
    capacity: float | None = None
    capacity_bound: float | None = None
    arrivals: float | None = None
    arrived: int | None = None
    delivered: int | None = None
    throughput: float | None = None
    mean_delay: float | None = None
    delay_p95: float | None = None
    backlog: int | None = None
    mean_backlog: float | None = None
    backlog_growth: float | None = None
    slot_status: NDArray[np.str_]
    slot_objective: Reals
    slot_bound: Reals
    slot_served: Counts
    slot_arrived: Counts | None = None
    slot_backlog: Counts | None = None
    link_slot: Counts
    link_user: Counts
    link_cell: Counts
    link_sinr_db: Reals
    link_rate: Reals | None = None
    link_power_dbm: Reals | None = None
    link_channel: Counts | None = None
    link_probability: Reals | None = None
    link_packets: Counts | None = None
    user_links: Counts
    user_share: Reals
    user_longest_wait: Counts
    user_throughput: Reals | None = None
    user_arrived: Counts | None = None
    user_backlog: Counts | None = None
    user_mean_delay: Reals | None = None
    cell_links: Counts
    cell_share: Reals
    cell_longest_wait: Counts
    cell_throughput: Reals | None = None
    left_out_reason: NDArray[np.str_] | None = None
    trace: Reals | None = None
    network: Network | None = None
    rules: dict[str, Any]

    @property
    def serving_cell(self) -> Counts:
        """Each free user's cell in each slot, or -1. It is made anew on each use."""
        cells = np.full((len(self.slot_served), len(self.user_links)), -1)
        cells[self.link_slot, self.link_user] = self.link_cell
        return cells

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as the tool does, whole or not at all: as .json, or its links as .csv."""
        from . import _saving
        if self.arrived is not None and self.trace is None and not {"load", "arrivals"} & set(self.rules):
            raise ValueError("The file of a schedule does not hold its trace, so this one cannot be saved again. Copy the file.")
        _saving.result(self, "schedule", path)

    def plot(self, ax: Any = None) -> Any:
        """Draws the backlog slot by slot, or without traffic each user's share of the slots. Returns the matplotlib axes."""
        from . import _plots
        if self.slot_backlog is None:
            return _plots.shares(self.user_share, _plots.names_of(self), ax)
        return _plots.backlog(self.slot_backlog, ax)

    def _tables(self) -> dict[str, Table]:
        from . import _tables
        return _tables.of_schedule(self)

    def __repr__(self) -> str:
        queues = "" if self.mean_delay is None else f", mean_delay={self.mean_delay:.4g}, backlog={self.backlog}"
        return f"Schedule(slots={len(self.slot_served)}, mean_served={self.mean_served:.4g}, jain_users={self.jain_users:.4g}{queues})"
