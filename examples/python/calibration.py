"""Draws a network's gains and SINRs beside 3GPP's calibration: python calibration.py NETWORK.json FIGURE.png"""

import json
import sys

import matplotlib.pyplot as plt
import numpy as np

PERCENTILES = [5, 25, 50, 75, 95]

# The least and the greatest of the companies' results for UMa at 6 GHz, in R1-165974.
RANGES = {
    "Gain with the antenna (dB)": [(-153.9, -147.5), (-136.5, -131.3), (-123.1, -118.1), (-107.7, -104.8), (-87.3, -83.4)],
    "SINR with every cell on (dB)": [(-13.0, -6.8), (-0.2, 1.4), (5.4, 6.3), (13.0, 15.8), (24.1, 25.1)],
}

with open(sys.argv[1]) as file:
    network = json.load(file)
gains = np.array(network["gains"])
noise = 10 ** ((network["noise_dbm"] - network["cells"][0]["power_dbm"]) / 10)
best = gains.max(axis=1)
levels = 10 * np.log10([best, best / (gains.sum(axis=1) - best + noise)])

figure, panels = plt.subplots(1, 2, figsize=(9, 3.4), sharey=True, layout="constrained")
shares = np.linspace(0.5, 99.5, 199)
for panel, values, (title, ranges) in zip(panels, levels, RANGES.items()):
    panel.plot(np.percentile(values, shares), shares, color="#0b6bbf", label="urban-macro")
    panel.hlines(PERCENTILES, *zip(*ranges), color="#d68400", linewidth=5, label="Range of 21 companies")
    panel.set_xlabel(title)
    panel.grid(alpha=0.3)
    print(title, np.percentile(values, PERCENTILES).round(1))
panels[0].set_ylabel("Users below (%)")
panels[0].legend()
figure.savefig(sys.argv[2], dpi=110)
