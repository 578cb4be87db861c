"""Which small cell serves which user, when, and at what rate.

    >>> import cellmatch
    >>> received = [[-60, -85], [-70, -72], [-88, -62]]
    >>> cellmatch.solve(received, unit="dbm", noise_dbm=-95, threshold_db=10).serving_cell
    array([ 0, -1,  1])

`read` and `generate` give networks. `solve` decides one slot, `frame` finds slots that serve everybody, `plan` chooses the cells' channels and
powers, and `schedule` runs slot after slot. `verify` scores an answer of your own, and `study` a function of your own.
`load` reads saved results back. `help(cellmatch.Options)` lists the keywords, and `help(cellmatch.InputError)` tells of refusals.
Users, cells, channels, networks and axes count from 0.
"""

from typing import TYPE_CHECKING, Any

from ._commands import frame, generate, solve, verify
from ._messages import InputError, Offer
from ._network import Network
from ._results import Frame, Result, Verdict

if TYPE_CHECKING:
    from ._distributions import plot_sum_rates
    from ._loading import load
    from ._options import Options
    from ._plans import Plan, plan
    from ._reading import read
    from ._schedules import Schedule, schedule
    from ._studies import Study, batched, study

__all__ = [
    "Frame", "InputError", "Network", "Offer", "Options", "Plan", "Result", "Schedule", "Study", "Verdict",
    "batched", "frame", "generate", "load", "plan", "plot_sum_rates", "read", "schedule", "solve", "study", "verify",
]

# These are imported when they are first used, so that a process that only solves starts sooner.
_LATE = {
    "plot_sum_rates": "_distributions", "load": "_loading", "Options": "_options", "Plan": "_plans", "plan": "_plans", "read": "_reading",
    "Schedule": "_schedules", "schedule": "_schedules", "Study": "_studies", "batched": "_studies", "study": "_studies",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version
        return version(__name__)
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module
    return globals().setdefault(name, getattr(import_module("." + _LATE[name], __name__), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *_LATE})
