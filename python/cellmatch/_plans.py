"""`plan` and its result."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _aligning, _answers, _gains
from ._commands import answer_to, made, with_rules
from ._record import Real, Word, brief
from ._results import Answer
from ._source import Source
from ._values import is_pandas, numbers, path_of
from ._wire import Request

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._commands import Gains
    from ._options import Options
    from ._tables import Table


def plan(
    gains: Gains, *, goal: Literal["coverage", "cheapest", "balance"] = "coverage", power_steps_db: ArrayLike | None = None, budget: float | None = None,
    cover: float | None = None, min_signal_dbm: float | None = None, from_: Any = None, max_changes: int | None = None, bias_db: float | None = None,
    **options: Unpack[Options],
) -> Plan:
    """Decide which cells to keep, on which channel and at what power, with a bound on the best possible.

    Args:
        gains: As for `solve`.
        goal: The most weight served, the least cost that serves a share, or the best cell for each user.
        power_steps_db: What a cell may add to its own power, such as [0, -6, -12].
        budget: For coverage, the most that the cells which are on may cost.
        cover: For cheapest, the share of the weight in reach to serve; 1 by default.
        min_signal_dbm: The least signal that covers a user, such as -67.
        from_: Today's settings: a `Plan`, a file, each cell's channel, or a DataFrame by cell with the columns channel and power_dbm.
            A cell without a channel is off.
        max_changes: The most cells whose setting may differ from today's.
        bias_db: For balance, what the baseline of range expansion adds to the switchable cells; 6 by default.
        **options: See `Options`. Here `channels` is a number N for channels 1 to N, or a list of their numbers.

    Raises:
        ValueError: As for `solve`.
    """
    given: dict[str, Any] = {
        **options, "goal": goal, "power_steps_db": power_steps_db, "budget": budget, "cover": cover, "min_signal_dbm": min_signal_dbm,
        "max_changes": max_changes, "bias_db": bias_db,
    }
    today = given.pop("from", from_)
    request, source = _gains.start("plan", gains, given)
    source.describe()
    if today is not None:
        add_today(request, source, today)
    fields = with_rules(answer_to(request, source, may_be_quick=False), options)
    if np.ndim(fields["objective"]) == 0:
        fields.update(obstacle=fields["obstacle"][0], baselines=fields["baselines"][0])
    return made(Plan, fields, source)


def add_today(request: Request, source: Source, today: Any) -> None:
    if isinstance(today, (str, os.PathLike)):
        request.add("from_", path_of(today))
        source.note_file(path_of(today))
        source.describe(for_file=True)
        return
    if isinstance(today, Plan):
        if not np.isin(today.status, ("optimal", "feasible", "")).all():
            raise ValueError("from_ holds no plan, since none was found. Give one that has settings.")
        settings = _answers.by_cell("from_", source, today, today.cell_channel, today.cell_power_dbm)
    else:
        settings = [np.broadcast_to(values, (*source.shape[:-2], source.shape[-1])) for values in _settings(today, source)]
    request.add_array("_today_channel", settings[0])
    request.add_array("_today_power_dbm", settings[1])


def _settings(today: Any, source: Source) -> tuple[Any, Any]:
    """Each cell's channel and power, from a table or from the channels alone."""
    if not is_pandas(today, "DataFrame"):
        return _by_cell(today, source), np.nan
    table = today.set_index("cell") if "cell" in today.columns else today
    if "channel" not in table.columns:
        raise ValueError("from_ has no column 'channel'. Give each cell's channel there, and perhaps its power in 'power_dbm'.")
    return _by_cell(table["channel"], source), _by_cell(table["power_dbm"], source) if "power_dbm" in table.columns else np.nan


def _by_cell(values: Any, source: Source) -> Any:
    cells = source.labels.cells
    if is_pandas(values, "Series") and (order := cells.order("from_", values.index, may_lack=True)) is not None:
        places, values = order, list(values)
    elif isinstance(values, Mapping):
        places, values = np.array([_aligning.index("from_", cell, cells) for cell in values], int), list(values.values())
    else:
        array = numbers("from_", values)
        if array.shape not in ((cells.size,), (*source.shape[:-2], cells.size)):
            raise ValueError(f"from_ has the shape {array.shape}. Give a channel for each of the {cells.size} cells, with -1 for one that is off.")
        return array
    placed = np.full(cells.size, np.nan)
    placed[places] = numbers("from_", values)
    return placed


@dataclass(eq=False, repr=False, kw_only=True)
class Plan(Answer):
    """A verified plan. It has the fields of `Result`, where a cell may serve many users and `channel` holds the channels' own numbers.

    The tables of `to_pandas` are "users", "cells", "baselines" and "networks".

    Attributes:
        goal: What was optimised.
        status: Also "infeasible" where no plan can exist, and "unknown" where a limit came before a plan or that proof.
        obstacle: Why there is no plan, or None.
        objective: The weight served, the cost, or the geometric mean of the throughputs.
        bound: No plan is better: a lower bound under "cheapest", and otherwise an upper one.
        covered, in_reach: The weight that it serves, and the weight that some cell covers when it is alone.
        cost: That of the switchable cells that are on.
        cell_channel, cell_power_dbm: Each cell's setting; -1 and NaN if it is off, or always on.
        cell_served_users, cell_served_weight: What each cell serves.
        cell_lost_if_down: The weight that no other cell takes over if it fails.
        second_cell, second_sinr_db: Each served user's next best cell, or -1.
        unserved_reason: Why each user is not served, or "".
        nearest_cell, interferer, unserved_sinr_db: For such a user: the cell that comes nearest to serving it, and what disturbs that most.
        throughput: Under balance, each user's rate times its share of its cell; with throughput_p5, throughput_p50 and throughput_p95.
        most_share, most_share_bound: Where the share was not met, the largest found and its bound; otherwise NaN.
        today_channel, today_power_dbm: The settings that it started from. These and the next two are None without them.
        changed, change_worth: Whether each cell's setting differs from today's, and the weight that this change alone serves.
        baselines: A dict for each kind of usual practice, with its method, objective, served, covered and cost.
    """

    _kind = "plan"
    _shown = "cells"
    _headline = ("goal", *Answer._headline, "covered", "in_reach", "cost", "obstacle")

    goal: Word
    obstacle: Word
    covered: Real
    in_reach: Real
    cost: Real
    cell_channel: NDArray[np.int64]
    cell_power_dbm: NDArray[np.float64]
    cell_served_users: NDArray[np.int64]
    cell_served_weight: NDArray[np.float64]
    cell_lost_if_down: NDArray[np.float64]
    second_cell: NDArray[np.int64]
    second_sinr_db: NDArray[np.float64]
    unserved_reason: NDArray[np.str_]
    nearest_cell: NDArray[np.int64]
    interferer: NDArray[np.int64]
    unserved_sinr_db: NDArray[np.float64]
    most_share: Real
    most_share_bound: Real
    baselines: Any
    throughput: NDArray[np.float64] | None = None
    throughput_p5: Real = None
    throughput_p50: Real = None
    throughput_p95: Real = None
    today_channel: NDArray[np.int64] | None = None
    today_power_dbm: NDArray[np.float64] | None = None
    changed: NDArray[np.bool_] | None = None
    change_worth: NDArray[np.float64] | None = None

    def save_settings(self, path: str | os.PathLike[str]) -> None:
        """Writes each cell's setting as .csv, to edit and give to `from_`."""
        from . import _saving
        _saving.result(self, "settings", path)

    def plot(self, ax: Any = None) -> Any:
        """Draws a map by channel where the users' positions are known, or else each cell's users; of a batch, the objectives. Returns the axes."""
        from . import _plots
        if self.is_batch:
            return _plots.objectives(self.objective, ax)
        if self.network is not None and _plots.has_places(self.network.user_position):
            ax = _plots.channel_map(self.serving_cell, self.channel, self.cell_channel, self.network, _plots.names_of(self), ax)
        else:
            ax = _plots.cell_bars(self.serving_cell, self.cell_channel, _plots.names_of(self), ax)
        ax.set_title(f"{self.goal}: {self.objective:.4g} ({self.status})")
        return ax

    def _parts(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return {**super()._parts(given), "channel": None, "goal": str(np.ravel(self.goal)[0])}

    def _add_settings(self, request: Request, source: Source) -> None:
        settings = {"_cell_channel": self.cell_channel, "_cell_power_dbm": self.cell_power_dbm}
        if self.today_channel is not None and self.today_power_dbm is not None:
            settings.update(_today_channel=self.today_channel, _today_power_dbm=self.today_power_dbm)
        for name, array in zip(settings, _answers.by_cell("answer", source, self, *settings.values())):
            request.add_array(name, array)

    def _tables(self) -> dict[str, Table]:
        from . import _tables
        return _tables.of_plan(self)

    def __repr__(self) -> str:
        settings = "" if self.is_batch else f", cell_channel={brief(self.cell_channel)}"
        return f"Plan(goal={str(np.ravel(self.goal)[0])!r}, {self._summary()}{settings})"
