#!/usr/bin/env python3
"""Writes states.json.gz, the outlines of the US states, from the Census Bureau's as us-atlas has them.

    npm pack us-atlas && tar xzf us-atlas-*.tgz && assets/make_states.py package/states-10m.json

It holds a list of [FIPS code, rings], with the corners to a hundredth of a degree.
"""

import gzip
import json
import sys
from itertools import accumulate
from pathlib import Path
from typing import Any

Ring = list[tuple[float, float]]
# The Census publishes centres of population for Puerto Rico, and for no other territory.
TERRITORIES = {"60", "66", "69", "78"}


def arcs_of(topology: dict[str, Any]) -> list[Ring]:
    """TopoJSON stores each point as a step from the one before, in whole units."""
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]

    def axis(arc: list[list[int]], index: int) -> list[float]:
        return [round(units * scale[index] + origin[index], 2) for units in accumulate(step[index] for step in arc)]

    return [list(zip(axis(arc, 0), axis(arc, 1), strict=True)) for arc in topology["arcs"]]


def main() -> None:
    topology = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    arcs = arcs_of(topology)
    states = []
    for state in topology["objects"]["states"]["geometries"]:
        polygons = state["arcs"] if state["type"] == "MultiPolygon" else [state["arcs"]]
        # A negative number names an arc that is walked backwards.
        rings = [[point for n in polygon[0] for point in (arcs[n] if n >= 0 else arcs[~n][::-1])] for polygon in polygons]
        if state["id"] not in TERRITORIES:
            states.append([state["id"], rings])
    packed = gzip.compress(json.dumps(sorted(states), separators=(",", ":")).encode(), mtime=0)
    Path(__file__).with_name("states.json.gz").write_bytes(packed)


if __name__ == "__main__":
    main()
