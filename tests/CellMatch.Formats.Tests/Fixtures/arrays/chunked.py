"""Writes HDF5 files with every kind of chunk index. In each dataset an element holds its number, in C order from 1.

`chunked.py FOLDER` writes them all. `chunked.py FOLDER few` wrote the small ones under chunked/, with HDF5 2.2.
"""

import itertools
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy as np

FOLDER = Path(sys.argv[1])
FEW = sys.argv[2:] == ["few"]
FILTERS: dict[str, dict[str, Any]] = {"plain": {}, "gzip": {"compression": "gzip"}, "all": {"compression": "gzip", "shuffle": True, "fletcher32": True}}


def write(name: str, shape: tuple[int, ...], dtype: str = "f8", libver: str = "latest", block: int = 0, **options: Any) -> None:
    values = np.arange(1, np.prod(shape) + 1).reshape(shape).astype(dtype)
    with h5py.File(FOLDER / f"{name}.h5", "w", libver=libver, userblock_size=block) as file:
        dataset = file.create_dataset("G", data=values, **options)
        # Attributes that outgrow the header push other messages into further blocks.
        for number in range(6):
            file.create_group(f"spacer{number}")
            dataset.attrs[f"note{number}"] = np.zeros(20) if number else True


def room(shape: tuple[int, ...], kinds: tuple[str, ...]) -> tuple[int | None, ...]:
    """An axis is fixed (f), may grow to a limit (g), or is unlimited (u)."""
    return tuple({"f": length, "g": 2 * length + 3, "u": None}[kind] for length, kind in zip(shape, kinds))


if FEW:
    # PureHDF takes two, three or four bytes for a chunk's size, by the size of the chunks.
    for growth, chunks in itertools.product(["gg", "uf", "gu", "uu"], [(2, 3), (5, 7), (4, 2100)]):
        if chunks[1] < 100 or growth[1] == "u":
            write(f"{growth}-{chunks[1]}", (9, 11), maxshape=room((9, 11), tuple(growth)), chunks=chunks, compression="gzip")
    write("complex", (9, 11), "c8")
    sys.exit()

for libver, packing in itertools.product(["earliest", "latest"], FILTERS):
    for shape, chunk in [((7,), (2,)), ((9, 11), (2, 3)), ((5, 7, 6), (2, 3, 4))]:
        for kinds in itertools.product("fgu", repeat=len(shape)):
            write(f"{libver}-{packing}-{''.join(kinds)}", shape, libver=libver, maxshape=room(shape, kinds), chunks=chunk, **FILTERS[packing])

# Enough chunks for the pages of a fixed array, the secondary blocks of an extensible one, and the inner nodes of B-trees.
for growth, packing in itertools.product(["gg", "ug", "gu", "uu"], ["plain", "gzip"]):
    write(f"many-{growth}-{packing}", (100, 170), maxshape=room((100, 170), tuple(growth)), chunks=(1, 2), **FILTERS[packing])
    write(f"large-{growth}-{packing}", (300, 400), maxshape=room((300, 400), tuple(growth)), chunks=(128, 100), **FILTERS[packing])

# Space that is allocated early needs no index.
early = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
write("implicit", (9, 11), maxshape=(20, 30), chunks=(2, 3), dcpl=early)
write("single", (9, 11), chunks=(9, 11), compression="gzip")
write("slabs", (700, 1000))
write("big-endian", (9, 11), ">i2", maxshape=(9, None), chunks=(2, 3))
write("complex", (9, 11), "c8", maxshape=(20, 30), chunks=(2, 3))
write("scaled", (9, 11), "i4", maxshape=(20, 30), chunks=(2, 3), scaleoffset=0)
write("ordered", (9, 11), maxshape=(9, None), chunks=(2, 3), track_order=True, track_times=True)
for libver, block in itertools.product(["earliest", "latest"], [512, 1024, 2048, 65536]):
    write(f"block-{libver}-{block}", (9, 11), libver=libver, block=block, maxshape=(9, None), chunks=(2, 3))
    (FOLDER / f"jammed-{libver}-{block}.h5").write_bytes(bytes(block) + (FOLDER / f"{libver}-gzip-gu.h5").read_bytes())
