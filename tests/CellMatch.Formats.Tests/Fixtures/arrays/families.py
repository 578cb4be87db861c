"""`families.py TOOLS FOLDER DRAWS` saves draws of every benchmark family as batches, and prints each file's name, unit, noise and size."""

import collections
import sys

import numpy as np
import scipy.io

sys.path.insert(0, sys.argv[1])
import networks  # noqa: E402

FAMILIES = ("small paper16 disc30 field30 field10w field10low field10needy guard10 crowd10 d2d20 rayleigh4 faint10 square10 square40 rooms4 floor4 floor16 "
            "tiers1").split()
for family in FAMILIES:
    batches = collections.defaultdict(list)
    for seed in range(int(sys.argv[3]) * (10 if family == "small" else 1)):
        network = networks.make(family, seed)
        batches[np.shape(network["gains"]), network["noise_dbm"]].append(network["gains"])
    for ((users, cells), noise), draws in batches.items():
        # A batch of single users or cells cannot be told from one network, so of those the first is saved alone.
        gains = np.array(draws if min(users, cells) > 1 else draws[0], float)
        with np.errstate(divide="ignore"):
            db = 10 * np.log10(gains)
        for unit, values in {"linear": gains, "db": db, "loss-db": -db, "dbm": db + 20}.items():
            name = f"{sys.argv[2]}/{family}-{users}-{cells}-{noise}-{unit}"
            np.save(name + ".npy", values)
            scipy.io.savemat(name + ".mat", {"G": np.moveaxis(values, 0, -1) if values.ndim == 3 else values})
            for extension in (".npy", ".mat"):
                print(name + extension, unit, noise, len(gains) if gains.ndim == 3 else 1, users, cells, sep="\t")
