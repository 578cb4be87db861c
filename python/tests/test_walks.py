"""The walks of docs/walks.md, each in a folder of its own and with no .NET to be found."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from conftest import EXAMPLES, ROOT

SURVEY, SITES, BATCH = re.findall(r"^```python\n(.*?)^```", (ROOT / "docs" / "walks.md").read_text(encoding="utf-8"), re.M | re.S)


def walk(code: str, folder: Path) -> list[float]:
    """The numbers that it prints."""
    shutil.copytree(EXAMPLES, folder / "examples")
    environment = {name: os.environ[name] for name in ("HOME", "PYTHONPATH", "SYSTEMROOT") if name in os.environ}
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, env={**environment, "PATH": str(folder)}, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return [float(number) for number in re.findall(r"\d+\.?\d*", done.stdout)]


def test_from_a_survey_to_a_channel_plan(tmp_path: Path) -> None:
    today, planned, changes, *_ = walk(SURVEY, tmp_path)
    survey = pd.read_csv(EXAMPLES / "wifi-survey.csv")

    def covered(readings: pd.DataFrame) -> int:
        power = 10 ** (readings["rssi"] / 10)
        others = power.groupby([readings["point"], readings["channel"]]).transform("sum") - power
        return int(readings["point"][(readings["rssi"] >= -67) & (power >= 10 ** 1.5 * (others + 10 ** -9.2))].nunique())

    new = survey.drop(columns="channel").merge(pd.read_csv(tmp_path / "settings.csv").dropna(subset="channel"), left_on="ap", right_on="cell")
    assert today == covered(survey) < planned == covered(new.assign(rssi=new["rssi"] + new["power_dbm"] - 20)) and changes <= 3
    assert "reception" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_from_a_site_list_to_a_map(tmp_path: Path) -> None:
    whole, failed = walk(SITES, tmp_path)
    features = json.loads((tmp_path / "town.geojson").read_text(encoding="utf-8"))["features"]
    sites = pd.read_csv(EXAMPLES / "town-sectors.csv").query("~id.str.startswith('pier')", engine="python")
    assert np.allclose([feature["geometry"]["coordinates"] for feature in features[:len(sites)]], sites[["lon", "lat"]], atol=1e-6, rtol=0)
    assert 0 < failed < whole <= len(features) - len(sites) and (tmp_path / "town.png").stat().st_size > 0


def test_from_a_batch_to_labels_and_a_score(tmp_path: Path) -> None:
    proved, mine, wmmse = walk(BATCH, tmp_path)
    gains, power = np.load(tmp_path / "labels.npz").values()

    def sum_rate(power_mw: np.ndarray) -> np.ndarray:
        signal = np.einsum("nkk,nk->nk", gains, power_mw)
        return np.log2(1 + signal / (0.1 + np.einsum("nkj,nj->nk", gains, power_mw) - signal)).sum(axis=1)

    own = sum_rate((np.einsum("nkk->nk", gains) > 0.7) * 10 ** 0.7)
    assert proved == 100 and wmmse < 100 and mine == round(100 * own.sum() / sum_rate(power).sum(), 1)
    draws = np.random.default_rng(0).choice([0, 3, 10], (300, *power.shape))
    assert np.all(np.max([sum_rate(draw) for draw in draws], axis=0) <= sum_rate(power) * 1.001)
