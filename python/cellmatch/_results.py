"""What `solve`, `frame` and `verify` return."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._network import Network
from ._record import Count, Real, Record, Word, brief


@dataclass(eq=False, repr=False, kw_only=True)
class Answer(Record):
    """The fields that a slot and a frame share."""

    _shared = ("rules",)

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

    def _summary(self) -> str:
        if not self.is_batch:
            return f"status={self.status!r}, objective={self.objective:.6g}, bound={self.bound:.6g}, served={self.served}"
        statuses, counts = np.unique(self.status, return_counts=True)
        tally = ", ".join(f"{status}={count}" for status, count in zip(statuses, counts))
        return f"networks={len(self)}, {tally}, objective={brief(self.objective)}"


@dataclass(eq=False, repr=False, kw_only=True)
class Result(Answer):
    """A verified association. In a batch each field has the networks along its first axis, and `result[n]` is one of them.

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
        network: The `Network` that was solved; None for an array.
        rules: The keywords for the rules that it was made under, such as `rate` and `channels`. `verify` uses them.
    """

    unserved_reason: NDArray[np.str_] | None = None

    def plot(self, ax: Any = None) -> Any:
        """Draws a map of a generated network's links, or else each user's SINR; of a batch, the objectives. Returns the matplotlib axes."""
        from . import _plots
        if self.is_batch:
            return _plots.objectives(self.objective, ax)
        if self.network is None:
            ax = _plots.sinr_bars(self.serving_cell, self.sinr_db, ax)
        else:
            ax = _plots.link_map(self.serving_cell, self.network, ax)
        ax.set_title(f"{self.served} served, objective {self.objective:.4g} ({self.status})")
        return ax

    def __repr__(self) -> str:
        return f"Result({self._summary()})" if self.is_batch else f"Result({self._summary()}, serving_cell={brief(self.serving_cell)})"


@dataclass(eq=False, repr=False, kw_only=True)
class Frame(Answer):
    """A verified frame. It has the fields of `Result`, and those by user, such as serving_cell, have a row for each slot.

    In a batch each field has the networks along its first axis, and frames with fewer slots end in empty ones of length 0.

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
        left_out_reason: Why a free user is not served, or "".
        cell_load: How much each switchable cell works; NaN for one that is always on.
        jain: Jain's index of the served users' throughputs.
    """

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

    def plot(self, ax: Any = None) -> Any:
        """Draws who is served when, coloured by cell; of a batch, the objectives. Returns the matplotlib axes."""
        from . import _plots
        if self.is_batch:
            return _plots.objectives(self.objective, ax)
        ax = _plots.timeline(self.serving_cell, self.slot_length, self.goal == "shortest", ax)
        ax.set_title(f"{self.goal}: {self.objective:.4g} ({self.status})")
        return ax

    def __repr__(self) -> str:
        slots = "" if self.is_batch else f", slot_length={brief(self.slot_length)}"
        return f"Frame(goal={str(np.ravel(self.goal)[0])!r}, {self._summary()}{slots})"


@dataclass(eq=False, repr=False, kw_only=True)
class Verdict(Record):
    """What `verify` found. It is true if every answer is valid. In a batch each field has the networks along its first axis.

    Attributes:
        valid: Whether the answer breaks no rule.
        violations: A sentence for each rule that it breaks.
        objective: What its links that hold are worth.
        served: The number of free users that it gives a link.
        held: How many of those links hold while all of its cells transmit. This field and the next three are None for a frame.
        protected_broken: How many protected users fail that would hold with every switchable cell silent.
        sinr_db: Each user's SINR, or NaN without a link.
        holds: Whether each user has a link that holds. A protected user has its own.
        optimum: NaN unless it is proved. This field and those below are None without `compare`.
        best: The worth of the best answer known, this one included.
        bound: A value that the optimum does not beat.
        gap: The distance to the optimum, or else to the bound, as a share of the larger. NaN if the answer is not valid.
    """

    valid: bool | Any
    violations: list[str] | Any
    objective: Real
    served: Count
    held: Count = None
    protected_broken: Count = None
    sinr_db: NDArray[np.float64] | None = None
    holds: NDArray[np.bool_] | None = None
    optimum: Real = None
    best: Real = None
    bound: Real = None
    gap: Real = None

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
