"""The library's refusals, as Python's exceptions."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ._values import numbers

# The keywords that list numbers. Any other that an offer adds to is text with semicolons.
NUMBER_LISTS = {"missing": float, "skip_columns": int}


class Offer(NamedTuple):
    """A way to read refused input. It has been tried, and settles every doubt.

    Attributes:
        reason: What the input is then read as.
        keywords: They replace those of the refused call, and None leaves one out.
    """

    reason: str
    keywords: dict[str, Any]

    def __str__(self) -> str:
        return f"{self.reason}: {', '.join(f'{name}={_source(value)}' for name, value in self.keywords.items())}"


class InputError(ValueError):
    """The input is bad or in doubt. The message gives the cause and the remedy, and then a line for each offer.

    Attributes:
        offers: The ways to read it, the likeliest first. There may be none.
    """

    def __init__(self, message: str, offers: Sequence[Offer] = ()) -> None:
        super().__init__(message)
        self.offers = list(offers)

    def __str__(self) -> str:
        return "\n  ".join([super().__str__(), *map(str, self.offers)])


class UnknownKeywordError(TypeError, InputError):
    """Python's own error for a keyword that does not exist, and bad input like any other."""

    def __init__(self, message: str) -> None:
        InputError.__init__(self, message)


def refusal(fields: Mapping[str, Any], given: Mapping[str, Any], is_of_file: bool) -> Exception:
    """The exception for a reply with an error, to a call with the given keywords."""
    if fields["error"] != "value":
        kinds: dict[str, type[Exception]] = {"keyword": UnknownKeywordError, "memory": MemoryError, "file": OSError}
        return kinds.get(fields["error"], RuntimeError)(fields["message"])
    import json

    keywords = _file_keywords if is_of_file else _keywords
    return InputError(fields["message"], [Offer(offer["reason"], keywords(offer["changes"], given)) for offer in json.loads(fields["offers"])])


def _keywords(changes: list[dict[str, Any]], given: Mapping[str, Any]) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    for change in changes:
        name, value = change["keyword"], next(iter(change["values"]), None)
        earlier = keywords.get(name, given.get(name)) if change["adds"] else None
        if name in NUMBER_LISTS:
            keywords[name] = [*_listed(name, earlier), NUMBER_LISTS[name](value)]
        else:
            keywords[name] = value if earlier is None else f"{earlier};{value}"
    return keywords


def _file_keywords(changes: list[dict[str, Any]], given: Mapping[str, Any]) -> dict[str, Any]:
    """The same for `read`, where any keyword may be a list."""
    keywords: dict[str, Any] = {}
    for change in changes:
        name = change["keyword"]
        earlier = keywords.get(name, given.get(name)) if change["adds"] else None
        values = [_file_value(name, value) for value in change["values"]]
        if earlier is not None and not name.endswith(("_db", "_dbm")):
            values = [*earlier, *values] if isinstance(earlier, list) else [earlier, *values]
        keywords[name] = values if len(values) > 1 else values[0] if values else None
    return {name: value for name, value in keywords.items() if value is not None or given.get(name) is not None}


def _file_value(name: str, text: Any) -> Any:
    """A number where the keyword takes one. The library counts the axes of a file from 1."""
    if name.endswith(("_axis", "header_row")):
        return int(text) - name.endswith("_axis")
    try:
        return float(text.removeprefix("*=")) if name.endswith(("missing", "_db", "_dbm")) else text
    except ValueError:
        return text


def _listed(name: str, value: Any) -> list[Any]:
    if isinstance(value, (set, frozenset)):
        value = sorted(value)
    if isinstance(value, str):
        # A word marks no number.
        try:
            value = float(value)
        except ValueError:
            value = None
    return [] if value is None else list(numbers(name, value).ravel().tolist())


def _source(value: Any) -> str:
    """The value as it is typed in Python."""
    if isinstance(value, list):
        return _source(value[0]) if len(value) == 1 else f"[{', '.join(map(_source, value))}]"
    if isinstance(value, float):
        return repr(value).removesuffix(".0") if math.isfinite(value) else f'float("{value}")'
    if isinstance(value, str) and '"' not in value and "'" not in value:
        return f'"{repr(value)[1:-1]}"'
    return repr(value)
