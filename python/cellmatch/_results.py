"""What `solve`, `frame` and `verify` return."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from ._network import Network
from ._record import Count, Real, Record, Word, brief

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._source import Source
    from ._tables import Table
    from ._wire import Request


class Labelled(Record):
    """What has the users and cells of some gains."""

    @property
    def users(self) -> Any:
        """The users' labels as a list, or None. Where the networks of a batch have different ones, a list for each."""
        return None if self._source is None else self._source.labels.users.labels

    @property
    def cells(self) -> Any:
        """The same for the cells. An index such as those of `serving_cell` is a place in it."""
        return None if self._source is None else self._source.labels.cells.labels


@dataclass(eq=False, repr=False, kw_only=True)
class Answer(Labelled):
    """The fields that a slot, a frame and a plan share."""

    _kind: ClassVar[str]
    _shared = ("rules",)
    _headline: ClassVar[tuple[str, ...]] = ("status", "objective", "bound", "gap", "served", "solve_seconds")

    status: Word
    algorithm: Word
    objective: Real
    bound: Real
    gap: Real
    served: Count
    solve_seconds: Real
    stopped_by: Word
    serving_cell: NDArray[np.int64]
    sinr_db: NDArray[np.float64]
    rate: NDArray[np.float64] | None = None
    power_dbm: NDArray[np.float64] | None = None
    channel: NDArray[np.int64] | None = None
    probability: NDArray[np.float64] | None = None
    network: Network | None = None
    rules: dict[str, Any] | None = None

    def save(self, path: str | os.PathLike[str], *, origin: tuple[float, float] | None = None) -> None:
        """Writes it as the tool does, whole or not at all: as .json, .jsonl, .csv, .mat or .npz, as a report in .html, or as a map in .geojson.

        Args:
            path: Its extension chooses the format. It may not be a file that the network came from.
            origin: For a map of positions in metres, the latitude and longitude of (0, 0).
        """
        from . import _saving
        _saving.result(self, self._kind, path, origin)

    def _parts(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The keywords that it brings to `verify`. Its gap stays only with Shannon's formula."""
        parts: dict[str, Any] = {**(self.rules or {}), "channel": self.channel, "link_power_dbm": self.power_dbm}
        if given.get("rate") is not None and str(given["rate"]).lower() != "shannon":
            parts["snr_gap_db"] = None
        return parts

    def _add_settings(self, request: Request, source: Source) -> None:
        """Adds to a request of `verify` what no keyword carries."""

    def _summary(self) -> str:
        if not self.is_batch:
            return f"status={self.status!r}, objective={self.objective:.6g}, bound={self.bound:.6g}, served={self.served}"
        statuses, counts = np.unique(self.status, return_counts=True)
        tally = ", ".join(f"{status}={count}" for status, count in zip(statuses, counts))
        return f"networks={len(self)}, {tally}, objective={brief(self.objective)}"


@dataclass(eq=False, repr=False, kw_only=True)
class Result(Answer):
    """A verified association. In a batch each field has the networks along its first axis, and `result[n]` is one of them.

    The tables of `to_pandas` are "users" and, with a row for each, "networks".

    Attributes:
        status: "optimal" (proved), "feasible", or "infeasible" (outage: a protected user fails with every other cell silent).
        algorithm: The one that was asked for.
        objective: The summed weight of the links, each times its rate if there are rates.
        bound: A value that the optimum does not exceed.
        gap: (bound - objective) / bound.
        served: The number of free users with a link.
        solve_seconds: From the network in memory to the verified answer.
        stopped_by: Why the solve ended: "proof", "algorithm" (it had nothing more to try), "time-limit", "work-limit" or "interrupt".
        serving_cell: Each user's cell, or -1. A protected user has its own.
        sinr_db: Each user's SINR, or NaN.
        rate: Each user's rate, or 0. None without `rate`.
        power_dbm: What each user's cell transmits, or NaN. None without `power_control`.
        channel: Each user's channel, or -1. None with one channel.
        probability: That of each user's holding its threshold, or NaN. None without `reliability`.
        unserved_reason: Why each user has no link, or "". None without `explain`.
        start_cell: Each user's cell in the start, or -1. This field and the next four are None without `start`.
        start_objective: What the start was worth, once the links that no longer hold were dropped.
        start_links_gone: Its links whose user or cell has left the network.
        new_links, handover_cost: The links that are not in the start, and what each took off the objective.
        rounds, messages, convergence: Of the algorithm "distributed"; the last is the objective in each round.
        network: The `Network` that was solved; None for an array.
        rules: The keywords for the rules that it was made under, such as `rate` and `channels`. `verify` uses them.
    """

    _kind = "slot"

    unserved_reason: NDArray[np.str_] | None = None
    start_cell: NDArray[np.int64] | None = None
    start_objective: Real = None
    start_links_gone: Count = None
    new_links: Count = None
    handover_cost: Real = None
    rounds: Count = None
    messages: Count = None
    convergence: NDArray[np.float64] | None = None

    @property
    def sum_rate(self) -> Real:
        """The sum of the users' rates, without weights. None without `rate`."""
        return None if self.rate is None else self.rate.sum(axis=-1)

    @property
    def changes(self) -> Any:
        """The user, its earlier cell and its new one, wherever they differ: labels, with None for no cell. None without `start`."""
        if self.start_cell is None or self._source is None:
            return None
        if self.is_batch:
            return [one.changes for one in self]
        users, cells = self._source.labels
        return [(users.label(0, user), *(cells.label(0, cell) if cell >= 0 else None for cell in pair))
                for user, pair in enumerate(zip(self.start_cell.tolist(), self.serving_cell.tolist())) if pair[0] != pair[1]]

    def plot(self, ax: Any = None) -> Any:
        """Draws a map of the links where positions are known, or else each user's SINR; of a batch, the objectives. Returns the matplotlib axes."""
        from . import _plots
        if self.is_batch:
            return _plots.objectives(self.objective, ax)
        if self.network is not None and _plots.has_places(self.network.user_position) and _plots.has_places(self.network.cell_position):
            ax = _plots.link_map(self.serving_cell, self.network, ax)
        else:
            ax = _plots.sinr_bars(self.serving_cell, self.sinr_db, _plots.names_of(self), ax)
        ax.set_title(f"{self.served} served, objective {self.objective:.4g} ({self.status})")
        return ax

    def _tables(self) -> dict[str, Table]:
        from . import _tables
        return _tables.of_result(self)

    def __repr__(self) -> str:
        return f"Result({self._summary()})" if self.is_batch else f"Result({self._summary()}, serving_cell={brief(self.serving_cell)})"


@dataclass(eq=False, repr=False, kw_only=True)
class Frame(Answer):
    """A verified frame. It has the fields of `Result`, and those by user, such as serving_cell, have a row for each slot.

    In a batch each field has the networks along its first axis, and frames with fewer slots end in empty ones of length 0.
    The tables of `to_pandas` are "users", "links" with a row for each slot and served user, "cells" and "networks".

    Attributes:
        goal: What was optimised.
        linear_solver: "highs" if HiGHS solved any of its linear programs, and otherwise "built-in".
        objective: The number of slots, the least throughput per demand, or the geometric mean of the throughputs.
        bound: No frame is better: a lower bound under "shortest", and otherwise an upper one.
        gap: The distance to the bound, as a share of the larger. The optimum may be far nearer than a loose bound.
        slot_length: How often each slot is repeated under "shortest", and otherwise its share of the time.
        demand: What each user asked of it.
        throughput: What each user gets in the frame.
        baseline_throughput: What each user gets in unit time with all cells on, its strongest cell, and equal time.
        longest_wait: Each user's longest stretch without service, or NaN.
        price: The frame time that a unit of each user's throughput takes, by the bound. It explains the frame only if the gap is small.
        price_bound: The bound that the prices prove by themselves.
        left_out_reason: Why a free user is not served, or "".
        cell_load: How much each switchable cell works; NaN for one that is always on.
        jain: Jain's index of the served users' throughputs.
    """

    _kind = "frame"
    _headline = ("goal", *Answer._headline, "jain")

    goal: Word
    linear_solver: Word
    jain: Real
    slot_length: NDArray[np.float64]
    throughput: NDArray[np.float64]
    baseline_throughput: NDArray[np.float64]
    longest_wait: NDArray[np.float64]
    price: NDArray[np.float64]
    left_out_reason: NDArray[np.str_]
    cell_load: NDArray[np.float64]
    demand: NDArray[np.float64] | None = None
    price_bound: Real = None

    def plot(self, ax: Any = None) -> Any:
        """Draws who is served when, coloured by cell; of a batch, the objectives. Returns the matplotlib axes."""
        from . import _plots
        if self.is_batch:
            return _plots.objectives(self.objective, ax)
        ax = _plots.timeline(self.serving_cell, self.slot_length, self.goal == "shortest", _plots.names_of(self), ax)
        ax.set_title(f"{self.goal}: {self.objective:.4g} ({self.status})")
        return ax

    def _parts(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """A frame from a file has a demand only for the users that it serves, in an order of its own."""
        has_network = self._source is None or self._source.has_network
        return {**super()._parts(given), "goal": str(np.ravel(self.goal)[0]), "slot_length": self.slot_length, "demand": self.demand if has_network else None}

    def _tables(self) -> dict[str, Table]:
        from . import _tables
        return _tables.of_frame(self)

    def __repr__(self) -> str:
        slots = "" if self.is_batch else f", slot_length={brief(self.slot_length)}"
        return f"Frame(goal={str(np.ravel(self.goal)[0])!r}, {self._summary()}{slots})"


@dataclass(eq=False, repr=False, kw_only=True)
class Verdict(Labelled):
    """What `verify` found. It is true if every answer is valid. In a batch each field has the networks along its first axis.

    The tables of `to_pandas` are "users", which only the answer of one slot has, and "networks".

    Attributes:
        valid: Whether the answer breaks no rule.
        violations: A sentence for each rule that it breaks.
        objective: What its links that hold are worth.
        served: The number of free users that it gives a link.
        held: How many of those links hold while all of its cells transmit. This field and the next four are None for a frame or a plan.
        protected_broken: How many protected users fail that would hold with every switchable cell silent.
        sinr_db: Each user's SINR, or NaN without a link.
        holds: Whether each user has a link that holds. A protected user has its own.
        rate: Each user's rate; 0 without a link that holds, and for a protected user. None without `rate`.
        optimum: NaN unless it is proved. This field and those below are None without `compare`.
        best: The worth of the best answer known, this one included.
        bound: A value that the optimum does not beat.
        gap: The distance to the optimum, or else to the bound, as a share of the larger. NaN if the answer is not valid.
    """

    _headline = ("valid", "objective", "served", "held", "optimum", "bound", "gap")

    valid: bool | Any
    violations: list[str] | Any
    objective: Real
    served: Count
    held: Count = None
    protected_broken: Count = None
    sinr_db: NDArray[np.float64] | None = None
    holds: NDArray[np.bool_] | None = None
    rate: NDArray[np.float64] | None = None
    optimum: Real = None
    best: Real = None
    bound: Real = None
    gap: Real = None

    @property
    def sum_rate(self) -> Real:
        """The sum of the users' rates, without weights. None without `rate`."""
        return None if self.rate is None else self.rate.sum(axis=-1)

    def plot(self, ax: Any = None) -> Any:
        """Draws the valid answers' objectives, against the best known if they were compared. Returns the matplotlib axes."""
        from . import _plots
        valid = np.atleast_1d(self.valid)
        objectives = np.atleast_1d(self.objective)[valid]
        if self.best is None:
            ax = _plots.objectives(objectives, ax)
        else:
            ax = _plots.against_best(objectives, np.atleast_1d(self.best)[valid], ax)
        ax.set_title(f"{valid.sum()} of {valid.size} valid")
        return ax

    def _tables(self) -> dict[str, Table]:
        from . import _tables
        return _tables.of_verdict(self)

    def __bool__(self) -> bool:
        return bool(np.all(self.valid))

    def __repr__(self) -> str:
        if self.is_batch:
            gaps = [] if self.gap is None else np.asarray(self.gap)[self.valid]
            mean = f", mean_gap={np.mean(gaps):.4g}" if len(gaps) else ""
            return f"Verdict(networks={len(self)}, valid={np.sum(self.valid)}{mean})"
        if not self.valid:
            more = f" and {len(self.violations) - 1} more" if len(self.violations) > 1 else ""
            return f"Verdict(valid=False, violations={self.violations[:1]}{more})"
        compared = "" if self.gap is None else f", optimum={self.optimum:.6g}, bound={self.bound:.6g}, gap={self.gap:.4g}"
        return f"Verdict(valid=True, objective={self.objective:.6g}{compared})"
