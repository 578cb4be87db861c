"""Turns what a caller has into paths and arrays of numbers, with NaN wherever a value is missing or masked."""

import math
import os
import sys
from collections import deque
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]

LISTS = (list, tuple, deque)
BOOLEANS = (bool, np.bool_)


class PartialMask(np.ndarray[Any, Any]):
    """Booleans of which some are missing, as 0, 1 and NaN. The type tells them from indices."""


class Field(np.ndarray[Any, Any]):
    """An array that `Network.keywords` gave. Unlike a keyword that the caller wrote, it is not refused where it has no effect."""


def is_mask(array: Array) -> bool:
    return array.dtype.kind == "b" or type(array) is PartialMask


def path_of(path: Any) -> str:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise ValueError(f"A path is needed here, not a {type(path).__name__}.")
    return os.path.expanduser(os.fsdecode(path))


def is_pandas(value: Any, kind: str) -> bool:
    """Whether it is a Series, a DataFrame or an Index. Whoever has one has imported pandas."""
    return isinstance(value, getattr(sys.modules.get("pandas"), kind, ()))


def numbers(name: str, value: Any) -> Array:
    """An array of any numeric type. None, pandas' NA and what a mask hides become NaN, at any depth of lists."""
    if type(value) in (np.ndarray, PartialMask, Field) and value.dtype.kind in "biufc":
        return value  # type: ignore[no-any-return]
    try:
        array = _array(value)
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
        raise ValueError(f"{name} is not an array of numbers with rows of one length: {error}") from None
    if array.dtype.kind not in "biufc":
        raise ValueError(f"{name} holds {array.dtype} values. Give numbers.")
    return array


def _array(value: Any) -> Array:
    if isinstance(value, np.ma.MaskedArray):
        return _unmasked(value)
    if isinstance(value, LISTS) and not _is_plain(value):
        if any(isinstance(item, LISTS) or np.ndim(item) > 0 for item in value):
            return _stacked([_array(item) for item in value])
        return _of_objects([item[()] if isinstance(item, np.ndarray) else item for item in value])
    array = np.asarray(value)
    return _of_objects(array.ravel().tolist()).reshape(array.shape) if array.dtype.kind == "O" else array


def _is_plain(items: Any) -> bool:
    """Whether a list holds only Python's numbers, so that NumPy loses nothing of it."""
    kinds = set(map(type, items))
    return kinds <= {int, float} or (kinds <= {list, tuple} and all(map(_is_plain, items)))


def _unmasked(masked: Any) -> Array:
    hidden = masked.mask
    if masked.dtype.kind == "O":
        return _array(np.where(hidden, None, masked.data))  # type: ignore[call-overload]
    array = np.asarray(masked.data)
    if array.dtype.kind not in "biufc" or not hidden.any():
        return array
    return np.where(hidden, np.nan, array).view(PartialMask if is_mask(array) else np.ndarray)


def _stacked(rows: list[Array]) -> Array:
    array: Array = np.stack([np.asarray(row) for row in rows])
    is_partial = array.dtype.kind == "f" and any(map(is_mask, rows)) and all(is_mask(row) or np.isnan(row).all() for row in rows)
    return array.view(PartialMask) if is_partial else array


def _of_objects(items: list[Any]) -> Array:
    """Whoever has pandas' NA has imported pandas."""
    absent = {id(None), id(np.ma.masked), id(getattr(sys.modules.get("pandas"), "NA", None))}
    values = [math.nan if id(item) in absent else item for item in items]
    array = np.asarray(values)
    if array.ndim != 1:
        raise ValueError("an array of objects holds lists")
    if array.dtype.kind == "O":
        array = array.astype(complex if any(isinstance(value, complex) for value in values) else float)
    is_partial = array.dtype.kind == "f" and all(isinstance(value, BOOLEANS) or value != value for value in values) and not np.isnan(array).all()
    return array.view(PartialMask) if is_partial else array
