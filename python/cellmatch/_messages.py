"""Gives the library's refusals and doubts as Python's, with options spelled as keywords."""

import re
import warnings

# From warn, past the call and the command, to the caller's line.
CALLER = 4


class InputWarning(UserWarning):
    """The values were read as asked, but look like those of another unit, or like markers of "not heard"."""


class UnknownKeywordError(TypeError, ValueError):
    """Python's own error for a keyword that does not exist, and bad input like any other."""


def refusal(kind: str, message: str) -> Exception:
    return {"value": ValueError, "keyword": UnknownKeywordError, "memory": MemoryError}.get(kind, RuntimeError)(_in_keywords(message))


def warn(lines: str) -> None:
    for line in lines.splitlines():
        warnings.warn("gains: " + _in_keywords(line.removeprefix("warning: ")), InputWarning, stacklevel=CALLER)


def _in_keywords(message: str) -> str:
    message = re.sub(r"--(unit|rate|pairing|algorithm) (dbm|watt|mw|linear|db|loss-\w+|shannon|diagonal|strongest|exact|auto|search)\b", r'\1="\2"', message)
    message = re.sub(r"--(fading|goal) (none|proportional)\b", r'\1="\2"', message)
    message = re.sub(r"--([a-z-]+) (?=-?\d)", r"--\1=", message)
    message = re.sub(r"--(paper|power-control)\b", r"--\1=True", message)
    return re.sub(r"(?<![\w'-])--([a-z][a-z-]*)", lambda option: option[1].replace("-", "_"), message)
