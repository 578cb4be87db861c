"""Pictures of the arrays that results hold, with matplotlib. Each function draws on the given axes, or on new ones, and returns them."""

import io
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ._network import Network
from ._record import Record

try:
    import matplotlib.pyplot as plt
    from matplotlib.collections import LineCollection, PolyCollection
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator, PercentFormatter
except ImportError as error:
    raise ImportError("Plotting needs matplotlib. Install it with `pip install matplotlib`.") from error

# More labels than this would cover each other.
MOST_LABELS = 40
MOST_BINS = 40

# Curves differ in greyscale too.
STYLES = ("-", "--", "-.", ":")
MARKERS = "os^Dvx+*"

Namer = Callable[[int], str]


class Names(NamedTuple):
    """What to call a user and a cell."""

    user: Namer
    cell: Namer


def names_of(record: Record) -> Names:
    def namer(axis: Any) -> Namer:
        return lambda position: literal(axis.label(0, position) if axis.origin in ("table", "file") else position)

    return Names(str, str) if record._source is None else Names(*map(namer, record._source.labels))


def literal(label: Any) -> str:
    """matplotlib takes what stands between dollar signs for a formula, and leaves a name that begins with an underscore out of a legend."""
    return " " * str(label).startswith("_") + str(label).replace("$", r"\$")


def has_places(positions: Any) -> bool:
    return bool(np.isfinite(positions).any())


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


def timeline(serving_cell: Any, slot_length: Any, is_whole: bool, names: Names, ax: Any) -> Any:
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
            ax.text((starts[slot] + ends[slot]) / 2, user, names.cell(cell), ha="center", va="center", fontsize="small")
    ax.xaxis.set_major_locator(MaxNLocator(integer=is_whole))
    _name_ticks(ax.yaxis, serving_cell.shape[1], names.user)
    ax.set(xlim=(0, ends[-1] if len(ends) else 1), ylim=(serving_cell.shape[1] - 0.5, -0.5), xlabel="Slot" if is_whole else "Share of the frame",
           ylabel="User, coloured by cell")
    return ax


def sinr_bars(serving_cell: Any, sinr_db: Any, names: Names, ax: Any) -> Any:
    ax = ax or _new_axes()
    [users] = np.nonzero(serving_cell >= 0)
    cells = serving_cell[users]
    bars = ax.bar(users, sinr_db[users], color=_colours(cells))
    if len(users) <= MOST_LABELS:
        ax.bar_label(bars, [names.cell(cell) for cell in cells])
    _name_ticks(ax.xaxis, len(serving_cell), names.user)
    ax.set(xlim=(-0.5, len(serving_cell) - 0.5), xlabel="User, labelled by cell", ylabel="SINR (dB)")
    return ax


def link_map(serving_cell: Any, network: Network, ax: Any) -> Any:
    ax = ax or _new_axes()
    served = serving_cell >= 0
    is_on = network.always_on | np.isin(np.arange(len(network.always_on)), serving_cell)
    users, cells = network.user_position, network.cell_position
    size = np.clip(4000 / len(users), 1, 36)
    ax.add_collection(LineCollection(list(np.stack([users[served], cells[serving_cell[served]]], axis=1)), colors="C0", linewidths=1, zorder=0))
    ax.scatter(*cells[is_on].T, s=size, marker="^", color="C1", label="Cell on", zorder=2)
    ax.scatter(*cells[~is_on].T, s=size, marker="^", color="0.75", label="Cell off")
    ax.scatter(*users[served].T, s=size / 2, color="C0", label="User served")
    ax.scatter(*users[~served].T, s=size / 2, color="0.75", label="User not served")
    ax.set(aspect="equal", xlabel="East (m)", ylabel="North (m)")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def channel_map(serving_cell: Any, channel: Any, cell_channel: Any, network: Network, names: Names, ax: Any) -> Any:
    """Users and cells in the colours of their channels."""
    ax = ax or _new_axes()
    users, cells = network.user_position, network.cell_position
    served, is_on = serving_cell >= 0, (cell_channel >= 0) | network.always_on
    size = np.clip(30_000 / len(users), 1, 36)
    numbers = np.unique(np.concatenate([channel[served], cell_channel[cell_channel >= 0]]))
    for place, number in enumerate(numbers):
        ax.scatter(*users[served & (channel == number)].T, s=size, color=f"C{place}", linewidths=0, label=f"Channel {number}" if number > 0 else "Served")
    if not served.all():
        ax.scatter(*users[~served].T, s=size / 2, marker="x", color="0.4", linewidths=0.8, label="Not served")
    if has_places(cells):
        colours = [f"C{np.searchsorted(numbers, number)}" if number >= 0 else "black" if on else "white" for number, on in zip(cell_channel, is_on)]
        # On a mast, a sector that is off must not hide one that is on.
        order = np.argsort(is_on, kind="stable")
        ax.scatter(*cells[order].T, s=np.clip(8000 / len(cells), 4, 90), marker="^", color=[colours[cell] for cell in order], edgecolors="black",
                   linewidths=0.6, zorder=3)
        ax.scatter([], [], marker="^", color="white", edgecolors="black", label="Cell, white if off")
    _name_places(ax, cells, is_on, names.cell)
    ax.set(aspect="equal", xlabel="East (m)", ylabel="North (m)")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def cell_bars(serving_cell: Any, cell_channel: Any, names: Names, ax: Any) -> Any:
    """The users of each cell that is on, in the colour of its channel."""
    ax = ax or _new_axes()
    users = np.bincount(serving_cell[serving_cell >= 0], minlength=len(cell_channel))
    [cells] = np.nonzero((cell_channel >= 0) | (users > 0))
    for place, number in enumerate(np.unique(cell_channel[cells])):
        [own] = np.nonzero(cell_channel[cells] == number)
        ax.bar(own, users[cells[own]], color=f"C{place}", label=f"Channel {number}" if number >= 0 else "Always on")
    _name_ticks(ax.xaxis, len(cells), lambda place: names.cell(cells[place]))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="Cell", ylabel="Users served")
    if len(cells):
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def shares(share: Any, names: Names, ax: Any) -> Any:
    ax = ax or _new_axes()
    ax.bar(np.arange(len(share)), np.nan_to_num(share))
    _name_ticks(ax.xaxis, len(share), names.user)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.set(xlabel="User", ylabel="Share of the slots")
    return ax


def backlog(packets: Any, ax: Any) -> Any:
    ax = ax or _new_axes()
    ax.plot(packets, linewidth=1)
    ax.set(xlabel="Slot", ylabel="Packets that wait", ylim=(0, None))
    return ax


def distributions(values: dict[Any, Any], ax: Any) -> Any:
    """The share of the networks whose sum rate is at most each value."""
    ax = ax or _new_axes()
    for place, (name, rates) in enumerate(values.items()):
        ordered = np.sort(rates)
        ax.step([ordered[0], *ordered], np.arange(len(ordered) + 1) / len(ordered), where="post", linestyle=STYLES[place % len(STYLES)],
                label=f"{literal(name)} (mean {ordered.mean():.4g})")
    ax.set(xlabel="Sum rate", ylabel="Share of the networks with at most this", ylim=(0, 1))
    ax.legend(frameon=False)
    return ax


def chart(laid_out: dict[str, Any], ax: Any) -> Any:
    """A metric of a study, as the library laid it out. Categories have no line between them."""
    ax = ax or plt.subplots(figsize=_size(laid_out), layout="constrained")[1]
    categories, curves = laid_out["categories"], laid_out["curves"]
    for place, curve in enumerate(curves):
        x, y, error = (np.array(curve[name], float) for name in ("x", "y", "error"))
        x = x + 0.5 * ((place + 0.5) / len(curves) - 0.5) * bool(categories)
        style = "none" if categories else STYLES[int(curve.get("family", place)) % len(STYLES)]
        [line] = ax.plot(x, y, linestyle=style, marker=MARKERS[place % len(MARKERS)], fillstyle="none", label=literal(curve["label"]))
        if laid_out["intervals"] == "bands":
            ax.fill_between(x, y - error, y + error, color=line.get_color(), alpha=0.2, linewidth=0)
        elif laid_out["intervals"] == "bars":
            known = np.isfinite(y + error)
            ax.vlines(x[known], (y - error)[known], (y + error)[known], color=line.get_color(), linewidth=1)
    has_height = any(y is not None and y > 0 for curve in curves for y in curve["y"])
    ax.set(xlabel=literal(laid_out["xlabel"]), ylabel=literal(laid_out["ylabel"]))
    ax.set(xscale=laid_out["xscale"], yscale=laid_out["yscale"] if has_height else "linear")
    if categories:
        ax.set_xticks(range(len(categories)), list(map(literal, categories)))
        ax.set_xlim(-0.5, len(categories) - 0.5)
    ax.set(**{name: laid_out[name] for name in ("xlim", "ylim") if laid_out[name]})
    if curves[0]["label"]:
        ax.legend(frameon=False, fontsize="small")
    return ax


def pictures(laid_out: dict[str, Any]) -> dict[str, bytes]:
    """A chart's files by their endings. It opens no window."""
    figure = Figure(figsize=_size(laid_out), layout="constrained")
    chart(laid_out, figure.subplots())
    files = {ending: io.BytesIO() for ending in ("svg", "pdf", "png")}
    for ending, file in files.items():
        figure.savefig(file, format=ending, dpi=300)
    return {ending: file.getvalue() for ending, file in files.items()}


def _size(laid_out: dict[str, Any]) -> tuple[float, float]:
    return laid_out["width_in"], 1.2 + 0.45 * laid_out["width_in"]


def _name_ticks(axis: Any, count: int, name: Namer) -> None:
    """A tick for each member if there are few, and otherwise for some."""
    places = range(0, count, -(-count // MOST_LABELS) or 1)
    texts = [name(place) for place in places]
    if texts == list(map(str, places)):
        axis.set_major_locator(MaxNLocator(integer=True))
    else:
        axis.set_ticks(places, texts, rotation=90 if axis.axis_name == "x" and sum(map(len, texts)) > MOST_LABELS else 0)


def _name_places(ax: Any, positions: Any, is_named: Any, name: Namer) -> None:
    """Sectors share the place of their mast, and so its label."""
    named: dict[tuple[float, ...], list[str]] = {}
    for at in np.flatnonzero(is_named & np.isfinite(positions[:, 0])):
        named.setdefault(tuple(positions[at]), []).append(name(at))
    for place, texts in named.items() if len(named) <= MOST_LABELS else ():
        ax.annotate(", ".join(texts), place, xytext=(0, 7), textcoords="offset points", ha="center", fontsize="small")


def _new_axes() -> Any:
    return plt.subplots(layout="constrained")[1]


def _colours(cells: Any) -> Any:
    palette = plt.get_cmap("tab20")
    return palette(cells % palette.N)
