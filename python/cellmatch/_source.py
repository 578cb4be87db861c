"""What a result was made from: its request, and the labels of its users and cells."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import numpy as np

from ._call import call
from ._network import Network, network_of
from ._wire import Json, Request

if TYPE_CHECKING:
    from ._labels import Labels

# The details of a network that go to the library as arrays.
DETAILS = ("user_count", "cell_count", "user_position", "cell_position", "azimuth_deg", "channel_today", "origin", "grid_m")


class Source:
    """It makes the network only when a result is saved, since most results never are.

    Attributes:
        request: That of the call; None for a result that was loaded without its network.
        shape: That of the gains: users and cells, after the networks of a batch.
        given: The `Network` of the call; None for an array.
        table: The index of users and that of cells, where the gains were one DataFrame.
        files: The files that the call read besides, which saving must not replace.
    """

    files: tuple[str, ...] = ()
    table: tuple[Any, Any] | None = None
    _labels: Labels | None = None
    _rows: range | int | None = None
    _whole: Source | None = None
    _posed: Network | None = None

    def __init__(self, request: Request | None, shape: tuple[int, ...], given: Network | None = None) -> None:
        self.request = request
        self.shape = shape
        self.given = given

    @property
    def labels(self) -> Labels:
        if self._labels is None:
            from ._labels import Labels
            self._labels = Labels.of(self.given, self.shape) if self.table is None else Labels.of_tables([self.table[0]], [self.table[1]])
        return self._labels

    @labels.setter
    def labels(self, labels: Labels) -> None:
        self._labels = labels

    @property
    def has_own_labels(self) -> bool:
        """Whether they are the caller's or a file's."""
        if self.given is not None:
            return not self.given.generated
        return self.table is not None or (self._labels is not None and self._labels.users.origin != "none")

    @property
    def has_network(self) -> bool:
        return self.request is not None or self._posed is not None

    def at(self, index: int | slice, count: int) -> Source:
        """That of some networks of a batch."""
        part = Source(self.request, self.shape)
        part.files = self.files
        part._whole = self._whole or self
        part._rows = (self._rows if isinstance(self._rows, range) else range(count))[index]
        part.shape = (len(part._rows), *self.shape[-2:]) if isinstance(part._rows, range) else self.shape[-2:]
        part._labels = self.labels.at(index)
        return part

    def note_file(self, value: Any) -> None:
        """Takes a keyword's value if it is a path. A text without an extension is never saved to, and is mostly a name."""
        if (isinstance(value, str) and "." in value) or isinstance(value, os.PathLike):
            self.files += (os.path.abspath(os.fsdecode(value)),)

    def describe(self, for_file: bool = False) -> None:
        """Tells the library what it does not need for a solve: the labels, the places and the true sizes."""
        assert self.request is not None
        self._describe(self.request, for_file)

    def network(self) -> Network:
        """The network as the call's keywords posed it."""
        if self._posed is None and self._whole is not None:
            rows = self._rows
            self._posed = self._whole.network()[slice(rows.start, None if rows.stop < 0 else rows.stop, rows.step) if isinstance(rows, range) else rows or 0]
        elif self._posed is None:
            if self.request is None:
                raise ValueError("This result was loaded without its network. Give that to load() too.")
            request = self.request.renamed("pose")
            self._describe(request, for_file=True)
            fields = call(request, may_be_quick=False)
            self._posed = network_of(fields, files=self.given.files if self.given else (), off=self.given.off if self.given else ())
        return self._posed

    def _describe(self, request: Request, for_file: bool) -> None:
        request.add("_details", True)
        for name, axis in (("_users", self.labels.users), ("_cells", self.labels.cells)):
            if for_file or axis.names_members:
                request.add(name, Json(axis.ids()))
        if self.given is not None:
            for name in DETAILS:
                if getattr(self.given, name) is not None:
                    request.add_array("_" + name, np.atleast_1d(getattr(self.given, name)))
            request.add("_off", Json(self.given.off))

    def __getstate__(self) -> dict[str, Any]:
        """A part of a batch takes only its own networks along."""
        if self._whole is None:
            return self.__dict__
        try:
            posed = self.network()
        except ValueError:
            posed = None
        return {**self.__dict__, "request": None, "_whole": None, "_rows": None, "_posed": posed}
