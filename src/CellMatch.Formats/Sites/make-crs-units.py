"""Writes crs-units.txt from the EPSG and ESRI definitions in PROJ's database. It needs pyproj."""
import math
from pathlib import Path

import pyproj
from pyproj.database import query_crs_info
from pyproj.enums import PJType

UNITS = {"metres": 1.0, "feet": 0.3048}

# How far a plane's scale may be from 1 in the middle of the area that it is made for.
TOLERANCE = 0.005

# An area wider than this many degrees is not true to scale all over, unless it is a zone from north to south.
WIDEST = 30


def horizontal(info: pyproj.database.CRSInfo) -> pyproj.CRS:
    """The system itself or, of a compound one, its first part."""
    crs = pyproj.CRS.from_authority(info.auth_name, info.code)
    return crs.sub_crs_list[0] if crs.is_compound else crs


def kind_of(info: pyproj.database.CRSInfo) -> str:
    """'metres' or 'feet' for a plane that keeps distances, and otherwise 'other'."""
    crs = horizontal(info)
    area, size = info.area_of_use, crs.axis_info[0].unit_conversion_factor
    width = (area.east - area.west) % 360 or 360
    try:
        factors = pyproj.Proj(crs).get_factors(area.west + width / 2, (area.south + area.north) / 2)
    except pyproj.exceptions.ProjError:
        return "other"
    is_true = all(abs(scale - 1) < TOLERANCE for scale in (factors.meridional_scale, factors.parallel_scale))
    units = [name for name, metres in UNITS.items() if math.isclose(size, metres, rel_tol=1e-4)]
    return units[0] if units and is_true and width <= WIDEST else "other"


def ranges(codes: list[int]) -> list[str]:
    runs: list[list[int]] = []
    for code in sorted(codes):
        if runs and runs[-1][1] + 1 == code:
            runs[-1][1] = code
        else:
            runs.append([code, code])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]


def main() -> None:
    kinds: dict[int, str] = {}
    for authority in ("ESRI", "EPSG"):
        for info in query_crs_info(authority, [PJType.PROJECTED_CRS, PJType.COMPOUND_CRS], allow_deprecated=True):
            if info.code.isdigit() and info.area_of_use and horizontal(info).is_projected:
                kinds[int(info.code)] = kind_of(info)
    lines = [f"# Codes of map projections by their unit, from the EPSG Dataset (IOGP) and Esri, as in PROJ {pyproj.proj_version_str}."]
    for kind in [*UNITS, "other"]:
        parts = ranges([code for code in kinds if kinds[code] == kind])
        lines += [" ".join([kind, *parts[at:at + 14]]) for at in range(0, len(parts), 14)]
    Path(__file__).with_name("crs-units.txt").write_text("\n".join(lines) + "\n")


main()
