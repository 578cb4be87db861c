"""Sparse gains, as SciPy's matrices where it is installed."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from ._values import Array


class SparseRows:
    """Compressed rows under SciPy's names, so that a large network is read and solved without SciPy."""

    format = "csr"

    def __init__(self, data: Array, indices: Array, indptr: Array, cells: int) -> None:
        self.data = data
        self.indices = indices
        self.indptr = indptr
        self.shape = (len(indptr) - 1, cells)

    def tocoo(self) -> Any:
        return SimpleNamespace(row=np.repeat(np.arange(self.shape[0]), np.diff(self.indptr)), col=self.indices, data=self.data)

    def toarray(self) -> Array:
        dense = np.zeros(self.shape)
        dense[self.tocoo().row, self.indices] = self.data
        return dense


def matrices(data: Array, indices: Array, starts: Array, cells: int) -> Any:
    """One matrix, or a list for a batch."""
    if data.ndim > 1:
        return [matrices(*parts, cells) for parts in zip(data, indices, starts)]
    try:
        from scipy.sparse import csr_matrix
    except ImportError:
        return SparseRows(data[:starts[-1]], indices[:starts[-1]], starts, cells)
    return csr_matrix((data[:starts[-1]], indices[:starts[-1]], starts), shape=(len(starts) - 1, cells))
