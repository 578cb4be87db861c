"""`read`. The library parses the file and the keywords."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _aligning
from ._call import call
from ._labels import Labels, counts_from_0, id_of
from ._network import Network, network_of
from ._plain import is_list, plain
from ._values import is_pandas, path_of
from ._wire import TO_CELLS, Json, Request

FILES = ("sites_file", "users_file", "cell_table", "user_table", "radio_table")


def read(path: str | os.PathLike[str] | None = None, **options: Any) -> Network:
    """Read a network, or a batch, from any file that the tool reads; or make one from lists of positions.

    Args:
        path: A JSON, JSON Lines, CSV, TSV, xlsx, Parquet, MAT, HDF5, netCDF, npy or npz file, packed or not. Leave it out with sites_file.
        **options: The tool's options for reading, with underscores. One that may be repeated takes a list.

            Levels: unit, power_dbm, noise_dbm, threshold_db, missing, negate, paper, literal. The threshold may wait for the solve.
            Tables: columns, skip_columns, transpose, user_column, cell_column, value_column, where, merge, sheet, header_row, skip_bad_rows,
                fill_down, encoding, join_bssids, radio_table. Columns and lines count from 1 as in the tool, and `where` may be a dict.
            Arrays: variable, axes, batch_axis, cell_axis, network. Axes and networks count from 0.
            Cells and users: cell_table, user_table, and the keywords of `Options`. A dict's keys are ids, or patterns such as "AP*".
            Positions: sites_file, users_file, grid_m, seed, origin, and a scenario's keys, such as path_loss.
            off: The cells to take out. Every other gain stays as it was.
            for_plan: Take the Wi-Fi channels in the file for today's settings, as the tool's `plan` does.
            sparse: Whether the gains are a sparse matrix. By default they are past 40 million pairs.

    Raises:
        ValueError: The file is bad or in doubt. Where keywords settle it, the error is an `InputError` that offers them.
    """
    paths = {name: path_of(value) for name, value in {"path": path, **options}.items() if name in ("path", *FILES) and value is not None}
    if paths.get("path") == paths.get("sites_file"):
        # An offer may say that the file is a list of sites.
        paths.pop("path", None)
    series = {name: value for name, value in options.items() if _is_by_member(name, value)}
    by_position = {name for name, value in series.items() if counts_from_0(value.index)}
    network = _read(paths, options, by_position)

    # Only now is it known whether the file has labels, and whether each Series has all of them.
    labels = Labels.of(network, (network.user_weight.shape[-1], network.cell_weight.shape[-1]))
    shuffled = {name for name, value in series.items() if _is_shuffled(name, value, labels, network.off)}
    return _read(paths, options, by_position - shuffled) if by_position & shuffled else network


def _read(paths: dict[str, str], options: dict[str, Any], by_position: set[str]) -> Network:
    keywords = {name: _keyword(name, value, name in by_position) for name, value in {**options, **paths}.items() if name != "path"}
    request = Request("read")
    request.add_all({name: Json(value) if isinstance(value, (list, dict)) else value for name, value in keywords.items()})
    request.add("_path", paths.get("path"))
    request.keywords = keywords
    fields = call(request, may_be_quick=False)
    if not fields.pop("has_threshold"):
        fields["threshold_db"] = None
    return network_of(fields, files=tuple(os.path.abspath(paths[name]) for name in ("path", *FILES) if name in paths))


def _is_by_member(name: str, value: Any) -> bool:
    if not is_pandas(value, "Series"):
        return False
    if name in _aligning.SETS_OF_CELLS:
        return name != "skip_columns" and value.dtype.kind == "b"
    return not name.endswith("_column") and (_aligning.is_by_user(name) or _aligning.is_by_cell(name) or name in TO_CELLS)


def _is_shuffled(name: str, series: Any, labels: Labels, off: tuple[str, ...]) -> bool:
    """Raises unless the Series fits the labels."""
    is_by_user = _aligning.is_by_user(name) or name in TO_CELLS
    if off and not is_by_user:
        return False
    order = (labels.users if is_by_user else labels.cells).order(name, series.index, may_lack=name in TO_CELLS)
    return order is not None and not np.array_equal(order, np.arange(len(order)))


def _keyword(name: str, value: Any, by_position: bool) -> Any:
    if name.endswith("where") and isinstance(value, Mapping):
        return [f"{column}={','.join(map(id_of, kept)) if is_list(kept) else id_of(kept)}" for column, kept in value.items()]
    if _is_by_member(name, value) and not by_position:
        return plain(dict(value.items()))
    return plain(value)
