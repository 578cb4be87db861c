"""Turns the keywords of `read` and `study`, which may be texts and lists of any kind, into the types of JSON."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._labels import id_of


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {id_of(key): plain(one) for key, one in value.items()}
    if is_list(value):
        return [plain(one) for one in value]
    value = value.item() if isinstance(value, (np.generic, np.ndarray)) else value
    if isinstance(value, float):
        return None if math.isnan(value) else int(value) if value.is_integer() and abs(value) < 1e15 else value if math.isfinite(value) else str(value)
    return value if value is None or isinstance(value, (bool, int, str)) else None if type(value).__name__ == "NAType" else str(value)
