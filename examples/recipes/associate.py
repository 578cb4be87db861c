"""Decide which cell serves which user, with cellmatch on the PATH."""
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import scipy.sparse


def associate(values, *flags, **options):
    """Solve users by cells, or networks by users by cells. A matrix may be sparse or complex.

    Flags and options are those of `cellmatch solve`: "--transpose", noise_dbm=-95.
    The result's "serving_cell" holds each user's cell, counted from 0, or -1 if it has none.
    Values that are bad or in doubt raise RuntimeError, with the tool's message and the options that it offers.
    """
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "values.npz"), Path(folder, "result.npz")
        if scipy.sparse.issparse(values):
            scipy.sparse.save_npz(source, values.tocsr())
        else:
            np.savez(source, values=values)
        settings = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        run = subprocess.run(["cellmatch", "solve", source, *flags, *settings, "--out", target], capture_output=True, encoding="utf-8")
        if run.returncode != 0:
            raise RuntimeError(run.stderr)
        with np.load(target) as result:
            return dict(result)
