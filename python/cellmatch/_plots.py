"""Pictures of the arrays that results hold, with matplotlib. Each function draws on the given axes, or on new ones, and returns them."""

from typing import Any

import numpy as np

from ._network import Network

try:
    import matplotlib.pyplot as plt
    from matplotlib.collections import LineCollection, PolyCollection
    from matplotlib.ticker import MaxNLocator
except ImportError as error:
    raise ImportError("Plotting needs matplotlib. Install it with `pip install matplotlib`.") from error

# More labels than this would cover each other.
MOST_LABELS = 40
MOST_BINS = 40


def objectives(values: Any, ax: Any) -> Any:
    """How many networks have each objective."""
    ax = ax or _new_axes()
    distinct, counts = np.unique(values, return_counts=True)
    if len(distinct) <= MOST_BINS and np.all(distinct == np.round(distinct)):
        ax.bar(distinct, counts)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    else:
        ax.hist(values, bins=MOST_BINS)
    ax.set(xlabel="Objective", ylabel="Networks")
    return ax


def against_best(values: Any, best: Any, ax: Any) -> Any:
    ax = ax or _new_axes()
    ax.axline((0, 0), slope=1, color="0.7", zorder=0)
    ax.scatter(best, values, alpha=0.4)
    ax.set(xlabel="Best known objective", ylabel="The answer's objective")
    return ax


def timeline(serving_cell: Any, slot_length: Any, is_whole: bool, ax: Any) -> Any:
    """Who is served when. The lengths are whole numbers of slots, or else shares of the frame."""
    ax = ax or _new_axes()
    slots, users = np.nonzero(serving_cell >= 0)
    cells = serving_cell[slots, users]
    ends = np.cumsum(slot_length)
    starts = ends - slot_length
    boxes = [[(starts[s], u - 0.4), (ends[s], u - 0.4), (ends[s], u + 0.4), (starts[s], u + 0.4)] for s, u in zip(slots, users)]
    ax.add_collection(PolyCollection(boxes, facecolors=_colours(cells)))
    if len(boxes) <= 2 * MOST_LABELS:
        for slot, user, cell in zip(slots, users, cells):
            ax.text((starts[slot] + ends[slot]) / 2, user, str(cell), ha="center", va="center", fontsize="small")
    ax.xaxis.set_major_locator(MaxNLocator(integer=is_whole))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlim=(0, ends[-1] if len(ends) else 1), ylim=(serving_cell.shape[1] - 0.5, -0.5), xlabel="Slot" if is_whole else "Share of the frame",
           ylabel="User, coloured by cell")
    return ax


def sinr_bars(serving_cell: Any, sinr_db: Any, ax: Any) -> Any:
    ax = ax or _new_axes()
    [users] = np.nonzero(serving_cell >= 0)
    cells = serving_cell[users]
    bars = ax.bar(users, sinr_db[users], color=_colours(cells))
    if len(users) <= MOST_LABELS:
        ax.bar_label(bars, [str(cell) for cell in cells])
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlim=(-0.5, len(serving_cell) - 0.5), xlabel="User, labelled by cell", ylabel="SINR (dB)")
    return ax


def link_map(serving_cell: Any, network: Network, ax: Any) -> Any:
    ax = ax or _new_axes()
    served = serving_cell >= 0
    is_on = network.always_on | np.isin(np.arange(len(network.always_on)), serving_cell)
    users, cells = network.user_position, network.cell_position
    size = np.clip(4000 / len(users), 1, 36)
    ax.add_collection(LineCollection(list(np.stack([users[served], cells[serving_cell[served]]], axis=1)), colors="C0", linewidths=1, zorder=0))
    ax.scatter(*cells[is_on].T, s=size, marker="^", color="C1", label="Cell on")
    ax.scatter(*cells[~is_on].T, s=size, marker="^", color="0.75", label="Cell off")
    ax.scatter(*users[served].T, s=size / 2, color="C0", label="User served")
    ax.scatter(*users[~served].T, s=size / 2, color="0.75", label="User not served")
    ax.set(aspect="equal", xlabel="East (m)", ylabel="North (m)")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def _new_axes() -> Any:
    return plt.subplots(layout="constrained")[1]


def _colours(cells: Any) -> Any:
    palette = plt.get_cmap("tab20")
    return palette(cells % palette.N)
