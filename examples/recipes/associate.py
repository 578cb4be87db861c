"""Decide which cell serves which user, with cellmatch on the PATH."""
import subprocess
import tempfile
import warnings
from pathlib import Path

import numpy as np
import scipy.sparse


def associate(values, *flags, **options):
    """Solve users by cells, or networks by users by cells. A matrix may be sparse or complex.

    Flags and options are those of `cellmatch solve`: "--transpose", noise_dbm=-95.
    The result's "serving_cell" holds each user's cell, counted from 0, or -1 if it has none.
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
        for line in run.stderr.splitlines():
            if line.startswith("warning: "):
                warnings.warn(line.removeprefix("warning: "), stacklevel=2)
        with np.load(target) as result:
            return dict(result)
