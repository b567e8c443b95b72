#!/usr/bin/env python3
"""The goals of docs/people.md, the way an analyst would script them: one SciPy Dijkstra per home.

It shares nothing with the product. It tries vertices only, so the product's best site is at
least as good as this one, and equal for `trips`. It is also the speed peer. Needs numpy and scipy.

    market.py draw ROADS HOMES OWN RIVALS SEED FOLDER    writes people.csv and stores.csv
    market.py best ROADS FOLDER coverage|trips|share REACH
    market.py pmed PMED.txt FOLDER                       an OR-Library instance, as roads and people

ROADS is as for reference.py, with the file's own lengths. REACH may be `inf` for trips.
"""

import csv
import json
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from reference import Floats, Ints, Roads
from scipy.sparse.csgraph import dijkstra

ELSEWHERE = 0.25
HOMES_AT_ONCE = 64
EVERY_HOME = slice(None)


def read(folder: str, name: str) -> list[dict[str, str]]:
    with open(Path(folder) / name) as file:
        return list(csv.DictReader(file))


def write(folder: str, name: str, rows: Iterable[Iterable[object]], delimiter: str = ",") -> None:
    Path(folder).mkdir(exist_ok=True)
    with open(Path(folder) / name, "w", newline="") as file:
        csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows(rows)


class Market:
    """Homes and stores that stand on vertices."""

    def __init__(self, roads: Roads, folder: str, goal: str, reach: float) -> None:
        homes, stores = read(folder, "people.csv"), read(folder, "stores.csv")
        self.roads, self.goal, self.reach = roads, goal, reach
        self.homes = np.array([roads.row_of[int(home["node"])] for home in homes])
        self.people = np.array([float(home["population"]) for home in homes])
        self.is_own = np.array([store["brand"] == "own" for store in stores], bool)
        at = [roads.row_of[int(store["node"])] for store in stores]
        from_stores = np.array([self.distances(vertex)[self.homes] for vertex in at])
        self.to_stores = from_stores.reshape(-1, len(homes)).T

    def distances(self, vertices: Ints | int) -> Floats:
        return np.asarray(dijkstra(self.roads.graph, directed=True, indices=vertices, limit=self.reach))

    def pull(self, distance: Floats) -> Floats:
        return np.where(distance <= self.reach, 2.0 ** (-4 * distance / self.reach), 0.0)

    def share(self, to_new: Floats, to_stores: Floats) -> Floats:
        """The part of each home's custom that own stores win, by home and plan."""
        pull, new = self.pull(to_stores), self.pull(to_new).sum(1)
        own, everyone = pull[:, self.is_own].sum(1)[:, None], pull.sum(1)[:, None]
        return np.asarray((own + new) / (ELSEWHERE + everyone + new))

    def value(self, to_new: Floats, homes: slice | list[int] = EVERY_HOME) -> Floats:
        """`to_new` is indexed by home, new store and plan. Returns the value of each plan."""
        to_stores, people = self.to_stores[homes], self.people[homes]
        if self.goal == "share":
            return np.asarray(people @ self.share(to_new, to_stores))
        to_own = to_stores[:, self.is_own].min(1, initial=np.inf)
        nearest = np.minimum(to_new.min(1), to_own[:, None])
        if self.goal == "coverage":
            return np.asarray(people @ (nearest <= self.reach))
        return np.asarray(people @ np.minimum(nearest, self.reach))

    def heat(self) -> Floats:
        """The value with one new store, at each vertex of the main component."""
        heat = np.zeros(len(self.roads.xy))
        no_store = np.full((1, 1, 1), np.inf)
        before = [self.value(no_store, [home])[0] for home in range(len(self.homes))]
        for first in range(0, len(self.homes), HOMES_AT_ONCE):
            distances = self.distances(self.homes[first : first + HOMES_AT_ONCE])
            for home, distance in enumerate(distances, first):
                near = np.flatnonzero(np.isfinite(distance))
                base = np.nan_to_num(before[home], posinf=0.0)
                heat[near] += self.value(distance[None, None, near], [home]) - base
        return np.asarray(heat[self.roads.vertices] + np.nan_to_num(before, posinf=0.0).sum())


def two_way(path: str | Path) -> Roads:
    """Both directions stored, which spares SciPy a transpose in every call."""
    roads = Roads(path)
    roads.graph = roads.graph.maximum(roads.graph.T).tocsr()
    return roads


def best(roads: Roads, folder: str, goal: str, reach: float) -> dict[str, float]:
    start = time.perf_counter()
    heat = Market(roads, folder, goal, reach).heat()
    at = heat.argmin() if goal == "trips" else heat.argmax()
    x, y = roads.xy[roads.vertices[at]]
    return {"value": heat[at], "x": x, "y": y, "seconds": time.perf_counter() - start}


def draw(roads: Roads, homes: int, own: int, rivals: int, seed: int, folder: str) -> None:
    rng = np.random.default_rng(seed)

    def places(column: str, values: Ints | list[str]) -> list[tuple[Any, ...]]:
        rows = rng.choice(roads.vertices, len(values), replace=False)
        drawn = [(*roads.xy[row], roads.ids[row], value) for row, value in zip(rows, values)]
        return [("x", "y", "node", column), *drawn]

    write(folder, "people.csv", places("population", rng.integers(20, 3000, homes)))
    write(folder, "stores.csv", places("brand", ["own"] * own + ["rival"] * rivals))


def pmed(path: str, folder: str) -> int:
    """Writes an instance as roads and people, and returns how many stores it asks for.

    The instances have no positions, so those are made up. Of a repeated edge, the last counts.
    """
    (size, _, stores), *listed = np.loadtxt(path, int).tolist()
    lengths = {(min(a, b), max(a, b)): length for a, b, length in listed}
    edges = [(i, *ends, length) for i, (ends, length) in enumerate(lengths.items())]
    positions = np.random.default_rng(0).uniform(1e3, 1e4, (size, 2)).round(3)
    nodes = [(i, *xy) for i, xy in enumerate(positions, 1)]
    people = [(*node, 1) for node in nodes]
    write(folder, "roads.cnode", nodes, " ")
    write(folder, "roads.cedge", edges, " ")
    write(folder, "people.csv", [("node", "x", "y", "population"), *people])
    write(folder, "stores.csv", [("x", "y", "node", "brand")])
    return int(stores)


def main() -> None:
    match sys.argv[1:]:
        case ["draw", path, homes, own, rivals, seed, folder]:
            draw(two_way(path), int(homes), int(own), int(rivals), int(seed), folder)
        case ["best", path, folder, "coverage" | "trips" | "share" as goal, reach]:
            print(json.dumps(best(two_way(path), folder, goal, float(reach))))
        case ["pmed", path, folder]:
            print(json.dumps({"stores": pmed(path, folder)}))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
