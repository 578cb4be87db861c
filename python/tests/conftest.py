"""The tests run against the installed package. Those that compare it with the tool need `cellmatch` on the PATH."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pytest

Tool = Callable[..., list[dict[str, Any]]]

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
SHARED = Path(os.environ.get("CELLMATCH_SHARED", ROOT.parent / "shared"))


def lacking(reason: str) -> None:
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def flags(keywords: dict[str, Any]) -> list[str]:
    """The tool's options for keywords that it spells alike."""
    def text(value: Any) -> str:
        return ",".join(map(str, value)) + "," * (len(value) == 1) if isinstance(value, list) else str(value)

    return [f"--{name.rstrip('_').replace('_', '-')}" + ("" if value is True else f"={text(value)}") for name, value in keywords.items()]


@pytest.fixture(autouse=True)
def drawn_without_a_screen() -> Iterator[None]:
    plt.switch_backend("agg")
    yield
    for number in plt.get_fignums():
        plt.figure(number).canvas.draw()
    plt.close("all")


@pytest.fixture
def program() -> str:
    path = shutil.which("cellmatch")
    if path is None:
        lacking("The tool cellmatch is not on the PATH.")
    return str(path)


@pytest.fixture
def tool(program: str, tmp_path: Path) -> Tool:
    """Runs the tool and gives its JSON lines. An array among the arguments becomes a file."""
    def run(*arguments: Any) -> list[dict[str, Any]]:
        words = []
        for place, argument in enumerate(arguments):
            if isinstance(argument, np.ndarray):
                np.save(tmp_path / f"{place}.npy", argument)
                argument = tmp_path / f"{place}.npy"
            words.append(str(argument))
        done = subprocess.run([program, *words], capture_output=True, text=True, cwd=tmp_path, check=False)
        assert done.returncode in (0, 1) and "error:" not in done.stderr, done.stderr
        return [json.loads(line) for line in done.stdout.splitlines() if "--json" in words or line.startswith("{")]

    return run


def alike(ours: Any, theirs: Any, is_level: bool = False) -> bool:
    """Whether two documents agree, but for timings and the last digits of numbers."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        assert list(ours) == list(theirs)
        return all(alike(ours[key], theirs[key], key.endswith(("_db", "_dbm"))) for key in ours if key != "solve_seconds")
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(alike, ours, theirs))
    assert ours == (pytest.approx(theirs, rel=1e-9, abs=1e-9 if is_level else 0) if float in (type(ours), type(theirs)) else theirs)
    return True
