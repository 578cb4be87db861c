"""The layouts of requests and replies, which Request.cs and Reply.cs in CellMatch.Native describe."""

import functools
import os
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._messages import UnknownKeywordError
from ._values import Array, is_mask, numbers

LENGTH_BYTES = 4

# The dicts whose values are indices too.
TO_CELLS = ("protect", "allowed_cells")


class Request:
    """A command with its keywords. It keeps alive the arrays whose addresses it holds."""

    def __init__(self, command: str) -> None:
        self._fields = [command]
        self._arrays: list[Array] = []
        self.keywords: Mapping[str, Any] = {}
        self.size = 0

    def add_all(self, keywords: Mapping[str, Any]) -> None:
        """The caller's keywords, which a refusal's offers may add to."""
        self.keywords = keywords
        for name, value in keywords.items():
            if name.startswith("_"):
                raise UnknownKeywordError(f"{self._fields[0]}() has no keyword {name!r}.")
            self.add(name, value)

    def add(self, name: str, value: Any) -> None:
        """None leaves the keyword out."""
        if type(value) in (int, float, str, bool):
            self._fields += (name, "text", str(value))
        elif isinstance(value, (str, os.PathLike)):
            self._fields += (name, "text", os.fsdecode(value))
        elif isinstance(value, Mapping):
            self.add_array(name, _pairs(name, value), "pairs")
        elif value is not None:
            array = numbers(name, list(value) if isinstance(value, (set, frozenset)) else value)
            if array.ndim == 0:
                self._fields += (name, "text", str(array.item()))
            else:
                self.add_array(name, array)

    def add_array(self, name: str, array: Array, kind: str = "") -> None:
        kind = kind or ("mask" if is_mask(array) else "complex" if array.dtype.kind == "c" else "real")
        doubles = np.asarray(array, np.complex128 if kind == "complex" else np.float64, order="C")
        self._arrays.append(doubles)
        self._fields += (name, kind, " ".join(map(str, (doubles.ctypes.data, *doubles.shape))))
        self.size += doubles.size

    def encoded(self) -> bytes:
        text = "\0".join(self._fields).encode("utf-8", "replace")
        if text.count(b"\0") != len(self._fields) - 1:
            raise ValueError("A keyword or its value holds a null character.")
        return text


def _pairs(name: str, mapping: Mapping[Any, Any]) -> Array:
    """A row for each value of each key; one with NaN for a key with an empty list."""
    rows = []
    for key, value in mapping.items():
        values = numbers(name, list(value) if isinstance(value, (set, frozenset)) else value)
        if isinstance(key, (bool, np.bool_)) or (name in TO_CELLS and is_mask(values)):
            raise ValueError(f"{name} has True or False in place of an index. Give indices; np.flatnonzero gives those of a mask.")
        rows += [(key, one) for one in values.ravel().tolist() or [np.nan]]
    pairs = numbers(name, rows) if all(np.ndim(key) == 0 for key in mapping) else None
    if pairs is None or pairs.dtype.kind == "c":
        raise ValueError(f"{name} must map single indices to real numbers.")
    return pairs.reshape(-1, 2)


def fields_of(reply: bytearray) -> dict[str, Any]:
    """Arrays that share the reply's memory, and plain Python values for those without axes."""
    length = int.from_bytes(reply[-LENGTH_BYTES:], sys.byteorder)
    fields = {}
    for name, dtype, offset, shape in _layout(bytes(reply[-LENGTH_BYTES - length:-LENGTH_BYTES])):
        array: Array = np.ndarray(shape, dtype, reply, offset)
        fields[name] = array if shape else array.item()
    return fields


@functools.lru_cache(maxsize=64)
def _layout(text: bytes) -> list[tuple[str, "np.dtype[Any]", int, tuple[int, ...]]]:
    lines = [line.split() for line in text.decode("ascii").splitlines()]
    return [(name, np.dtype(dtype), int(offset), tuple(map(int, shape))) for name, dtype, offset, *shape in lines]
