"""Lays the arrays of networks and results out as tables, for pandas and for notebooks."""

from __future__ import annotations

import html
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._labels import Axis, Labels
from ._network import Network
from ._record import Record
from ._values import Array

if TYPE_CHECKING:
    from ._plans import Plan
    from ._results import Frame, Result, Verdict
    from ._schedules import Schedule

SHOWN_ROWS = 10

# The columns that hold indices, or -1 for none.
OF_CELLS = ("cell", "start_cell", "second_cell", "nearest_cell", "interferer", "protect")
OF_CHANNELS = ("channel", "today_channel", "channel_today")

LINK = ("sinr_db", "rate", "power_dbm", "channel", "probability")


class Table(NamedTuple):
    """Columns of one shape, with an axis for each name. Rows are made only of the table that is asked for.

    Attributes:
        axes: Such as "slot" and "user". A batch has "network" before them.
        columns: The arrays, and None for those that a result lacks.
        kept: Which places become rows; None for all.
    """

    axes: tuple[str, ...]
    columns: dict[str, Any]
    kept: Any = None


def of_result(result: Result) -> dict[str, Table]:
    users = {"cell": result.serving_cell, **_named(result, (*LINK, "unserved_reason", "start_cell"))}
    return {"users": Table(("user",), users), "networks": _figures(result, "sum_rate", "new_links")}


def of_frame(frame: Frame) -> dict[str, Table]:
    lengths = np.broadcast_to(frame.slot_length[..., None], frame.serving_cell.shape)
    links = {"slot_length": lengths, "cell": frame.serving_cell, **_named(frame, LINK)}
    return {
        "users": Table(("user",), _named(frame, ("demand", "throughput", "baseline_throughput", "longest_wait", "price", "left_out_reason"))),
        "links": Table(("slot", "user"), links, frame.serving_cell >= 0),
        "cells": Table(("cell",), _prefixed(frame, "cell_")),
        "networks": _figures(frame),
    }


def of_plan(plan: Plan) -> dict[str, Table]:
    users = ("channel", "sinr_db", "rate", "throughput", "second_cell", "second_sinr_db", "unserved_reason", "nearest_cell", "interferer")
    baselines = np.array(plan.baselines or [], object)
    names = dict.fromkeys(name for baseline in baselines.flat for name in baseline)
    return {
        "users": Table(("user",), {"cell": plan.serving_cell, **_named(plan, users)}),
        "cells": Table(("cell",), {**_prefixed(plan, "cell_"), **_named(plan, ("today_channel", "today_power_dbm", "changed", "change_worth"))}),
        "baselines": Table(("baseline",), {name: np.reshape([one.get(name, np.nan) for one in baselines.flat], baselines.shape) for name in names}),
        "networks": _figures(plan),
    }


def of_schedule(schedule: Schedule) -> dict[str, Table]:
    return {
        "users": Table(("user",), {**_prefixed(schedule, "user_"), "left_out_reason": schedule.left_out_reason}),
        "cells": Table(("cell",), _prefixed(schedule, "cell_")),
        "slots": Table(("slot",), _prefixed(schedule, "slot_")),
        "links": Table(("link",), _prefixed(schedule, "link_")),
    }


def of_verdict(verdict: Verdict) -> dict[str, Table]:
    users = {} if verdict.holds is None else {"users": Table(("user",), _named(verdict, ("holds", "sinr_db", "rate")))}
    return {**users, "networks": _figures(verdict, "sum_rate", "protected_broken", "best")}


def of_network(network: Network) -> dict[str, Table]:
    def members(noun: str, *names: str) -> Table:
        columns = {**_prefixed(network, noun + "_"), **_named(network, names)}
        position = columns.pop("position")
        del columns["count"]
        return Table((noun,), {**columns, "x": position[..., 0], "y": position[..., 1]})

    return {
        "gains": Table(("user",), {}),
        "users": members("user", "demand", "protect"),
        "cells": members("cell", "always_on", "min_power_dbm", "required", "max_users", "azimuth_deg", "channel_today"),
    }


def pandas() -> Any:
    try:
        import pandas as pd
    except ImportError as error:
        raise ImportError("to_pandas needs pandas. Install it with `pip install pandas`.") from error
    return pd


def to_pandas(record: Record, name: str | None) -> Any:
    pd, tables, labels = pandas(), record._tables(), _labels(record)
    name = next(iter(tables)) if name is None else name
    if name not in tables:
        raise ValueError(f"A {type(record).__name__} has no table {name!r}. Use one of {', '.join(map(repr, tables))}.")
    if isinstance(record, Network) and name == "gains":
        return _gains_table(pd, record, labels)
    places, columns = _rows(record, tables[name], labels)
    networks = places.get("network", 0)
    index = _index(pd, places, labels)
    return pd.DataFrame({name: _column(pd, name, values, networks, labels) for name, values in columns.items()}, index=index)


def to_html(record: Record) -> str:
    """The headline figures and the first rows of a table."""
    tables, labels = record._tables(), _labels(record)
    title = f"<b>{type(record).__name__}</b>" + (f" of {len(record)} networks" if record.is_batch else "")
    figures = {} if record.is_batch else {name: value for name, value in _named(record, record._headline).items() if value is not None}
    parts = [f"<p>{title}</p>", html_table(figures, [figures.values()]) if figures else ""]
    shown = next((name for name in ("networks" if record.is_batch else "", record._shown) if name in tables), None)
    if shown is not None:
        places, columns = _rows(record, tables[shown], labels)
        count, cells = len(next(iter(places.values()))), {**places, **columns}
        rows = [[_shown(name, values[row], places.get("network", [0] * count)[row], labels) for name, values in cells.items()]
                for row in range(min(count, SHOWN_ROWS))]
        parts += [html_table(cells, rows), f"<p>{count - SHOWN_ROWS} more rows are in to_pandas({shown!r}).</p>" if count > SHOWN_ROWS else ""]
    violations = [] if record.is_batch else getattr(record, "violations", [])
    return "<div>" + "".join([*parts, *(f"<p>{html.escape(sentence)}</p>" for sentence in violations[:SHOWN_ROWS])]) + "</div>"


def _named(record: Record, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(record, name, None) for name in names}


def _prefixed(record: Record, prefix: str) -> dict[str, Any]:
    return {name.removeprefix(prefix): value for name, value in record._values().items() if name.startswith(prefix)}


def _figures(record: Record, *more: str) -> Table:
    return Table((), _named(record, (*record._headline, *more)))


def _labels(record: Record) -> Labels:
    if record._source is not None:
        return record._source.labels
    if isinstance(record, Network):
        return Labels.of(record, (record.user_weight.shape[-1], record.cell_weight.shape[-1]))
    return Labels.of(None, (0, 0))


def _rows(record: Record, table: Table, labels: Labels) -> tuple[dict[str, Array], dict[str, Array]]:
    """The position of each row along each axis, and the columns. Users and cells that only fill a batch up get no row."""
    axes = ("network", *table.axes) if record.is_batch or not table.axes else table.axes
    columns = {name: np.atleast_1d(values) for name, values in table.columns.items() if values is not None}
    shape = next(iter(columns.values())).shape if columns else (0,) * len(axes)
    kept = np.ones(shape, bool) if table.kept is None else table.kept
    for axis in labels:
        if axis.counts is not None and axes[-1] == axis.noun:
            kept = kept & (np.arange(shape[-1]) < np.reshape(axis.counts, (-1, *[1] * (len(shape) - 1))))
    return dict(zip(axes, np.nonzero(kept))), {name: values[kept] for name, values in columns.items()}


def _axis(name: str, labels: Labels) -> Axis | None:
    return labels.users if name == "user" else labels.cells if name in OF_CELLS else None


def _labelled(pd: Any, axis: Axis, positions: Array, networks: Any) -> Any:
    """An index with the labels at some positions."""
    if len(axis.lists) > 1:
        return pd.Index([axis.label(network, position) for network, position in zip(networks, positions)], name=axis.noun)
    if axis.origin == "table":
        return axis.lists[0] if np.array_equal(positions, np.arange(axis.size)) else axis.lists[0].take(positions)
    return pd.Index(np.array(axis.lists[0], object)[positions] if axis.lists else positions, name=axis.noun)


def _index(pd: Any, places: dict[str, Array], labels: Labels) -> Any:
    parts = [pd.Index(positions, name=name) if (axis := _axis(name, labels)) is None else _labelled(pd, axis, positions, places.get("network"))
             for name, positions in places.items()]
    if len(parts) == 1:
        return parts[0]
    levels = [part.get_level_values(level) for part in parts for level in range(part.nlevels)]
    names = [name if part.nlevels == 1 and own is None else own for name, part in zip(places, parts) for own in part.names]
    return pd.MultiIndex.from_arrays(levels, names=names)


def _column(pd: Any, name: str, values: Array, networks: Any, labels: Labels) -> Any:
    """Labels for indices, with NA for none."""
    axis = _axis(name, labels)
    if axis is None and name not in OF_CHANNELS:
        return values
    has_one = values >= 0
    known = pd.Index(values[has_one]) if axis is None else _labelled(pd, axis, values[has_one], np.broadcast_to(networks, values.shape)[has_one])
    is_whole = known.dtype.kind in "iu"
    column = np.full(len(values), pd.NA, object)
    column[has_one] = known.to_numpy(object)
    return pd.array(column, "UInt64" if known.dtype.kind == "u" else "Int64") if is_whole else column


def _gains_table(pd: Any, network: Network, labels: Labels) -> Any:
    if len(labels.cells.lists) > 1:
        raise ValueError("The networks of the batch have different cells, so they make no table of gains. Take one of them, such as network[0].")
    places, _ = _rows(network, Table(("user",), {"weight": network.user_weight}), labels)
    cells = np.arange(labels.cells.size if labels.cells.counts is None else np.max(labels.cells.counts))
    return pd.DataFrame(network._dense_gains()[tuple(places.values())][:, cells], _index(pd, places, labels), _labelled(pd, labels.cells, cells, None))


def _shown(name: str, value: Any, network: int, labels: Labels) -> Any:
    axis = _axis(name, labels)
    if (axis is not None or name in OF_CHANNELS) and value < 0:
        return ""
    return value if axis is None else str(axis.label(network, value))


def html_table(names: Iterable[str], rows: Iterable[Iterable[Any]]) -> str:
    def text(value: Any) -> str:
        return ("" if np.isnan(value) else f"{value:.6g}") if isinstance(value, float) else "" if value is None else html.escape(str(value))

    head = "".join(f"<th>{text(name)}</th>" for name in names)
    body = "".join("<tr>" + "".join(f"<td>{text(value)}</td>" for value in row) + "</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
