"""What networks and results share: in a batch, each field has the networks along its first axis."""

from __future__ import annotations

import dataclasses
import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np

if TYPE_CHECKING:
    from ._source import Source
    from ._tables import Table

Self = TypeVar("Self", bound="Record")

# A plain value for one network, and an array for a batch. Any keeps type checkers from asking which.
Real = float | Any
Count = int | Any
Word = str | Any


class Record:
    """The base of dataclasses."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    # A field that has one number for each network, and those that are the same for a whole batch.
    _number: ClassVar[str] = "objective"
    _shared: ClassVar[tuple[str, ...]] = ()

    # The fields that a notebook shows, and the table below them.
    _headline: ClassVar[tuple[str, ...]] = ()
    _shown: ClassVar[str] = "users"

    # What it was made from; None for a network.
    _source: Source | None = None

    @property
    def is_batch(self) -> bool:
        """Whether it holds several networks, which `len`, indexing and iteration then give."""
        return isinstance(getattr(self, self._number), np.ndarray)

    def __len__(self) -> int:
        if not self.is_batch:
            raise TypeError(f"This {type(self).__name__} is of one network, not of a batch.")
        return len(getattr(self, self._number))

    def __bool__(self) -> bool:
        return True

    def __iter__(self: Self) -> Iterator[Self]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self: Self, index: int | slice) -> Self:
        """One network of a batch, or a slice of them."""
        count = len(self)
        if not isinstance(index, slice) and not -count <= operator.index(index) < count:
            raise IndexError(f"There is no network {index} in a batch of {count}.")
        picked = {name: value[index] for name, value in self._values().items() if not self._is_shared(name, value)}
        part = dataclasses.replace(self, **{name: value.item() if isinstance(value, np.generic) else value for name, value in picked.items()})
        part._source = self._source and self._source.at(index, count)
        return part

    def to_pandas(self, table: str | None = None) -> Any:
        """One of its tables as a DataFrame, under the labels of its users and cells. The class lists the tables, and the first is the default."""
        from . import _tables
        return _tables.to_pandas(self, table)

    def _repr_html_(self) -> str:
        from . import _tables
        return _tables.to_html(self)

    def _tables(self) -> dict[str, Table]:
        raise NotImplementedError

    def _values(self) -> dict[str, Any]:
        """The fields that have a value."""
        return {field.name: value for field in dataclasses.fields(self) if (value := getattr(self, field.name)) is not None}

    def _is_shared(self, name: str, value: Any) -> bool:
        return name in self._shared


def brief(array: Any) -> str:
    """An array on one short line."""
    return np.array2string(array, separator=", ", threshold=20, edgeitems=3, precision=4, max_line_width=1000)
