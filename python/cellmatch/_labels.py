"""The labels of users and cells, and the rules by which a caller's labels are matched with them."""

from __future__ import annotations

import functools
import numbers
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ._network import Network
from ._values import Array

# Those of a DataFrame; the ids of a file; those that `generate` made up; or none.
Origin = Literal["table", "file", "drawn", "none"]

MOST_LISTED = 5


def id_of(label: Any) -> str:
    """The label as files spell it. The tool joins the columns of one id in the same way."""
    if isinstance(label, tuple):
        return "|".join(map(id_of, label))
    return str(int(label)) if isinstance(label, (float, np.floating)) and float(label).is_integer() else str(label)


def is_whole(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and float(value).is_integer()


def counts_from_0(index: Any) -> bool:
    return bool(index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index))))


class Axis:
    """The users or the cells of the gains.

    Attributes:
        lists: Their labels: one list for all networks, one for each, or none.
        counts: How many each network has, where a batch is filled up; otherwise None.
    """

    def __init__(self, noun: str, size: int, origin: Origin = "none", lists: Sequence[Any] = (), counts: Any = None) -> None:
        self.noun = noun
        self.size = size
        self.origin = origin
        self.lists = lists
        self.counts = counts

    def at(self, index: int | slice) -> Axis:
        """Those of some networks of a batch."""
        if len(self.lists) <= 1 and self.counts is None:
            return self
        lists = self.lists if len(self.lists) <= 1 else self.lists[index] if isinstance(index, slice) else [self.lists[index]]
        return Axis(self.noun, self.size, self.origin, lists, None if self.counts is None else self.counts[index])

    @property
    def labels(self) -> Any:
        """As results show them: a list, a list for each network, or None."""
        return None if not self.lists else list(self.lists[0]) if len(self.lists) == 1 else [list(labels) for labels in self.lists]

    @property
    def names_members(self) -> bool:
        """Whether messages should speak of the labels and not of indices."""
        return self.origin == "file" or (self.origin == "table" and self._repeated is None)

    def ids(self) -> list[list[str]]:
        """The ids of files. Without labels they are the numbers from 1, as where the tool reads an array."""
        if self._repeated is not None:
            raise ValueError(f"The {self.noun} label {self._repeated!r} is empty or stands twice, and here each {self.noun} needs its own. "
                             "Rename it, or drop the labels with to_numpy().")
        return self._ids

    def equals(self, other: Axis) -> bool:
        return self.lists is other.lists or self._ids == other._ids

    def label(self, network: int, position: int) -> Any:
        return self.lists[network if len(self.lists) > 1 else 0][position] if self.lists else position

    def position(self, name: str, label: Any) -> Any:
        """A whole number is an index unless labels are numbers. The library checks indices."""
        if not self.lists or (is_whole(label) and not self._has_numbers):
            if isinstance(label, (str, tuple)):
                raise ValueError(f"{name}: The gains have no labels, so there is no {self.noun} {label!r}. Give its index, or the gains as a DataFrame.")
            return label
        place = self._place(name, label)
        if place is None:
            raise self._unknown(name, [label])
        return place

    def is_none(self, label: Any) -> bool:
        """Whether a value stands for no cell."""
        if isinstance(label, (str, tuple)):
            return False
        is_missing = label is None or type(label).__name__ in ("NAType", "NaTType") or label != label
        return bool(is_missing or (label == -1 and not (self._has_numbers and self._key(label) in self._places)))

    def order(self, name: str, index: Any, may_lack: bool = False) -> Array | None:
        """The position of each label of a pandas index; None if its values go by position."""
        if not self.lists or (len(self.lists) == 1 and self.origin == "table" and index.equals(self.lists[0])):
            return None
        places = [self._place(name, label) for label in index]
        unknown = [label for label, place in zip(index, places) if place is None]
        if unknown and self._are_made_up and (len(unknown) == len(index) or counts_from_0(index)):
            return None
        if unknown:
            raise self._unknown(name, unknown)
        if len(set(places)) < len(places):
            raise ValueError(f"{name} has the {self.noun} {index[index.duplicated()][0]!r} twice. Give each one value.")
        if len(places) < len(self.lists[0]) and not may_lack:
            lacking = [self.lists[0][place] for place in sorted(set(range(len(self.lists[0]))) - set(places))]
            raise ValueError(f"{name} lacks the {self._listed(lacking)}. Give every {self.noun} a value, or give a dict for some.")
        return np.array(places, int)

    @functools.cached_property
    def _ids(self) -> list[list[str]]:
        return [list(map(id_of, labels)) for labels in self.lists or [range(1, self.size + 1)]]

    @functools.cached_property
    def _repeated(self) -> str | None:
        for ids in self._ids if self.origin == "table" else []:
            seen = {""}
            for one in ids:
                if one in seen:
                    return one
                seen.add(one)
        return None

    @functools.cached_property
    def _places(self) -> dict[Any, int]:
        """A label that stands twice has the place -1."""
        places: dict[Any, int] = {}
        for place, label in enumerate(self.lists[0]):
            places[label] = -1 if label in places else place
        return places

    @functools.cached_property
    def _has_numbers(self) -> bool:
        if self.origin == "file":
            return any(label.removeprefix("-").isdecimal() for labels in self.lists for label in labels)
        return self.origin == "table" and any(isinstance(label, numbers.Real) for labels in self.lists for label in labels)

    @property
    def _are_made_up(self) -> bool:
        """Whether the ids may be ours, for members that their source did not name."""
        return self.origin == "drawn" or (self.origin == "file" and self.lists[0] == [str(number + 1) for number in range(len(self.lists[0]))])

    def _key(self, label: Any) -> Any:
        return label if self.origin == "table" else id_of(label)

    def _place(self, name: str, label: Any) -> int | None:
        if len(self.lists) > 1:
            raise ValueError(f"{name}: The networks of the batch have different {self.noun}s, so labels cannot be matched. Give an array.")
        place = self._places.get(self._key(label))
        if place == -1:
            raise ValueError(f"{name}: The gains have the {self.noun} {label!r} twice, so labels cannot be matched. Rename one, or give an array.")
        return place

    def _unknown(self, name: str, labels: list[Any]) -> ValueError:
        return ValueError(f"{name}: The gains have no {self._listed(labels)}. They have the {self._listed(list(self.lists[0]))}. "
                          "Use those labels, or give an array in their order.")

    def _listed(self, labels: list[Any]) -> str:
        shown = [repr(label.item() if isinstance(label, np.generic) else label) for label in labels[:MOST_LISTED]]
        more = f" and {len(labels) - MOST_LISTED} more" if len(labels) > MOST_LISTED else ""
        return f"{self.noun}{'s' * (len(labels) != 1)} {', '.join(shown)}{more}"


class Labels(NamedTuple):
    users: Axis
    cells: Axis

    @staticmethod
    def of(network: Network | None, shape: tuple[int, ...]) -> Labels:
        """Those of a network, or none."""
        if network is None:
            return Labels(Axis("user", shape[-2]), Axis("cell", shape[-1]))
        origin: Origin = "drawn" if network.generated else "file"
        return Labels(*(
            Axis(noun, size, origin if ids else "none", ids if ids and isinstance(ids[0], list) else [ids] if ids else (),
                 counts if np.any(counts < size) else None)
            for noun, size, ids, counts in (("user", shape[-2], network.users, network.user_count), ("cell", shape[-1], network.cells, network.cell_count))))

    @staticmethod
    def of_tables(users: list[Any], cells: list[Any]) -> Labels:
        """From the indexes of DataFrames: one for all networks, or one for each."""
        return Labels(Axis("user", len(users[0]), "table", users), Axis("cell", len(cells[0]), "table", cells))

    def at(self, index: int | slice) -> Labels:
        return Labels(self.users.at(index), self.cells.at(index))
