"""`study` and its result."""

from __future__ import annotations

import csv
import functools
import io
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ._call import call
from ._commands import with_rules
from ._network import Network, network_of
from ._plain import plain
from ._values import is_mask, numbers, path_of
from ._wire import Json, Request

Function = Callable[[Network], Any]

# What an answer may have, by the names of a `Result`, and how a request names it.
PARTS = {"serving_cell": "_answer", "channel": "channel", "power_dbm": "power_dbm"}

# The columns that hold words, whatever those look like.
WORDS = ("algorithm", "against", "metric")
SHOWN_ROWS = 20


class batched:
    """Marks a function for `study` that takes a batch of networks, and gives an answer with a row for each. It also serves as a decorator.

    Args:
        function: It gets a `Network` whose fields have the drops along their first axis.
        size: The most drops in a batch. Under a schedule or a goal a batch has one, since each network depends on the answers before it.
    """

    def __init__(self, function: Function, size: int = 1024) -> None:
        if not callable(function) or not isinstance(size, (int, np.integer)) or not 1 <= size < 2**31:
            raise ValueError("batched takes a function, and perhaps a size of 1 or more.")
        functools.update_wrapper(self, function, assigned=("__doc__",), updated=())
        self.__name__ = _name_of(function)
        self.function = function
        self.size = int(size)

    def __call__(self, networks: Network) -> Any:
        return self.function(networks)


def study(
    path: str | os.PathLike[str] | None = None, *, algorithms: Iterable[str | Function] | Mapping[str, Function | str] | None = None,
    threads: int | None = None, **keys: Any,
) -> Study:
    """Compare algorithms, your own among them, on the same random drops at every combination of some swept keys.

    A function gets a `Network`, as our algorithms see it, and returns each user's cell or -1, or a mask as for `verify`. With channels or
    powers it returns a `Result`, or a dict with serving_cell and channel or power_dbm. It runs on the caller's thread. See also `batched`.

    Args:
        path: A study file, whose settings the keywords replace.
        algorithms: The names of ours, and functions; or a dict that gives each function its name. ["exact", "mrcg"] by default.
        threads: The most threads to use; all cores by default. The result does not depend on it.
        **keys: Those of a study file, such as drops=500, seed=1, users=10 or rate="shannon". A list sweeps its key, as in cells=[4, 8, 16].
            A table may also be given whole, as in fewer_drops={"exact": 100}.

    Raises:
        ValueError: A key is bad or at odds with the others, or a function's answer breaks a rule. What a function raises is passed on.
    """
    named = None if algorithms is None else _named(algorithms)
    functions = {name: algorithm for name, algorithm in named or () if not isinstance(algorithm, str)}
    if path is not None:
        # The file's own paths start at its folder.
        keys = {name: os.path.abspath(value) if _is_path(name, value) else value for name, value in keys.items()}
    request = Request("study")
    request.add("threads", threads)
    request.add("_path", None if path is None else path_of(path))
    request.add("_keywords", Json(plain({"version": 1, **keys, "algorithms": None if named is None else [name for name, _ in named]})))
    request.add("_functions", Json({name: function.size if isinstance(function, batched) else None for name, function in functions.items()}))
    return Study(**call(request, may_be_quick=False, answerer=functools.partial(_answer, functions) if functions else None))


def _is_path(name: str, value: Any) -> bool:
    return isinstance(value, os.PathLike) or (isinstance(value, str) and (name.endswith(("_file", "trace")) or (name == "rate" and os.path.isfile(value))))


def _name_of(function: Any) -> str:
    return str(getattr(getattr(function, "func", function), "__name__", type(function).__name__)).strip("<>")


def _named(algorithms: Any) -> list[tuple[str, Any]]:
    if isinstance(algorithms, Mapping):
        named = [(str(name), algorithm) for name, algorithm in algorithms.items()]
    else:
        listed = [algorithms] if isinstance(algorithms, str) or not isinstance(algorithms, Iterable) else algorithms
        named = [(one if isinstance(one, str) else _name_of(one), one) for one in listed]
    for name, algorithm in named:
        if algorithm != name if isinstance(algorithm, str) else not callable(algorithm):
            raise ValueError(f"algorithms: {name!r} is neither a function nor one of ours under its own name. To rename a curve, give names.")
        if not name.strip() or not name.isprintable() or [other for other, _ in named].count(name) > 1:
            raise ValueError(f"algorithms: The name {name!r} is blank, is not one line, or stands twice. Give a dict with a name for each.")
    return named


def _answer(functions: dict[str, Function], question: dict[str, Any]) -> Request:
    name, first = question.pop("algorithm"), int(question.pop("first_drop"))
    function, networks = functions[name], network_of(with_rules(question, {}), generated=True)
    if isinstance(function, batched):
        parts = _run(name, function, networks, f"the batch that begins with drop {first}")
    else:
        answers = [_run(name, function, network, f"drop {drop}") for drop, network in enumerate(networks, first)]
        parts = _stacked(name, answers, first, networks.user_weight.shape[-1])
    request = Request("answer")
    for part, array in parts.items():
        request.add_array(PARTS[part], array)
    return request


def _run(name: str, function: Function, network: Network, place: str) -> dict[str, Any]:
    """The arrays of a function's answer, copied since it may use them again."""
    try:
        answer = function(network)
        parts = _parts_of(answer)
        if parts.get("serving_cell") is None:
            raise ValueError(f"The algorithm {name!r} returned no answer. Return each user's cell, or -1 for none.")
        return {part: numbers(f"The answer of {name!r}", value).copy() for part, value in parts.items() if value is not None}
    except Exception as error:
        if hasattr(error, "add_note"):
            error.add_note(f"It came from the algorithm {name!r}, on {place}.")
        raise


def _parts_of(answer: Any) -> Mapping[str, Any]:
    if not isinstance(answer, Mapping):
        return {part: getattr(answer, part, None) for part in PARTS} if hasattr(answer, "serving_cell") else {"serving_cell": answer}
    if not set(answer) <= set(PARTS):
        raise ValueError(f"The dict of an answer may have {', '.join(PARTS)}, and this one has {', '.join(map(repr, answer))}.")
    return answer


def _stacked(name: str, answers: list[dict[str, Any]], first: int, users: int) -> dict[str, Any]:
    def form(answer: dict[str, Any]) -> Any:
        return [(part, array.shape, is_mask(array)) for part, array in answer.items()]

    for drop, answer in enumerate(answers, first):
        shape = answer["serving_cell"].shape
        if shape[:1] != (users,):
            raise ValueError(f"The answer of {name!r} on drop {drop} has the shape {shape}. "
                             f"Give a cell or -1 for each of the {users} users, protected ones included.")
        if form(answer) != form(answers[0]):
            raise ValueError(f"The answer of {name!r} on drop {drop} has another form than that on drop {first}. Give all in one form.")
    return {part: numbers(part, [answer[part] for answer in answers]) for part in answers[0]}


@dataclass(eq=False, repr=False)
class Study:
    """A finished study. Its tables are "summary", "differences", "timings" and, with per_drop=True, "drops".

    Attributes:
        keys: The swept keys.
        tables: The text of each table, as the tool writes it.
        charts: The curves and axes of each metric's figure.
    """

    keys: list[str]
    tables: dict[str, str]
    charts: dict[str, Any]

    def rows(self, table: str = "summary") -> list[dict[str, Any]]:
        """A dict for each row of a table. An empty figure is NaN."""
        if table not in self.tables:
            raise ValueError(f"The study has no table {table!r}. Use one of {', '.join(map(repr, self.tables))}; \"drops\" needs per_drop=True.")
        return [{name: text if name in WORDS else _value(text) for name, text in row.items()} for row in csv.DictReader(io.StringIO(self.tables[table]))]

    def to_pandas(self, table: str = "summary") -> Any:
        """A table as a DataFrame."""
        from ._tables import pandas
        return pandas().DataFrame(self.rows(table), columns=next(csv.reader(io.StringIO(self.tables[table]))))

    def plot(self, metric: str | None = None, ax: Any = None) -> Any:
        """Draws a metric against a swept key, with 95% intervals: the first that the study draws, by default. Returns the matplotlib axes."""
        from . import _plots
        metric = next(iter(self._drawn), "served") if metric is None else metric.removesuffix("_to_bound")
        if metric not in self.charts:
            raise ValueError(f"The study has no metric {metric!r}. It has {', '.join(self.charts)}.")
        return _plots.chart(self.charts[metric], ax)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the tables into a folder, and where matplotlib is installed the figures as SVG, PDF and PNG. Each file is written whole or not at all."""
        target = Path(path_of(folder))
        if target.is_file() or (target / "settings.toml").exists():
            raise ValueError(f"{target} is a file, or holds a study of the tool. Give another folder.")
        for name, text in self.tables.items():
            _write(target / f"{name}.csv", text.encode())
        try:
            from . import _plots
        except ImportError:
            return
        for metric in self._drawn:
            for ending, picture in _plots.pictures(self.charts[metric]).items():
                _write(target / "figures" / f"{metric}.{ending}", picture)

    @property
    def _drawn(self) -> list[str]:
        return [metric for metric, chart in self.charts.items() if chart["is_drawn"]]

    def _repr_html_(self) -> str:
        from ._tables import html_table
        rows = [row for row in self.rows() if row["metric"].removesuffix("_to_bound") in self._drawn] or self.rows()
        more = f"<p>The first {SHOWN_ROWS} rows. All are in to_pandas().</p>" if len(rows) > SHOWN_ROWS else ""
        return f"<div><p><b>Study</b></p>{html_table(rows[0], [row.values() for row in rows[:SHOWN_ROWS]])}{more}</div>"

    def __repr__(self) -> str:
        return f"Study(keys={self.keys}, algorithms={list(dict.fromkeys(row['algorithm'] for row in self.rows()))}, metrics={list(self.charts)})"


def _value(text: str) -> Any:
    for kind in (int, float):
        try:
            return kind(text or "nan")
        except ValueError:
            pass
    return {"true": True, "false": False}.get(text, text)


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".cellmatch-{os.getpid()}-{path.name}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
