"""Writes the files under netcdf/ with netCDF4 and xarray, and checks that netCDF4 reads LEVELS from each."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray

FOLDER = Path(__file__).with_name("netcdf")
LEVELS = np.array([[-60, -81], [-72, -63], [np.nan, -75]])


def stored(name: str, dtype: str, values: list[list[float]], fill: float | None = None, form: str = "NETCDF4", **attributes: Any) -> None:
    """The last row lacks its first value, which is then never written, if it has one value only."""
    with netCDF4.Dataset(FOLDER / f"{name}.nc", "w", format=form) as file:
        file.createDimension("user", None)
        file.createDimension("cell", 2)
        levels = file.createVariable("rsrp", dtype, ("user", "cell"), fill_value=fill)
        levels.setncatts(attributes)
        levels.set_auto_maskandscale(False)
        for row, part in enumerate(values):
            levels[row, 2 - len(part):] = np.array(part).astype(dtype)


def plain(marker: float) -> list[list[float]]:
    return [[-60, -81], [-72, -63], [marker, -75]]


PACKED = {"scale_factor": 0.5, "add_offset": -100.0}
stored("fill-value", "f4", plain(-999.9), fill=-999.9)
stored("missing-values", "i2", plain(-2), missing_value=np.array([-1, -2], "i2"))
stored("valid-range", "i2", [[80, 38], [56, 74], [81, 50]], valid_range=np.array([38, 80], "i2"), **PACKED)
stored("valid-min", "f8", plain(-200), valid_min=-140.0)
stored("valid-max", "f4", plain(0), valid_max=np.float32(-30))
stored("unwritten", "f4", [[-60, -81], [-72, -63], [-75]])
stored("unsigned", "i1", [[160, 76], [112, 148], [255, 100]], fill=-1, form="NETCDF4_CLASSIC", _Unsigned="true", scale_factor=0.25, add_offset=-100.0)
stored("../bad/classic", "f4", plain(np.nan), form="NETCDF3_CLASSIC")
table = xarray.DataArray(LEVELS, {"user": [7, 8, 9], "cell": ["a", "b"]}, name="rsrp")
for engine in ("netcdf4", "h5netcdf"):
    table.to_netcdf(FOLDER / f"xarray-{engine}.nc", engine=engine, encoding={"rsrp": {"dtype": "i2", "_FillValue": -9999, "zlib": True, **PACKED}})
for path in FOLDER.glob("*.nc"):
    with netCDF4.Dataset(path) as written:
        np.testing.assert_array_equal(written["rsrp"][:].astype(float).filled(np.nan), LEVELS, path.name)
table.T.to_netcdf(FOLDER.with_name("nested") / "cells-first.nc")
