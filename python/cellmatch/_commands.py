"""The four functions."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from . import _gains
from ._call import call
from ._library import FOLDER
from ._network import Network
from ._options import Options
from ._results import Answer, Frame, Result, Verdict
from ._values import numbers
from ._wire import Request

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack


class SparseMatrix(Protocol):
    def tocoo(self) -> Any: ...


Gains = ArrayLike | Network | SparseMatrix | Sequence[SparseMatrix]
Goal = Literal["shortest", "max-min", "proportional"]


def solve(gains: Gains, *, explain: bool = False, widest_margin: bool = False, **options: Unpack[Options]) -> Result:
    """Decide which cell serves which user in one slot, with a bound on the optimum.

    Args:
        gains: Users by cells: nested lists, an array of any numeric type, or a SciPy sparse matrix; or a `Network`. A 3-D array, or a
            list of sparse matrices, is a batch, which is solved on all cores.
        explain: Also say why each user without a link has none.
        widest_margin: Of the best answers, take the one whose least SINR over threshold is largest, to 0.01 dB.
        **options: See `Options`. An array needs unit, noise_dbm and threshold_db or rate; gains and losses also need power_dbm.

    Raises:
        ValueError: The input is bad or in doubt, or the algorithm refuses this problem. The message gives the cause and the remedy.
            Where keywords settle it, the error is an `InputError` that offers them.
    """
    request = _gains.start("solve", gains, {**options, "explain": explain or None, "widest_margin": widest_margin or None})
    return Result(**_with_rules(call(request), options), network=gains if isinstance(gains, Network) else None)


def frame(gains: Gains, *, goal: Goal = "shortest", **options: Unpack[Options]) -> Frame:
    """Plan a repeating list of slots that serves every user in reach, with a bound on the best possible.

    Args:
        gains: As for `solve`.
        goal: The fewest slots that meet each demand, the most for the worst served user, or the largest geometric mean.
        **options: See `Options`. The limits are for a whole frame.

    Raises:
        ValueError: As for `solve`.
    """
    request = _gains.start("frame", gains, {**options, "goal": goal})
    request.add("_folder", FOLDER)
    return Frame(**_with_rules(call(request, may_be_quick=False), options), network=gains if isinstance(gains, Network) else None)


def verify(
    gains: Gains, answer: ArrayLike | Result | Frame, *, compare: bool = False, channel: ArrayLike | None = None, link_power_dbm: ArrayLike | None = None,
    goal: Goal | None = None, slot_length: ArrayLike | None = None, **options: Unpack[Options],
) -> Verdict:
    """Check an answer against the definition of the problem, and if asked compare it with the optimum.

    Args:
        gains: As for `solve`.
        answer: Each user's cell, or -1, with a row for each network of a batch. A protected user may have its own cell or -1.
            Or a `Result` or a `Frame`, which brings the next four itself, and its rules and demands.
        compare: Also solve each network, and give the answer's gap.
        channel: Each user's channel, in the shape of the answer.
        link_power_dbm: What each user's cell transmits, in the shape of the answer. It implies power_control.
        goal: That of a frame, whose answer has a row for each slot.
        slot_length: How often each slot of a frame is repeated, or its share of the time.
        **options: See `Options`. They pose the network, and replace the rules and demands that a `Result` or a `Frame` brings.

    Raises:
        ValueError: As for `solve`. An answer that breaks a rule raises nothing: it is not valid.
    """
    given: dict[str, Any] = {**options, "channel": channel, "link_power_dbm": link_power_dbm, "goal": goal, "slot_length": slot_length}
    if isinstance(answer, Answer):
        given.update({name: value for name, value in _parts_of(answer, given.get("rate")).items() if given.get(name) is None})
        answer = answer.serving_cell
    request = _gains.start("verify", gains, {**given, "compare": compare})
    request.add_array("_answer", numbers("answer", answer))
    request.add("_folder", FOLDER)
    fields = call(request, may_be_quick=given.get("goal") is None)
    violations = [lines.splitlines() for lines in fields.pop("violations").split("\f")]
    return Verdict(**fields, violations=violations if np.ndim(fields["valid"]) else violations[0])


def generate(
    preset: str | None = None, *, seed: int = 0, drops: int | None = None, first_drop: int = 0, sparse: bool | None = None, threads: int | None = None,
    **keys: float | str | os.PathLike[str] | None,
) -> Network:
    """Draw networks from a scenario. Each depends on the keys, the seed and the number of its drop, and on nothing else.

    Args:
        preset: Such as "paper", the default, "hetnet", "indoor" or "city".
        seed: Of everything random.
        drops: The number of networks in a batch; None for one network that is no batch.
        first_drop: The number of the first drop.
        sparse: Whether the gains are SciPy sparse matrices. By default they are for a network of over 40 million pairs.
        threads: The most threads to use; all cores by default.
        **keys: The scenario's keys, such as users=60, cells=30 or path_loss="umi".

    Raises:
        ValueError: A key is unknown, out of range, or at odds with the others; or a list of sites or users is bad or in doubt.
    """
    request = Request("generate")
    request.add_all({**keys, "preset": preset, "seed": seed, "drops": drops, "first_drop": first_drop, "sparse": sparse, "threads": threads})
    fields = call(request, may_be_quick=False)
    if "gains" not in fields:
        fields["gains"] = _sparse(fields.pop("data"), fields.pop("indices"), fields.pop("indptr"), fields["always_on"].shape[-1])
    return Network(**fields)


def _with_rules(fields: dict[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """Gives a reply the keywords of its rules. The library spells out the rates, since a file or an array may change later."""
    rules = {name: options[name] for name in fields.get("rules", "").split() if name not in ("rate", "snr_gap_db") and options[name]}
    if "rate_model" in fields:
        name, *details = fields.pop("rate_model").split()
        rules["rate"] = [tuple(map(float, step.split(":"))) for step in details] if name == "table" else name
        if name == "shannon":
            rules["snr_gap_db"] = float(details[0])
    fields["rules"] = rules
    return fields


def _parts_of(answer: Answer, other_rate: Any) -> dict[str, Any]:
    """The keywords that an answer brings. Its gap stays only with Shannon's formula."""
    parts: dict[str, Any] = {**(answer.rules or {}), "channel": answer.channel, "link_power_dbm": answer.power_dbm}
    if other_rate is not None and str(other_rate).lower() != "shannon":
        parts["snr_gap_db"] = None
    if isinstance(answer, Frame):
        parts.update(goal=str(np.ravel(answer.goal)[0]), slot_length=answer.slot_length, demand=answer.demand)
    return parts


def _sparse(data: Any, indices: Any, starts: Any, cells: int) -> Any:
    try:
        from scipy.sparse import csr_matrix
    except ImportError as error:
        raise ImportError("Sparse gains need SciPy. Install it, or give sparse=False.") from error
    if data.ndim > 1:
        return [_sparse(*parts, cells) for parts in zip(data, indices, starts)]
    return csr_matrix((data[:starts[-1]], indices[:starts[-1]], starts), shape=(len(starts) - 1, cells))
