"""Has the library write networks and results. It keeps nothing between calls, so it gets the network and the result's arrays again."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _gains
from ._call import call
from ._network import Network
from ._record import Record
from ._values import path_of
from ._wire import Json, Request

# The fields that go under the name of a keyword of `verify`. Any other has its own, after an underscore.
RENAMED = {"serving_cell": "_answer", "slot_length": "slot_length"}


def network(given: Network, path: Any, options: dict[str, Any]) -> None:
    origin, today = options.pop("origin", None), options.pop("from_", None)
    request, source = _gains.start("save", given, options)
    source.describe(for_file=True)
    if today is not None:
        from ._plans import add_today
        add_today(request, source, today)
    if given.rate_threshold_db is not None and options.get("threshold_db") is None:
        request.add("_rate_threshold_db", [given.rate_threshold_db])
    _write(request, path, origin, given.files + source.files)


def result(record: Record, kind: str, path: Any, origin: Any = None) -> None:
    if record._source is None:
        raise ValueError("This result has lost its network, as a copy by dataclasses.replace does. Save the result that the call gave.")
    posed = record._source.network()
    values = record._values()
    rules = {**values.pop("rules", {}), "goal": str(np.ravel(values["goal"])[0]) if "goal" in values else None}
    request, source = _gains.start("save", posed, rules)
    source.describe(for_file=True)
    for name, value in values.items():
        if not isinstance(value, (Network, Mapping)) and name != "baselines" and not (name == "channel" and "cell_channel" in values):
            _add_field(request, RENAMED.get(name, "_" + name), value)
    request.add("_kind", kind)
    request.add("_title", os.path.basename(posed.files[0]) if posed.files else None)
    _write(request, path, origin, posed.files + record._source.files)


def _add_field(request: Request, name: str, value: Any) -> None:
    array = np.atleast_1d(value)
    if array.dtype.kind in "UO":
        request.add(name, Json(array.ravel().tolist()))
    else:
        request.add_array(name, array)


def _write(request: Request, path: Any, origin: Any, inputs: tuple[str, ...]) -> None:
    request.add("_path", path_of(path))
    request.add("_inputs", Json(inputs))
    request.add("origin", origin if origin is None or isinstance(origin, str) else ",".join(map(str, np.ravel(origin))))
    call(request, may_be_quick=False)
