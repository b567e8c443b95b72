#!/usr/bin/env python3
"""Writes coordinate_systems.tsv.gz from the EPSG and Esri definitions that pyproj ships.

    pip install pyproj numpy && assets/make_systems.py

A line that begins with S is a system: its code, its Esri name, a checksum of its Esri parameters,
its datum's number and its PROJ string with no shift. One that begins with D is the next datum: its
names, then its shifts to WGS 84 in the order that PROJ prefers them. A shift is a box, three
translations in metres and three rotations in metres at the Earth's radius. It is fitted to what
PROJ does with no grids, so chains of steps and other methods all take one form.
"""

import contextlib
import gzip
import math
import re
import warnings
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

Array: TypeAlias = NDArray[np.float64]
WGS84 = CRS("EPSG:4326")
RADIUS = 6_378_137.0
# NAD83, ETRS89 and their like lie this near to WGS 84, and are taken as it.
NEGLIGIBLE_METRES = 3.0


def geocentric(crs: CRS, lon: Array, lat: Array) -> Array:
    assert crs.ellipsoid is not None
    major, minor = crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre
    squeeze = (minor / major) ** 2
    across = major / np.sqrt(1 - (1 - squeeze) * np.sin(lat) ** 2)
    directions = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), squeeze * np.sin(lat)], 1)
    points: Array = directions * across[:, None]
    return points


def fit(crs: CRS, step: Transformer) -> list[float] | None:
    """The box and the six parameters that move points over the ground as the step does."""
    if step.area_of_use is None or crs.prime_meridian is None:
        return None
    west, south, east, north = step.area_of_use.bounds
    grid = np.meshgrid(np.linspace(west, east + 360 * (east < west), 7), np.linspace(south, north, 7).clip(-85, 85))
    lon, lat = (np.radians(axis.ravel()) for axis in grid)
    unit = crs.axis_info[0].unit_conversion_factor
    meridian = crs.prime_meridian.longitude * float(crs.prime_meridian.unit_conversion_factor)
    moved = np.radians(step.transform((lon - meridian) / unit, lat / unit))
    if not np.isfinite(moved).all():
        return None
    before = geocentric(crs, lon, lat)
    change = geocentric(WGS84, moved[0], moved[1]) - before
    eastward = np.stack([-np.sin(lon), np.cos(lon), 0 * lon], 1)
    northward = np.stack([-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)], 1)
    rows = np.vstack([np.hstack([way, np.cross(before / RADIUS, way)]) for way in (eastward, northward)])
    wanted = np.concatenate([(change * way).sum(1) for way in (eastward, northward)])
    # The ridge keeps the parameters small where a small area leaves them free.
    solved = np.linalg.solve(rows.T @ rows + 1e-6 * np.eye(6), rows.T @ wanted)
    return [west, south, east, north, *(solved if np.abs(wanted).max() > NEGLIGIBLE_METRES else np.zeros(6))]


def preference(step: Transformer) -> tuple[bool, float, float]:
    assert step.area_of_use is not None
    west, south, east, north = step.area_of_use.bounds
    is_offshore = "- offshore" in step.area_of_use.name
    return is_offshore, step.accuracy if step.accuracy >= 0 else math.inf, (east - west) % 360.01 * (north - south)


def datum_line(crs: CRS) -> str:
    assert crs.datum is not None
    names = {crs.datum.name, *re.findall(r'DATUM\["(?:D_)?([^"]+)"', esri_wkt(crs))}
    # The group is filled before its warning about missing grids, which can itself fail.
    group = TransformerGroup.__new__(TransformerGroup)
    with contextlib.suppress(ProjError, IndexError):
        TransformerGroup.__init__(group, crs, WGS84, always_xy=True, allow_ballpark=False)
    steps = group.transformers
    fitted = [fit(crs, step) for step in sorted((step for step in steps if step.area_of_use), key=preference)]
    shifts = [" ".join(f"{round(value, 2):g}" for value in shift) for shift in fitted if shift]
    return "\t".join(["D", "|".join(sorted(names)), *shifts]) + "\n"


def esri_wkt(crs: CRS) -> str:
    try:
        return crs.to_wkt("WKT1_ESRI") or ""
    except CRSError:
        return ""


def system_line(code: str, crs: CRS, datum: int) -> str:
    assert crs.ellipsoid is not None
    parts = {key: value for key, value in crs.to_dict().items() if key not in ("datum", "towgs84", "nadgrids", "no_defs", "type")}
    if not {"a", "R"} & parts.keys():
        parts.pop("ellps", None)
        parts |= {"a": crs.ellipsoid.semi_major_metre, "b": round(crs.ellipsoid.semi_minor_metre, 4)}
    if "pm" in parts and crs.prime_meridian:
        parts["pm"] = round(math.degrees(crs.prime_meridian.longitude * float(crs.prime_meridian.unit_conversion_factor)), 9)
    wkt = esri_wkt(crs)
    checksum = sum(abs(float(value)) for value in re.findall(r'(?:PARAMETER|UNIT)\["[^"]*",([^\],]+)', wkt))
    proj = " ".join(f"+{key}" if value in (None, "") or value is True else f"+{key}={value}" for key, value in parts.items())
    name = wkt.split('"')[1] if wkt else ""
    return f"S\t{code}\t{name}\t{checksum:.4f}\t{datum}\t{proj}\n"


def main() -> None:
    warnings.simplefilter("ignore")
    datums: dict[str, int] = {}
    lines = []
    for authority in ("EPSG", "ESRI"):
        known = query_crs_info(authority, [PJType.GEOGRAPHIC_2D_CRS, PJType.PROJECTED_CRS], allow_deprecated=True)
        # A name is looked up from the top, and may have passed from an old system to its successor.
        for info in sorted(known, key=lambda info: info.deprecated):
            crs = CRS.from_authority(authority, info.code)
            base = crs.geodetic_crs
            try:
                if base is None or base.datum is None or not crs.to_dict():
                    continue
            except CRSError:
                continue
            if base.datum.name not in datums:
                datums[base.datum.name] = len(datums)
                lines.append(datum_line(base.to_2d()))
            lines.append(system_line(info.code, crs, datums[base.datum.name]))
    packed = gzip.compress("".join(lines).encode(), mtime=0)
    Path(__file__).with_name("coordinate_systems.tsv.gz").write_bytes(packed)


if __name__ == "__main__":
    main()
