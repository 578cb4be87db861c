"""The layouts of requests and replies, which Request.cs and Reply.cs in CellMatch.Native describe."""

import ctypes
import functools
import os
import struct
import sys
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._messages import UnknownKeywordError
from ._values import Array, Field, is_mask, numbers

LENGTH_BYTES = 4

# The dicts whose values are indices too.
TO_CELLS = ("protect", "allowed_cells")

# A result keeps its request, so that it can be saved. An array of up to this many values is copied, and its caller may then reuse it.
MOST_COPIED = 1 << 20

# Of a larger one about this many values are kept, to notice that it was overwritten.
SAMPLES = 1000

# How `struct` reads a value without axes, by its NumPy type.
SCALARS = {"f8": "d", "i8": "q", "?": "?"}

PLAIN = frozenset((int, float, str, bool))
FLOAT, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)


class Request:
    """A command with its keywords. It keeps alive the arrays whose addresses it holds."""

    __slots__ = ("_fields", "_arrays", "_samples", "keywords", "size")

    def __init__(self, command: str) -> None:
        self._fields = [command]
        self._arrays: dict[int, Array] = {}
        self._samples: list[tuple[Array, Array]] = []
        self.keywords: Mapping[str, Any] = {}
        self.size = 0

    @property
    def command(self) -> str:
        return self._fields[0]

    def renamed(self, command: str) -> "Request":
        """A request for another command, with the same keywords."""
        if any(not np.array_equal(_sample(array), sample, equal_nan=True) for array, sample in self._samples):
            raise ValueError("An array that the call was given has been changed since. Save a result before its gains are overwritten, or solve a copy.")
        other = Request(command)
        other.__setstate__(([command, *self._fields[1:]], dict(self._arrays), self._samples, self.size))
        return other

    def add_all(self, keywords: Mapping[str, Any]) -> None:
        """The caller's keywords, which a refusal's offers may add to."""
        self.keywords = keywords
        own = []
        for name, value in keywords.items():
            if name[:1] == "_":
                raise UnknownKeywordError(f"{self.command}() has no keyword {name!r}.")
            if type(value) in PLAIN:
                self._fields += (name, "text", str(value))
            elif value is not None:
                self.add(name, value)
                own += [name] * (type(value) in (Field, Lists))
        if own:
            self.add("_fields", ",".join(own))

    def add(self, name: str, value: Any) -> None:
        """None leaves the keyword out."""
        if type(value) in PLAIN:
            self._fields += (name, "text", str(value))
        elif isinstance(value, np.ndarray) and value.ndim:
            self.add_array(name, numbers(name, value))
        elif isinstance(value, (str, os.PathLike)):
            self._fields += (name, "text", os.fsdecode(value))
        elif isinstance(value, Mapping):
            self.add_array(name, _pairs(name, value), "pairs")
        elif type(value) is Json:
            self._fields += (name, "json", value.text)
        elif value is not None:
            array = numbers(name, list(value) if isinstance(value, (set, frozenset)) else value)
            if array.ndim == 0:
                self._fields += (name, "text", str(array.item()))
            else:
                self.add_array(name, array)

    def add_array(self, name: str, array: Array, kind: str = "") -> None:
        kind = kind or ("mask" if is_mask(array) else "complex" if array.dtype.kind == "c" else "real")
        dtype = COMPLEX if kind == "complex" else FLOAT
        if array.size <= MOST_COPIED:
            doubles = np.array(array, dtype, order="C")
        else:
            doubles = np.asarray(array, dtype, order="C")
            self._samples.append((doubles, _sample(doubles).copy()))
        self._fields += (name, kind, _description(doubles))
        self._arrays[len(self._fields) - 1] = doubles
        self.size += doubles.size

    def encoded(self) -> bytes:
        try:
            text = "\0".join(self._fields).encode()
        except UnicodeEncodeError as error:
            raise ValueError(f"A path, label or keyword holds {error.object[error.start:error.end]!a}, which is not Unicode text. Rename it.") from None
        if text.count(b"\0") != len(self._fields) - 1:
            raise ValueError("A keyword or its value holds a null character.")
        return text

    def __getstate__(self) -> tuple[Any, ...]:
        return self._fields, self._arrays, self._samples, self.size

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        """The arrays have other addresses in a copy."""
        fields, self._arrays, self._samples, self.size = state
        self._fields = [_description(self._arrays[at]) if at in self._arrays else field for at, field in enumerate(fields)]
        self.keywords = {}


class Json:
    """A value of lists, dicts and texts, which no array can carry."""

    def __init__(self, value: Any) -> None:
        import json
        self.text = json.dumps(value, ensure_ascii=False)


def _description(doubles: Any) -> str:
    """The address and the shape. The first way to the address is much quicker, but needs some memory that may be written to."""
    try:
        address = ctypes.addressof(ctypes.c_char.from_buffer(doubles))
    except (TypeError, ValueError):
        address = doubles.ctypes.data
    return f"{address}{_lengths(doubles.shape)}"


@functools.lru_cache(maxsize=64)
def _lengths(shape: tuple[int, ...]) -> str:
    return "".join(f" {length}" for length in shape)


def _sample(array: Array) -> Array:
    return array.reshape(-1)[::array.size // SAMPLES | 1]


class Lists(dict[Any, Any]):
    """A list for some users or cells of a network. In a batch a key may be the network's index and the member's."""


def _pairs(name: str, mapping: Mapping[Any, Any]) -> Array:
    """A row for each value of each key; one with NaN for a key with an empty list."""
    rows = []
    for key, value in mapping.items():
        values = numbers(name, list(value) if isinstance(value, (set, frozenset)) else value)
        if isinstance(key, (bool, np.bool_)) or (name in TO_CELLS and is_mask(values)):
            raise ValueError(f"{name} has True or False in place of an index. Give indices; np.flatnonzero gives those of a mask.")
        rows += [(key, one) for one in values.ravel().tolist() or [np.nan]]
    if type(mapping) is Lists and rows and isinstance(rows[0][0], tuple):
        return np.array([(*key, one) for key, one in rows])
    pairs = numbers(name, rows) if all(np.ndim(key) == 0 and not isinstance(key, str) for key in mapping) else None
    if pairs is None or pairs.dtype.kind == "c":
        raise ValueError(f"{name} must map single indices to real numbers. Labels need gains that have them, as a DataFrame does.")
    return pairs.reshape(-1, 2)


def fields_of(reply: bytearray) -> dict[str, Any]:
    """Arrays that share the reply's memory, and plain Python values for those without axes."""
    length = int.from_bytes(reply[-LENGTH_BYTES:], sys.byteorder)
    return _reader(bytes(reply[-LENGTH_BYTES - length:-LENGTH_BYTES]))(reply)


@functools.lru_cache(maxsize=64)
def _text(letters: bytes) -> str:
    return letters.decode("utf-32-le", "replace").rstrip("\0")


@functools.lru_cache(maxsize=64)
def _reader(layout: bytes) -> Callable[[bytearray], dict[str, Any]]:
    """A loop gets the same layout again and again, so one call unpacks all of its single values."""
    arrays, names, texts, documents, pattern, end = [], [], [], [], "=", 0
    for name, dtype, offset, *shape in map(str.split, layout.decode("ascii").splitlines()):
        if shape:
            arrays.append((name, tuple(map(int, shape)), np.dtype(dtype), int(offset)))
            continue
        code = SCALARS.get(dtype) or f"{np.dtype(dtype).itemsize}s"
        pattern += f"{int(offset) - end}x{code}"
        end = struct.calcsize(pattern)
        names.append(name)
        texts += [name] * (dtype[0] == "U")
        documents += [name] * (dtype[0] == "S")
    unpack = struct.Struct(pattern).unpack_from

    def read(reply: bytearray) -> dict[str, Any]:
        fields = dict(zip(names, unpack(reply)))
        for name in texts:
            fields[name] = _text(fields[name])
        for name in documents:
            import json
            fields[name] = json.loads(fields[name])
        for name, shape, dtype, offset in arrays:
            fields[name] = np.ndarray(shape, dtype, reply, offset)
        return fields

    return read
