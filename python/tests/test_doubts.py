"""A doubt is a refusal, each offer leads to the network that it names, and no message speaks the shell's language."""

import pickle
import re
import typing
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import scipy.sparse

import cellmatch
from cellmatch import _library

RECEIVED = np.array([[-60, -85, -90], [-70, -72, np.nan], [-88, -62, -84], [np.nan, -86, -65]])
DBM: dict[str, Any] = {"unit": "dbm", "noise_dbm": -95, "threshold_db": 10}
GAINS = {**DBM, "power_dbm": 0}
PLACES = np.array([[48.11, 16.31], [48.12, 16.34], [48.15, 16.32], [48.13, 16.37]])
DRIFTING = RECEIVED - np.linspace(0, 1, 30)[:, None, None]
SPARSE = np.where(np.eye(4), -70.0 - np.arange(4), np.nan)


def marked(values: Any, *markers: float) -> Any:
    """The markers take turns in the places of NaN."""
    filled = values.copy()
    filled[np.isnan(values)] = np.resize(markers, np.isnan(values).sum())
    return filled


def refusal(run: Any, *arguments: Any, **keywords: Any) -> cellmatch.InputError:
    """The error of a call. What its message prints for each offer is that offer's keywords, as Python reads them."""
    with pytest.raises(cellmatch.InputError) as caught:
        run(*arguments, **keywords)
    error = caught.value
    assert "--" not in str(error)
    for offer, line in zip(error.offers, str(error).splitlines()[1:], strict=True):
        printed = eval(f"dict({line.strip().removeprefix(offer.reason + ': ')})")
        assert {name: np.ravel(value).tolist() for name, value in printed.items()} == {name: np.ravel(value).tolist() for name, value in offer.keywords.items()}
    return error


@pytest.mark.parametrize(("values", "keywords", "first", "clean"), [
    (marked(RECEIVED, 0), DBM, {"missing": [0]}, RECEIVED),
    (marked(RECEIVED, 100), DBM, {"missing": [100]}, RECEIVED),
    (marked(RECEIVED, np.inf), DBM, {"missing": [np.inf]}, RECEIVED),
    (marked(RECEIVED, -1, 0), DBM, {"missing": [-1, 0]}, RECEIVED),
    (marked(RECEIVED, -999, 0), DBM, {"missing": [-999, 0]}, RECEIVED),
    (marked(RECEIVED, -999, 0), {**DBM, "missing": -999}, {"missing": [-999, 0]}, RECEIVED),
    (marked(RECEIVED, -999, 0), {**DBM, "missing": "-999"}, {"missing": [-999, 0]}, RECEIVED),
    (marked(RECEIVED, 0), {**DBM, "noise_dbm": [-95] * 4}, {"missing": [0]}, RECEIVED),
    (marked(SPARSE, -100), DBM, {"missing": [-100]}, SPARSE),
    (marked(SPARSE, -156.53559774527022), DBM, {"missing": [-156.53559774527022]}, SPARSE),
    (-RECEIVED, DBM, {"negate": True}, RECEIVED),
    (RECEIVED, {**DBM, "negate": True}, {"negate": None}, RECEIVED),
    (marked(-RECEIVED, 0), DBM, {"negate": True, "missing": [0]}, RECEIVED),
    (scipy.sparse.csr_matrix(marked(-RECEIVED, 0)), DBM, {"negate": True}, RECEIVED),
    (-RECEIVED, {**GAINS, "unit": "db"}, {"unit": "loss-db"}, RECEIVED),
    (RECEIVED, {**GAINS, "unit": "loss-db"}, {"unit": "db"}, RECEIVED),
    (-RECEIVED, {**GAINS, "unit": "linear"}, {"unit": "loss-db"}, RECEIVED),
    (-RECEIVED, {**GAINS, "unit": "loss-linear"}, {"unit": "loss-db"}, RECEIVED),
    (10 ** (-RECEIVED / 10), {**GAINS, "unit": "linear"}, {"unit": "loss-linear"}, RECEIVED),
    (10 ** (RECEIVED / 10), {**GAINS, "unit": "loss-linear"}, {"unit": "linear"}, RECEIVED),
    (marked(10 ** (RECEIVED / 10), -1), {**DBM, "unit": "mw"}, {"missing": [-1]}, RECEIVED),
    (np.c_[PLACES, marked(RECEIVED, 0)], DBM, {"skip_columns": [0, 1], "missing": [0]}, np.c_[PLACES * np.nan, RECEIVED]),
    (np.c_[RECEIVED, PLACES - [82, 87]], DBM, {"skip_columns": [3, 4]}, RECEIVED),
    (scipy.sparse.csr_matrix(np.c_[marked(RECEIVED, 0), PLACES]), DBM, {"skip_columns": [3, 4]}, RECEIVED),
    (np.stack([RECEIVED] * 70 + [marked(RECEIVED, 0)]), DBM, {"missing": [0]}, np.stack([RECEIVED] * 71)),
    (np.stack([RECEIVED, marked(RECEIVED, 0), marked(RECEIVED, 100)]), DBM, {"missing": [100, 0]}, np.stack([RECEIVED] * 3)),
    (marked(DRIFTING, -100), DBM, {"missing": [-100]}, DRIFTING),
])
def test_the_first_offer_gives_the_clean_result(values: Any, keywords: dict[str, Any], first: dict[str, Any], clean: Any) -> None:
    expected = cellmatch.solve(clean, **DBM)
    for run, arguments in ((cellmatch.solve, ()), (cellmatch.frame, ()), (cellmatch.verify, (expected.serving_cell,))):
        offers = refusal(run, values, *arguments, **keywords).offers
        assert offers[0].keywords == first
        for offer in offers:
            run(values, *arguments, **{**keywords, **offer.keywords})
    result = cellmatch.solve(values, **{**keywords, **first})
    assert result.serving_cell.tolist() == expected.serving_cell.tolist()
    np.testing.assert_allclose(result.sinr_db, expected.sinr_db)


def test_literal_is_offered_last_and_takes_the_values_as_they_stand() -> None:
    values = [[0, -70], [-80, -75]]
    offers = refusal(cellmatch.solve, values, **DBM).offers
    assert [offer.keywords for offer in offers] == [{"missing": [0]}, {"literal": True}]
    assert cellmatch.solve(values, allowed_cells={1: []}, literal=True, **DBM).sinr_db[0] == pytest.approx(95)


def test_literal_is_not_offered_where_it_cannot_be_right() -> None:
    assert refusal(cellmatch.solve, -RECEIVED, **{**DBM, "unit": "watt"}).offers == []


@pytest.mark.parametrize("threads", [1, 4])
def test_one_network_in_another_unit_refuses_the_batch(threads: int) -> None:
    batch = np.stack([10 ** (RECEIVED / 10)] * 500)
    batch[[321, 400]] = -RECEIVED
    error = refusal(cellmatch.solve, batch, threads=threads, **{**GAINS, "unit": "linear"})
    assert str(error).startswith("gains, network 321: Every gain is far above 1.")
    assert [offer.keywords for offer in error.offers] == [{"literal": True}]


def test_a_repeated_network_and_normalised_gains_raise_no_doubt() -> None:
    assert cellmatch.solve([[[-60, -120], [-102, -61]]] * 50, **DBM).served.tolist() == [2] * 50
    assert cellmatch.solve([[4000, 2], [3, 900]], unit="linear", power_dbm=0, noise_dbm=[0, 0], threshold_db=10).served == 2
    assert cellmatch.solve([[0.3], [0.5]], unit="db", power_dbm=20, noise_dbm=0, threshold_db=10).served == 1


def test_offers_come_back_from_another_process() -> None:
    error = refusal(cellmatch.solve, -RECEIVED, **DBM)
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.offers) == (str(error), error.offers)
    assert "nearest" in str(pickle.loads(pickle.dumps(refusal(cellmatch.solve, RECEIVED, noise=1))))


@pytest.mark.parametrize(("content", "keys", "first", "cells"), [
    (b"x,y\n16.31,48.11\n16.32,48.12\n", {}, {"coordinates": "degrees"}, 2),
    (b"name,x,y\nS\xfcd,0,0\nNord,0,90\n", {}, {"sites_encoding": "windows-1252"}, 2),
    (b"x,y,radio\n0,0,LTE\n50,0,LTE\n0,90,GSM\n", {}, {"sites_where": "radio=LTE"}, 2),
    (b"x,y,radio,floor\n0,0,LTE,1\n50,0,LTE,1\n9,9,LTE,2\n0,90,GSM,1\n", {"sites_where": "floor=1"}, {"sites_where": "floor=1;radio=LTE"}, 2),
    (b"n,x,y,power\na,0,0,1\nb,0,90,2\n", {"sites_columns": "id=n"}, {"sites_columns": "id=n;power_dbm=none"}, 2),
    (b"lat,lon\n48.11,16.31\n48.12,16.32\n99,999\n", {}, {"area": "-180,-90,180,90"}, 2),
])
def test_offers_for_a_list_of_sites(content: bytes, keys: dict[str, Any], first: dict[str, Any], cells: int, tmp_path: Path) -> None:
    (tmp_path / "sites.csv").write_bytes(content)
    keys = {"sites_file": tmp_path / "sites.csv", **keys}
    offers = refusal(cellmatch.generate, **keys).offers
    networks = [cellmatch.generate(**{**keys, **offer.keywords}) for offer in offers]
    assert (offers[0].keywords, networks[0].cell_count) == (first, cells)


@pytest.mark.parametrize(("content", "keys", "words"), [
    (b"x,y\n0,0\n", {"area": "1,2"}, "Give area as"), (b"x,y\n0,0\n", {"area": "5,5,6,6"}, "Give area as"),
    (b"a,b,c\nu,v,w\n", {}, 'sites_columns="lat=COLUMN,lon=COLUMN"'), (b"x,y\n0,0\n", {"sites_columns": "x"}, "sites_columns 'x'"),
    (b"x,y\n0,0\n", {"sites_where": "x=1"}, "meets sites_where"), (b"x,y\n0,\xff\n", {"sites_encoding": "utf-8"}, "with sites_encoding"),
    (b"lat,lon\n5000,6000\n", {}, 'coordinates="metres"'),
])
def test_remedies_for_a_list_of_sites_name_keywords(content: bytes, keys: dict[str, Any], words: str, tmp_path: Path) -> None:
    (tmp_path / "sites.csv").write_bytes(content)
    assert words in str(refusal(cellmatch.generate, sites_file=tmp_path / "sites.csv", **keys))


def test_the_users_own_text_is_not_respelled() -> None:
    with pytest.raises(ValueError, match="'--power-control' is not known"):
        cellmatch.solve(RECEIVED, **{**DBM, "unit": "--power-control"})


@pytest.mark.parametrize("keywords", [
    {"unit": None}, {"unit": "mw"}, {"unit": "db"}, {"noise_dbm": None}, {"threshold_db": None}, {"demand": 2},
    {"min_power_dbm": 0}, {"power_dbm": 3}, {"snr_gap_db": 3}, {"threshold_db": None, "rate": "shannon", "protect": {0: 0}},
])
def test_the_keywords_that_a_remedy_names_exist(keywords: dict[str, Any]) -> None:
    named = re.findall(r"\b[a-z]+(?:_[a-z]+)+|\b[a-z]+(?==)", str(refusal(cellmatch.solve, RECEIVED, **{**DBM, **keywords})))
    assert named and set(named) <= set(typing.get_type_hints(cellmatch.Options))


def test_no_sentence_in_the_library_spells_an_option_for_the_shell() -> None:
    """The compiler keeps only the texts that a call can reach, and stores them as UTF-16. Pieces of short ones lie side by side."""
    runs = re.findall(rb"(?:[ -~]\0){8,}", Path(_library.path()).read_bytes())
    sentences = [run.decode("utf-16-le") for run in runs if b" \0" in run]
    assert any("is never guessed" in sentence for sentence in sentences)
    assert [sentence for sentence in sentences if re.search(r"(?<!\w)--[a-z][a-z-]*[ .,;:)']", sentence)] == []
