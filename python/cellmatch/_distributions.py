"""`plot_sum_rates`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._results import Result, Verdict
from ._values import numbers


def plot_sum_rates(methods: Mapping[str, Any], ax: Any = None) -> Any:
    """Draw the distribution of each method's sum rate over a batch. Returns the matplotlib axes.

    Args:
        methods: By name: a `Result` or a `Verdict` under `rate`, or the sum rate of each network.
        ax: The axes to draw on; new ones by default.
    """
    from . import _plots
    if not isinstance(methods, Mapping) or not methods:
        raise ValueError('Give a dict with a name for each method, such as {"optimal": result, "mine": verdict}.')
    return _plots.distributions({name: _sum_rates(name, method) for name, method in methods.items()}, ax)


def _sum_rates(name: str, method: Any) -> Any:
    if isinstance(method, (Result, Verdict)):
        if method.rate is None:
            raise ValueError(f'{name!r} has no rates. Solve or verify it with rate, such as rate="shannon".')
        method = method.sum_rate
    rates = np.atleast_1d(numbers(name, method))
    if rates.ndim != 1 or not rates.size or not np.isfinite(rates).all():
        raise ValueError(f"{name!r} needs one finite sum rate for each network, and at least one.")
    return rates
