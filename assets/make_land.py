#!/usr/bin/env python3
"""Writes land.bin.gz from Natural Earth's land at 1:10 million, which is in the public domain.

    pip install pyshp shapely && assets/make_land.py ne_10m_land.shp ne_10m_lakes.shp

The land less its lakes is cut into squares of five degrees, so that a map reads only a few small
polygons. All numbers are little-endian and of 16 bits. Each polygon has its square's column and
row and its number of rings. Each ring has its number of corners, and then each corner as a step
in thousandths of a degree from the one before, or from the square's south-west corner.
"""

import gzip
import struct
import sys
from pathlib import Path

import shapefile
import shapely
import shapely.geometry

SQUARE = 5


def read(path: str) -> shapely.Geometry:
    shapes = [shapely.geometry.shape(shape) for shape in shapefile.Reader(path).shapes() if shape.points]
    return shapely.union_all(shapely.make_valid(shapes))


def packed(ring: shapely.LinearRing, x: int, y: int) -> bytes:
    corners = ring.coords[:-1]
    steps = []
    for longitude, latitude in corners:
        steps += [round(1000 * longitude) - x, round(1000 * latitude) - y]
        x, y = x + steps[-2], y + steps[-1]
    return struct.pack(f"<{1 + len(steps)}h", len(corners), *steps)


def main() -> None:
    land = read(sys.argv[1]).difference(read(sys.argv[2])).simplify(0.002)
    out = bytearray()
    for west in range(-180, 180, SQUARE):
        strip = land.intersection(shapely.box(west, -60, west + SQUARE, 80))
        for south in range(-60, 80, SQUARE):
            square = strip.intersection(shapely.box(west, south, west + SQUARE, south + SQUARE))
            for part in shapely.get_parts(square):
                if part.geom_type == "Polygon" and not part.is_empty:
                    rings = [part.exterior, *part.interiors]
                    out += struct.pack("<3h", west // SQUARE, south // SQUARE, len(rings))
                    for ring in rings:
                        out += packed(ring, 1000 * west, 1000 * south)
    Path(__file__).with_name("land.bin.gz").write_bytes(gzip.compress(out, mtime=0))


if __name__ == "__main__":
    main()
