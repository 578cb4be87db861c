"""The functions that a loop may call many times. The others are in modules that are imported when they are first used."""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeVar

import numpy as np

from . import _gains
from ._call import call
from ._library import FOLDER
from ._messages import InputError, Offer
from ._network import Network, network_of
from ._results import Answer, Frame, Result, Verdict
from ._source import Source
from ._wire import Request

# Importing and building these types would take as long as all the rest.
if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from ._options import Options
    from ._record import Record

    class SparseMatrix(Protocol):
        def tocoo(self) -> Any: ...

    Gains = ArrayLike | Network | SparseMatrix | Sequence[SparseMatrix]
    Goal = Literal["shortest", "max-min", "proportional"]
    Made = TypeVar("Made", bound=Record)


def solve(
    gains: Gains, *, explain: bool = False, widest_margin: bool = False, start: Any = None, handover_cost: float | None = None,
    **options: Unpack[Options],
) -> Result:
    """Decide which cell serves which user in one slot, with a bound on the optimum.

    Args:
        gains: Users by cells: nested lists, an array of any numeric type, a DataFrame or a SciPy sparse matrix; or a `Network`.
            A 3-D array, or a list of tables or matrices, is a batch, which is solved on all cores.
        explain: Also say why each user without a link has none.
        widest_margin: Of the best answers, take the one whose least SINR over threshold is largest, to 0.01 dB.
        start: An earlier answer, which stays unless a better one is found: a `Result`, a file of results, or each user's cell.
            Where both have labels, users and cells may have come and gone since.
        handover_cost: How much less a link is worth if it is not in the start.
        **options: See `Options`. An array needs unit, noise_dbm and threshold_db or rate; gains and losses also need power_dbm.

    Raises:
        ValueError: The input is bad or in doubt, or the algorithm refuses this problem. The message gives the cause and the remedy.
            Where keywords settle it, the error is an `InputError` that offers them.
    """
    given: dict[str, Any] = dict(options)
    if explain or widest_margin or handover_cost is not None:
        given.update(explain=explain or None, widest_margin=widest_margin or None, handover_cost=handover_cost)
    request, source = _gains.start("solve", gains, given)
    if start is not None:
        from . import _answers
        _answers.add_start(request, source, start)
    return made(Result, with_rules(answer_to(request, source), options), source)


def frame(gains: Gains, *, goal: Goal = "shortest", **options: Unpack[Options]) -> Frame:
    """Plan a repeating list of slots that serves every user in reach, with a bound on the best possible.

    Args:
        gains: As for `solve`.
        goal: The fewest slots that meet each demand, the most for the worst served user, or the largest geometric mean.
        **options: See `Options`. The limits are for a whole frame.

    Raises:
        ValueError: As for `solve`.
    """
    request, source = _gains.start("frame", gains, {**options, "goal": goal})
    request.add("_folder", FOLDER)
    return made(Frame, with_rules(answer_to(request, source, may_be_quick=False), options), source)


def verify(
    gains: Gains, answer: ArrayLike | Answer | Mapping[Any, Any], *, compare: bool = False, channel: ArrayLike | None = None,
    link_power_dbm: ArrayLike | None = None, goal: Goal | None = None, slot_length: ArrayLike | None = None, **options: Unpack[Options],
) -> Verdict:
    """Check an answer against the definition of the problem, and if asked compare it with the optimum.

    Args:
        gains: As for `solve`.
        answer: Each user's cell, or -1, with a row for each network of a batch. A protected user may have its own cell or -1.
            Or a boolean mask of the links that are on: by user and cell, or by user where each has one cell. That is the one which
            pairing or allowed_cells leaves it, and without those cell k for user k of a square matrix.
            Or a `Result`, a `Frame` or a `Plan`, which brings the next four itself, and its rules and demands.
        compare: Also solve each network, and give the answer's gap.
        channel: Each user's channel, in the shape of the answer.
        link_power_dbm: What each user's cell transmits, in the shape of the answer. It implies power_control.
        goal: That of a frame, whose answer has a row for each slot.
        slot_length: How often each slot of a frame is repeated, or its share of the time.
        **options: See `Options`. They pose the network, and replace the rules and demands that the answer brings.

    Raises:
        ValueError: As for `solve`. An answer that breaks a rule raises nothing: it is not valid.
    """
    given: dict[str, Any] = {**options, "channel": channel, "link_power_dbm": link_power_dbm, "goal": goal, "slot_length": slot_length}
    if isinstance(answer, Answer):
        given.update({name: value for name, value in answer._parts(given).items() if given.get(name) is None})
    request, source = _gains.start("verify", gains, {**given, "compare": compare or None})
    request.add("_folder", FOLDER)
    has_ids = False
    if type(answer) is np.ndarray and answer.dtype.kind in "biuf":
        request.add_array("_answer", answer)
    else:
        from . import _answers
        has_ids = _answers.add(request, source, answer)
    if has_ids or source.has_own_labels or given.get("goal") is not None:
        source.describe(for_file=has_ids)
    fields = answer_to(request, source, may_be_quick=given.get("goal") is None)
    violations = [lines.splitlines() for lines in fields.pop("violations").split("\f")]
    return made(Verdict, {**fields, "violations": violations[0] if type(fields["valid"]) is bool else violations}, source)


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
    files = tuple(os.path.abspath(str(value)) for name, value in keys.items() if name.endswith("_file") and value is not None)
    return network_of(call(request, may_be_quick=False), generated=True, files=files)


def answer_to(request: Request, source: Source, may_be_quick: bool = True) -> dict[str, Any]:
    """The reply's fields. A refusal's offers name columns as the caller does."""
    try:
        return call(request, may_be_quick)
    except InputError as error:
        if error.offers and source.labels.cells.origin == "table" and source.labels.cells.names_members:
            error.offers = [_in_labels(offer, source) for offer in error.offers]
        raise


def made(kind: type[Made], fields: dict[str, Any], source: Source) -> Made:
    if source.given is not None and kind is not Verdict:
        fields["network"] = source.given

    # The class holds the defaults. Its __init__ would set each of them again, which shows in a loop of small solves.
    record = object.__new__(kind)
    record.__dict__ = {**fields, "_source": source}
    return record


def with_rules(fields: dict[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """Gives a reply the keywords of its rules: those that it names, or that it holds. The library spells out the rates, since a file may change later."""
    stated = fields.get("rules", {})
    rules = stated if type(stated) is dict else {name: options[name] for name in _rule_names(stated) if options[name]}
    if "rate_model" in fields:
        rules.update(_rate_keywords(fields.pop("rate_model")))
    fields["rules"] = rules
    return fields


@functools.lru_cache(maxsize=64)
def _rule_names(names: str) -> list[str]:
    return [name for name in names.split() if name not in ("rate", "snr_gap_db")]


@functools.lru_cache(maxsize=64)
def _rate_keywords(model: str) -> dict[str, Any]:
    name, *details = model.split()
    if name == "table":
        return {"rate": tuple(tuple(map(float, step.split(":"))) for step in details)}
    return {"rate": name, "snr_gap_db": float(details[0])} if name == "shannon" else {"rate": name}


def _in_labels(offer: Offer, source: Source) -> Offer:
    skipped = offer.keywords.get("skip_columns")
    return offer if skipped is None else Offer(offer.reason, {**offer.keywords, "skip_columns": [source.labels.cells.label(0, int(at)) for at in skipped]})
