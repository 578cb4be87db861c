"""The pictures show what the results hold."""

import matplotlib.pyplot as plt
import numpy as np
from conftest import EXAMPLES

import cellmatch


def test_a_generated_network_is_a_map_with_a_line_for_each_link() -> None:
    result = cellmatch.solve(cellmatch.generate())
    assert len(result.plot().collections[0].get_segments()) == np.sum(result.serving_cell >= 0)


def test_an_array_has_a_bar_for_each_served_user_on_the_given_axes() -> None:
    result = cellmatch.solve(cellmatch.generate().gains, paper=True)
    _, ax = plt.subplots()
    assert result.plot(ax) is ax
    assert [bar.get_height() for bar in ax.patches] == result.sinr_db[result.serving_cell >= 0].tolist()


def test_a_frame_has_a_box_for_each_link() -> None:
    frame = cellmatch.frame(cellmatch.generate(), goal="max-min")
    assert len(frame.plot().collections[0].get_paths()) == np.sum(frame.serving_cell >= 0)


def test_batches_count_every_network() -> None:
    networks = cellmatch.generate(drops=30)
    results = cellmatch.solve(networks, algorithm="mrcg")
    assert sum(bar.get_height() for bar in results.plot().patches) == 30
    assert len(cellmatch.verify(networks, results, compare=True).plot().collections[0].get_offsets()) == 30


def test_serving_nobody_still_draws() -> None:
    network = cellmatch.generate(threshold_db=200, macros=0)
    assert cellmatch.solve(network).plot().get_title().startswith("0 served")
    assert cellmatch.frame(network).plot().get_title().startswith("shortest: 0")


def test_a_sector_that_is_off_does_not_hide_one_that_is_on() -> None:
    town = cellmatch.read(sites_file=EXAMPLES / "town-sectors.csv", grid_m=200, path_loss="uma", threshold_db=0)
    plan = cellmatch.plan(town, required=["pier-1"], budget=1)
    masts = max(plan.plot().collections, key=lambda drawn: drawn.get_zorder())
    on_top = dict(zip(map(tuple, masts.get_offsets().tolist()), masts.get_facecolors().tolist()))
    assert [place for place, colour in on_top.items() if colour != [1, 1, 1, 1]] == [tuple(town.cell_position[0])]
