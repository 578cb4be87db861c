"""Writes the files under arrow/ with pyarrow and pandas."""

from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

FOLDER = Path(__file__).with_name("arrow")
TYPES = pa.table({
    "ms": pa.array([1_700_000_000_001, -1], pa.timestamp("ms", "UTC")),
    "ns": pa.array([1_700_000_000_000_000_001, None], pa.timestamp("ns")),
    "day": pa.array([19_000, None], pa.date32()),
    "tiny": pa.array([-60, None], pa.int8()),
    "half": pa.array(np.array([-60.5, 3], "f2")),
    "wide": pa.array([Decimal("-60.25"), Decimal(10**20)], pa.decimal256(60, 30)),
    "flag": [True, False],
})
pq.write_table(TYPES, FOLDER / "types.parquet")
pq.write_table(TYPES, FOLDER / "types-v2.parquet", data_page_version="2.0", use_dictionary=False,
               column_encoding=dict.fromkeys(["ms", "ns", "day", "tiny"], "DELTA_BINARY_PACKED"))
pq.write_table(TYPES.select(["half"]), FOLDER / "split-half.parquet", use_dictionary=False, use_byte_stream_split=True)
pq.write_table(pa.table({"user": ["u1"], "cell": ["a"], "rsrp": [-60], "neighbours": [[{"cell": "b", "rsrp": -61}]]}), FOLDER / "neighbours.parquet")

LEVELS = pd.DataFrame({"a": [-60, -72, -84]})
LEVELS.to_parquet(FOLDER / "default-index.parquet")
LEVELS.set_axis(pd.RangeIndex(9, 2, -3)).to_parquet(FOLDER / "falling-index.parquet", row_group_size=2)
pq.write_table(pa.table(LEVELS.set_axis(pd.RangeIndex(5, 8, name="user"))).slice(1), FOLDER / "stale-index.parquet")
