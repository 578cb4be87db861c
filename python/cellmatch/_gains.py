"""Puts the caller's values into a request as users by cells, or networks by users by cells. What they mean is left to the library."""

import math
import operator
import os
import sys
from typing import Any

import numpy as np

from ._network import Network
from ._source import Source
from ._sparse import SparseRows
from ._values import is_pandas, numbers
from ._wire import PLAIN, Request

BATCH_AXES = 3
NO_AXES = (None, None, None)

# The keywords whose single value may be a label.
OF_CELLS = frozenset(("always_on", "required", "skip_columns"))


def start(command: str, gains: Any, keywords: dict[str, Any]) -> tuple[Request, Source]:
    """The request for these values and keywords, and the source of its result. It takes the keywords for axes out of the dict."""
    request = Request(command)
    axes = keywords.pop("transpose", None), keywords.pop("cell_axis", None), keywords.pop("batch_axis", None)
    if type(gains) is np.ndarray or (type(gains) is list and gains and type(gains[0]) is list):
        source = Source(request, _add_dense(request, gains, axes))
    elif isinstance(gains, Network):
        if axes[0] or axes[1:] != (None, None):
            raise ValueError("The axes of a Network are known. Leave out transpose, cell_axis and batch_axis.")
        source = Source(request, _add_values(request, gains.gains, NO_AXES), gains)
        keywords = _of_network(command, gains, _aligned(keywords, source))
    elif is_pandas(gains, "DataFrame"):
        source = Source(request, _add_dense(request, gains.to_numpy(), axes))
        source.table = (gains.index, gains.columns) if axes == NO_AXES or _order(gains.shape, *axes)[2] == 1 else (gains.columns, gains.index)
        keywords = _aligned(keywords, source)
    elif isinstance(gains, (list, tuple)) and gains and all(is_pandas(one, "DataFrame") for one in gains):
        source = _add_tables(request, list(gains), axes)
        keywords = _aligned(keywords, source)
    else:
        source = Source(request, _add_values(request, gains, axes))
    request.add_all(keywords)
    if keywords.get("rate") is not None:
        source.note_file(keywords["rate"])
    return request, source


def _aligned(keywords: dict[str, Any], source: Source) -> dict[str, Any]:
    for name, value in keywords.items():
        if value is not None and (name in OF_CELLS or not (type(value) in PLAIN or (type(value) is np.ndarray and value.dtype.kind in "biuf"))):
            from . import _aligning
            return _aligning.keywords(keywords, source.labels)
    return keywords


def _of_network(command: str, network: Network, keywords: dict[str, Any]) -> dict[str, Any]:
    today = network.channel_today
    if today is not None and command in ("solve", "frame", "schedule") and not keywords.get("literal") and len(np.unique(today[today > 0])) > 1:
        raise ValueError(f"The network was read for a plan, and its cells are on several channels, where {command}() would have them all disturb each other. "
                         "Read one channel with where, or give literal=True.")
    return {"literal": True, **network._keywords(keywords, has_usual=False)}


def _add_tables(request: Request, tables: list[Any], axes: tuple[Any, Any, Any]) -> Source:
    from . import _aligning

    batch, _, cells = _order((len(tables), *tables[0].shape), *axes)
    if batch != [0]:
        return Source(request, _add_values(request, tables, axes))
    labels, frames = _aligning.tables(tables, is_transposed=cells == 1)
    source = Source(request, _add_values(request, frames, axes))
    source.labels = labels
    return source


def _add_values(request: Request, gains: Any, axes: tuple[Any, Any, Any]) -> tuple[int, ...]:
    """Gives their shape."""
    if type(gains) is not np.ndarray:
        if isinstance(gains, (str, bytes, os.PathLike)):
            raise ValueError("gains is a path, not an array. Read it first, with cellmatch.read.")
        if _is_sparse(gains) or (isinstance(gains, (list, tuple)) and gains and _is_sparse(gains[0])):
            return _add_sparse(request, gains, *axes)
    return _add_dense(request, gains, axes)


def _add_dense(request: Request, gains: Any, axes: tuple[Any, Any, Any]) -> tuple[int, ...]:
    array = numbers("gains", gains)
    array = array if axes == NO_AXES else _arranged(array, *axes)
    request.add_array("_gains", array)
    return array.shape


def _is_sparse(value: Any) -> bool:
    """Whoever has a sparse matrix has imported SciPy."""
    sparse = sys.modules.get("scipy.sparse")
    return type(value) is SparseRows or (sparse is not None and bool(sparse.issparse(value)))


def _axis(name: str, value: Any, shape: tuple[int, ...]) -> int:
    try:
        return range(len(shape))[operator.index({"first": 0, "last": -1}.get(value, value))]
    except (TypeError, IndexError):
        raise ValueError(f"{name}: gains has the shape {shape}, and so no axis {value!r}. Axes count from 0.") from None


def _order(shape: tuple[int, ...], transpose: Any, cell_axis: Any, batch_axis: Any) -> tuple[list[int], list[int], int]:
    """The axis of networks if there is one, those of users, and that of cells."""
    if not isinstance(transpose, (bool, int, np.bool_, type(None))):
        raise ValueError(f"transpose: {transpose!r} is neither True nor False.")
    if transpose and cell_axis is not None:
        raise ValueError("Both cell_axis and transpose say which axis counts cells. Leave out transpose.")
    if batch_axis is None:
        batch = [0] if cell_axis is None and len(shape) == BATCH_AXES else []
    else:
        batch = [_axis("batch_axis", batch_axis, shape)]
    others = [axis for axis in range(len(shape)) if axis not in batch]
    if len(others) < 2 or (cell_axis is None and len(others) > 2):
        raise ValueError(f"gains has the shape {shape}, which leaves {len(others)} axes for users and cells. Give two, or name cell_axis.")
    cells = others[0 if transpose else 1] if cell_axis is None else _axis("cell_axis", cell_axis, shape)
    if cells in batch:
        raise ValueError("cell_axis and batch_axis name the same axis. Change one.")
    return batch, [axis for axis in others if axis != cells], cells


def _arranged(array: Any, transpose: Any, cell_axis: Any, batch_axis: Any) -> Any:
    batch, users, cells = _order(array.shape, transpose, cell_axis, batch_axis)
    shape = [*(array.shape[axis] for axis in batch), math.prod(array.shape[axis] for axis in users), array.shape[cells]]
    return array.transpose(*batch, *users, cells).reshape(shape)


def _add_sparse(request: Request, gains: Any, transpose: Any, cell_axis: Any, batch_axis: Any) -> tuple[int, ...]:
    is_batch = isinstance(gains, (list, tuple))
    matrices = gains if is_batch else [gains]
    shape = matrices[0].shape
    if len(shape) != 2 or batch_axis is not None or not all(_is_sparse(matrix) and matrix.shape == shape for matrix in matrices):
        raise ValueError("Sparse gains are one matrix, or a list of sparse matrices of one shape. They take no batch_axis.")
    _, [users], cells = _order(shape, transpose, cell_axis, None)
    entries = [_entries(matrix) for matrix in matrices]
    arranged = (*[len(matrices)] * is_batch, shape[users], shape[cells])
    request.add_array("_shape", np.array(arranged))
    request.add_array("_ends", np.cumsum([len(values) for _, _, values in entries]))
    request.add_array("_entry_users", np.concatenate([entry[users] for entry in entries]))
    request.add_array("_entry_cells", np.concatenate([entry[cells] for entry in entries]))
    request.add_array("_gains", numbers("gains", np.concatenate([values for _, _, values in entries])))
    return arranged


def _entries(matrix: Any) -> tuple[Any, Any, Any]:
    """A stored 0 is a value, such as 0 dB, except where it only fills a block or a diagonal."""
    listed = matrix.tocoo()
    kept = listed.data != 0 if matrix.format in ("bsr", "dia") else slice(None)
    return listed.row[kept], listed.col[kept], listed.data[kept]
