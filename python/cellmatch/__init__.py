"""Which small cell serves which user, when, and at what rate.

    >>> import cellmatch
    >>> received = [[-60, -85], [-70, -72], [-88, -62]]
    >>> cellmatch.solve(received, unit="dbm", noise_dbm=-95, threshold_db=10).serving_cell
    array([ 0, -1,  1])

`solve` decides one slot, `frame` plans slots that serve everybody, `verify` scores an answer of your own, and `generate` draws networks.
`help(cellmatch.Options)` lists their keywords, and `help(cellmatch.InputError)` tells of refusals.
Users, cells, channels, networks and axes count from 0.
"""

from ._commands import frame, generate, solve, verify
from ._messages import InputError, Offer
from ._network import Network
from ._options import Options
from ._results import Frame, Result, Verdict

__all__ = ["Frame", "InputError", "Network", "Offer", "Options", "Result", "Verdict", "frame", "generate", "solve", "verify"]


def __getattr__(name: str) -> str:
    # Reading the metadata takes longer than the rest of the import.
    if name == "__version__":
        from importlib.metadata import version
        return version(__name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
