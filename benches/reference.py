#!/usr/bin/env python3
"""The exact optimum, the way an analyst would script it: one SciPy Dijkstra per POI.

It shares nothing with the product, so it serves as the check on its answers and as a
speed peer. The score is that of docs/method.md. Needs numpy and scipy.

    reference.py solve ROADS POIS.csv
    reference.py draw  ROADS COUNT POSITIVE_SHARE SEED > POIS.csv

ROADS is a .cnode file with its .cedge beside it, or a DIMACS .gr.gz with its .co.gz.
POIS.csv has the columns id,x,y,role,weight,node. Each POI stands on the vertex `node`.
"""

import csv
import gzip
import json
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]

SIGN = {"positive": 1.0, "negative": -1.0}


def read_cnode(path: str) -> tuple[Floats, Floats]:
    """The vertices as (id, x, y) and the edges as (left, right, length)."""

    def table(name: Path) -> Floats:
        with open(name) as file:
            return np.loadtxt([line for line in file if line[0].isdigit()], ndmin=2)

    return table(Path(path)), table(Path(path).with_suffix(".cedge"))[:, 1:]


def read_dimacs(path: str) -> tuple[Floats, Floats]:
    """As `read_cnode`. The file has an arc each way, of which one is kept."""

    def table(name: str, tag: str) -> Floats:
        with gzip.open(name, "rt") as file:
            return np.loadtxt([line[1:] for line in file if line[0] == tag])

    nodes, arcs = table(path.replace(".gr.gz", ".co.gz"), "v"), table(path, "a")
    nodes[:, 1:] /= 1e6
    return nodes, arcs[arcs[:, 0] <= arcs[:, 1]]


class Roads:
    """A road network, cut down to the component with the most road."""

    def __init__(self, path: str | Path) -> None:
        read = read_dimacs if str(path).endswith(".gr.gz") else read_cnode
        nodes, edges = read(str(path))
        self.ids = nodes[:, 0].astype(int)
        self.xy = nodes[:, 1:3]
        self.row_of = {node: row for row, node in enumerate(self.ids)}
        left, right, length = self.rows(edges[:, 0]), self.rows(edges[:, 1]), edges[:, 2]
        self.graph = shortest_of_parallel_edges(left, right, length, len(nodes))

        _, component = connected_components(self.graph, directed=False)
        main = np.bincount(component[left], weights=length).argmax()
        self.vertices = np.flatnonzero(component == main)
        kept = component[left] == main
        self.left, self.right, self.length = left[kept], right[kept], length[kept]

    def rows(self, ids: Floats) -> Ints:
        return np.array([self.row_of[int(node)] for node in ids])


def shortest_of_parallel_edges(left: Ints, right: Ints, length: Floats, size: int) -> csr_matrix:
    """csr_matrix would add parallel edges up, so keep one of each."""
    order = np.argsort(length)
    low, high = np.minimum(left, right)[order], np.maximum(left, right)[order]
    _, first = np.unique(low * size + high, return_index=True)
    weights = np.maximum(length[order][first], 1e-300)
    return csr_matrix((weights, (low[first], high[first])), shape=(size, size))


def read_pois(path: str, roads: Roads) -> tuple[Ints, Floats]:
    """The vertex and the signed weight of each tagged POI."""
    with open(path, newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["role"] in SIGN]
    sources = np.array([roads.row_of[int(row["node"])] for row in rows])
    return sources, np.array([SIGN[row["role"]] * float(row["weight"]) for row in rows])


@dataclass
class Site:
    score: float
    xy: Floats
    at: str


def scores_along(distance: Floats, influence: Floats, roads: Roads, edge: int) -> tuple[Floats, Floats]:
    """The offsets at which a POI's shortest way changes ends, and the score at each."""
    to_left, to_right = distance[:, roads.left[edge]], distance[:, roads.right[edge]]
    length = roads.length[edge]
    offsets = np.unique(np.clip((to_right + length - to_left) / 2, 0, length))
    via_left = to_left[:, None] + offsets
    via_right = to_right[:, None] + length - offsets
    return offsets, influence @ np.minimum(via_left, via_right)


def best_on_edges(distance: Floats, influence: Floats, roads: Roads, vertex_scores: Floats, best: Site) -> Site:
    """The best point inside an edge, or `best` if none beats it."""
    # A score moves by at most sum|influence| per unit of road, which rules most edges out.
    slope = np.abs(influence).sum()
    floor = (vertex_scores[roads.left] + vertex_scores[roads.right] - slope * roads.length) / 2
    for edge in np.argsort(floor):
        if floor[edge] >= best.score:
            break
        left, right, length = roads.left[edge], roads.right[edge], roads.length[edge]
        offsets, scores = scores_along(distance, influence, roads, edge)
        if scores.min() < best.score - 1e-12 * slope * length:
            share = offsets[scores.argmin()] / length
            if 1e-9 < share < 1 - 1e-9:
                xy = roads.xy[left] + share * (roads.xy[right] - roads.xy[left])
                best = Site(scores.min(), xy, "mid-edge")
    return best


def solve(roads: Roads, sources: Ints, influence: Floats) -> tuple[dict[str, Any], Floats]:
    """The answer to print, and the score of every vertex."""
    start = time.perf_counter()
    distance = dijkstra(roads.graph, directed=False, indices=sources)
    distance[np.isinf(distance)] = 0.0
    vertex_scores = influence @ distance
    heat_seconds = time.perf_counter() - start

    vertex = roads.vertices[vertex_scores[roads.vertices].argmin()]
    best_vertex = Site(vertex_scores[vertex], roads.xy[vertex], "vertex")
    best = best_on_edges(distance, influence, roads, vertex_scores, best_vertex)
    answer = {
        "score": float(best.score),
        "x": float(best.xy[0]),
        "y": float(best.xy[1]),
        "at": best.at,
        "tolerance": 1e-6 * float(np.abs(influence) @ distance[:, vertex]),
        "seconds": {"heat": heat_seconds, "total": time.perf_counter() - start},
    }
    return answer, vertex_scores


def draw(roads: Roads, count: int, positive_share: float, seed: int, out: TextIO) -> None:
    rng = np.random.default_rng(seed)
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["id", "x", "y", "role", "weight", "node"])
    for i, row in enumerate(rng.choice(roads.vertices, count, replace=False)):
        role = "positive" if i < round(count * positive_share) else "negative"
        writer.writerow([f"p{i}", *roads.xy[row], role, rng.integers(20, 400), roads.ids[row]])


def main() -> None:
    match sys.argv[1:]:
        case ["solve", path, pois]:
            roads = Roads(path)
            answer, _ = solve(roads, *read_pois(pois, roads))
            print(json.dumps(answer))
        case ["draw", path, count, share, seed]:
            draw(Roads(path), int(count), float(share), int(seed), sys.stdout)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
