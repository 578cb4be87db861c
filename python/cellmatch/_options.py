"""The keywords, for editors and type checkers. The library parses and checks them."""

import os
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal, TypedDict

from numpy.typing import ArrayLike

PerMember = ArrayLike | Mapping[Any, Any] | None


class Options(TypedDict, total=False):
    """The keywords of `solve`, `frame`, `plan`, `schedule` and `verify`: the tool's options, with underscores. None leaves one out.

    A keyword "for each" user or cell takes one number for all, an array, an array with a row for each network of a batch, or a dict
    by index. NaN leaves that user or cell as it is. A keyword that would change nothing, such as demand in `solve`, is refused.

    A DataFrame of gains, or a network that was read, has labels. A Series is then aligned by label, and must have all of them. Dicts
    and lists of cells take labels too; a whole number in them is an index only where no label is a number.

    What the values are:
        unit: "dbm", "watt" or "mw" for received power; "linear", "db", "loss-db" or "loss-linear" for gains and losses, which need
            power_dbm. It is never guessed, except that complex values are channel coefficients.
        missing: Values that mean "not heard". NaN, None, masked and absent entries always do.
        negate: The values are in dB and lack their sign, as with 60 for -60 dBm.
        skip_columns: The indices, along the axis of cells, that hold something else. Nobody hears them, and the cells keep their indices.
        literal: Take the values as they stand, and raise no doubt about their unit, markers or columns.
        paper: The paper's matrix G: linear gains with the macro pair first, and the paper's levels by default.
        faded: The values hold a draw of fading, as a generated network's may. A reliability is then refused.
        transpose: Rows are cells and columns are users.
        batch_axis: The axis that counts networks; the first of a 3-D array by default.
        cell_axis: The axis that counts cells. The others together count users, as in a radio map.

    Cells and users:
        power_dbm, cell_power_dbm: The transmit power, for each cell. The second overrides the first. Received powers stay as
            measured, so with them these are only for power control.
        cell_offset_db: Turns each cell up by this many dB, or down if negative. Everybody then receives it that much more or less.
        noise_dbm, user_noise_dbm: The noise power, for each user.
        threshold_db, user_threshold_db: The SINR that a link needs, for each user. With rates it may be left out.
        user_weight, cell_weight: For each; a link is worth their product. 1 by default.
        demand: What each user asks of a frame; 1 by default.
        min_power_dbm: Under power control, the least power of each cell that is on.
        always_on: The indices, or a mask, of cells that always transmit and serve only their protected users.
        cell_cost, max_users: In a plan, what each cell costs while it is on, and the most users that it serves.
        required: The cells that a plan must keep on, as for always_on.
        allowed_channels: The channels that a plan may give a cell: a list for all, or {cell: [channels]}.
        protect: {user: cell}, or each user's cell with -1 for a free one. Every answer keeps these users at their threshold.
        allowed_cells: Who may serve whom: a mask of users by cells, {user: [cells]}, or each user's only cell with -1 for any.

    Rules:
        rate: Maximise rates: "shannon", "lte-cqi", "nr-cqi", "wifi-mcs", "wifi-mapc", a CSV file, or rows of SINR in dB and rate.
        snr_gap_db: The gap in Shannon's formula; 0 by default.
        tolerance: For Shannon rates with power control, how near its bound an optimal answer is; 0.001 by default.
        pairing: "free", "diagonal" (user k only from cell k) or "strongest".
        power_control: Each active cell may use any power up to its own.
        reliability: The gains are means, and each link must hold with this probability under Rayleigh fading.
        channels: The number of orthogonal channels; 1 by default. A plan also takes a list of their numbers.

    The solver:
        algorithm: "auto" by default; "exact", "search", "mrcg", "brute-force", "max-sinr", "sum-interference", "distributed", "fplinq",
            "wmmse", "full-power".
        time_limit: Seconds for each network: 10 by default, or none with a work limit. math.inf sets none.
        work_limit: Units of about a microsecond for each network. Unlike a time limit, it gives the same answer on every machine.
        threads: The most threads of one call; all cores by default.
        seed: Of the randomised algorithms; 0 by default.
    """

    unit: Literal["dbm", "watt", "mw", "linear", "db", "loss-db", "loss-linear"] | None
    missing: ArrayLike | None
    negate: bool | None
    skip_columns: ArrayLike | Collection[Any] | None
    literal: bool | None
    paper: bool | None
    faded: bool | None
    transpose: bool | None
    batch_axis: int | Literal["first", "last"] | None
    cell_axis: int | None
    power_dbm: PerMember
    cell_power_dbm: PerMember
    cell_offset_db: PerMember
    noise_dbm: PerMember
    user_noise_dbm: PerMember
    threshold_db: PerMember
    user_threshold_db: PerMember
    user_weight: PerMember
    cell_weight: PerMember
    demand: PerMember
    min_power_dbm: PerMember
    always_on: ArrayLike | Collection[Any] | None
    cell_cost: PerMember
    required: ArrayLike | Collection[Any] | None
    max_users: PerMember
    allowed_channels: ArrayLike | Mapping[Any, Collection[int]] | None
    protect: PerMember
    allowed_cells: ArrayLike | Mapping[Any, Collection[Any]] | None
    rate: str | os.PathLike[str] | ArrayLike | None
    snr_gap_db: float | None
    tolerance: float | None
    pairing: Literal["free", "diagonal", "strongest"] | None
    power_control: bool | None
    reliability: float | None
    channels: int | Sequence[int] | None
    algorithm: str | None
    time_limit: float | None
    work_limit: int | None
    threads: int | None
    seed: int | None
