"""Clean draws raise no doubt in any unit, however small they are: one odd draw must not end a loop."""

import importlib.util
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import cellmatch

# Raise it for a longer search.
DRAWS = int(os.environ.get("CELLMATCH_DRAWS", "100"))
FAMILIES = Path(os.environ.get("CELLMATCH_SHARED") or Path(__file__).parents[3] / "shared", "tools", "networks.py")

# Linear gains, each cell's power in dBm, and the noise in dBm.
Draw = tuple[Any, Any, float]

SCENARIOS: list[dict[str, Any]] = [
    {"preset": "paper"}, {"preset": "poisson"}, {"preset": "hetnet"}, {"preset": "indoor"}, {"preset": "rural"}, {"preset": "d2d"}, {"preset": "rooms"},
    {"preset": "city", "users": 100, "cells": 50, "radius_m": 35}, {"preset": "paper", "fading": "none"},
    *({"preset": preset, "fading": "none", "shadowing": False} for preset in ("poisson", "hetnet", "indoor", "rural")),
]


def parts(draw: Draw, random: np.random.Generator) -> Iterator[Draw]:
    """A few users: any with some cells, and neighbours in the list, who may stand together, with all cells."""
    gains, power, noise = draw
    count = min(len(gains), random.integers(2, 11))
    cells = np.sort(random.permutation(len(power))[:random.integers(1, 11)])
    yield gains[random.permutation(len(gains))[:count]][:, cells], power[cells], noise
    yield gains[random.integers(len(gains) - count + 1):][:count], power, noise


def in_every_unit(draw: Draw) -> Iterator[tuple[Any, dict[str, Any]]]:
    gains, power, noise = draw
    gains = np.where(gains > 0, gains, np.nan)
    decibels = 10 * np.log10(gains)
    for unit, values in {"linear": np.nan_to_num(gains), "loss-linear": 1 / gains, "db": decibels, "loss-db": -decibels}.items():
        yield values, {"unit": unit, "power_dbm": 20, "noise_dbm": noise}
    for unit, values in {"dbm": decibels + power, "mw": gains * 10 ** (power / 10), "watt": gains * 10 ** (power / 10 - 3)}.items():
        yield values, {"unit": unit, "noise_dbm": noise}


def doubts(draws: Iterator[Draw]) -> list[str]:
    """The refusals of the draws and their parts, each alone and in batches of the distinct ones of one shape."""
    random = np.random.default_rng(5)
    batches: dict[Any, dict[bytes, Any]] = {}
    for draw in draws:
        for part in [draw] * (draw[0].size < 2000) + [*parts(draw, random), *parts(draw, random)]:
            for values, keywords in in_every_unit(part):
                batches.setdefault((values.shape, *keywords.items()), {})[values.tobytes()] = values
    assert batches
    found = []
    for (_, *keywords), batch in batches.items():
        for values in [*batch.values(), np.stack([*batch.values()])]:
            try:
                cellmatch.verify(values, np.full(values.shape[:-1], -1), threshold_db=0, threads=1, **dict(keywords))
            except ValueError as error:
                found.append(f"{keywords} {values.shape}: {error}")
    return found


@pytest.mark.parametrize("keys", SCENARIOS, ids=str)
def test_generated_networks(keys: dict[str, Any]) -> None:
    networks = (cellmatch.generate(seed=3, first_drop=drop, threads=1, **keys) for drop in range(DRAWS))
    assert doubts((network.gains, network.cell_power_dbm, network.noise_dbm) for network in networks) == []


@pytest.mark.parametrize("family", [
    "small", "paper16", "disc30", "field1", "field3", "field5w", "field5low", "field4needy", "guard3", "crowd2", "d2d2", "d2d3", "d2d10", "rayleigh2",
    "rayleigh5", "faint2", "faint3", "square", "rooms1", "rooms4", "rooms16", "floor1", "floor3", "floor10", "tiers1",
])
def test_benchmark_families(family: str) -> None:
    spec = importlib.util.spec_from_file_location("networks", FAMILIES)
    if spec is None or spec.loader is None or not FAMILIES.exists():
        if os.environ.get("CI"):
            pytest.fail("The folder shared is not beside the checkout.")
        pytest.skip("The folder shared is not beside the checkout.")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)

    # A square has no seed, only a side.
    networks = (module.make(f"square{5 + seed % 200}" if family == "square" else family, seed) for seed in range(DRAWS))
    assert doubts((np.array(made["gains"], float), np.array([cell["power_dbm"] for cell in made["cells"]]), made["noise_dbm"]) for made in networks) == []
