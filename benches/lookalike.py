#!/usr/bin/env python3
"""The look-alike model and the fair test of docs/people.md, the way an analyst would script them in SciPy.

It shares nothing with the product, and is also the speed peer. Roads are cut every 120 m and
everything stands on a vertex, so the product's figures differ a little. Needs numpy and scipy.

    lookalike.py fit FOLDER BRAND        the chain's weights and its best site
    lookalike.py check FOLDER [BRAND…]   the fair test, for every chain of ten or more if none is named
    lookalike.py typical FOLDER…         one set of weights for all those chains together

A FOLDER holds roads.geojson.gz (lines with a `highway` property), shops.csv (lon, lat, brand) and
people.csv (lon, lat, population). docs/data.md describes two real ones.
"""

import csv
import gzip
import json
import sys
import time
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Examples: TypeAlias = tuple[Floats, Floats, Floats]

# The reaches, in metres, within which each kind of neighbour is counted.
SHOPS = (250, 1000, 4000)
OWN = (1000, 4000, 16000)
PEOPLE = (2000, 4000, 16000)
MAIN_ROADS = ("primary", "secondary")
NAMES = [
    *(f"shops {reach}" for reach in SHOPS),
    *(f"own {reach}" for reach in OWN),
    *(f"people {reach}" for reach in PEOPLE),
    *MAIN_ROADS,
]
TYPICAL = np.array([0.43, 1.03, 0.54, -1.14, -1.45, 0.22, -0.38, 0.46, -0.02, 1.88, 1.0])
PULL_TO_TYPICAL = 4.0
STEP, BESIDE, NEAR = 120.0, 250, 1000.0
SAMPLES, FOLDS, MOST_RANKED = 8000, 5, 40_000
METRES_PER_DEGREE = 111_195


@dataclass
class Points:
    """Places, each with its nearest vertex and the straight way to it."""

    xy: Floats
    vertex: Ints
    gap: Floats

    def __getitem__(self, rows: Ints | NDArray[np.bool_]) -> "Points":
        return Points(self.xy[rows], self.vertex[rows], self.gap[rows])


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_roads(path: Path) -> tuple[Floats, Ints, NDArray[np.str_]]:
    """The vertices in degrees, and each straight segment's two ends and class."""
    lines = json.loads(gzip.decompress(path.read_bytes()))["features"]
    shapes = [line["geometry"]["coordinates"] for line in lines]
    kinds = [line["properties"]["highway"] for line in lines]
    segments = np.array([ends for shape in shapes for ends in pairwise(shape)])
    degrees, ends = np.unique(segments.reshape(-1, 2), axis=0, return_inverse=True)
    return degrees, ends.reshape(-1, 2), np.repeat(kinds, [len(shape) - 1 for shape in shapes])


def cut(xy: Floats, start: Ints, end: Ints) -> tuple[Floats, Ints, Ints, Ints]:
    """The vertices, the pieces' ends, and the segment that each piece came from."""
    length = np.linalg.norm(xy[start] - xy[end], axis=1)
    parts = np.maximum(np.ceil(length / STEP), 1).astype(int)
    origin = np.repeat(np.arange(len(start)), parts)
    place = np.arange(len(origin)) - np.repeat(np.cumsum(parts) - parts, parts)
    is_inner = place < parts[origin] - 1
    heads = np.where(is_inner, len(xy) + np.cumsum(is_inner) - 1, end[origin])
    tails = np.where(place == 0, start[origin], np.roll(heads, 1))
    share = ((place + 1) / parts[origin])[is_inner, None]
    whole = origin[is_inner]
    added = xy[start[whole]] * (1 - share) + xy[end[whole]] * share
    return np.r_[xy, added], tails, heads, origin


def fading(distance: Floats, reaches: tuple[int, ...]) -> Floats:
    """For each distance and reach, a weight that falls from 1 at no distance to 0 at the reach."""
    return np.asarray(np.maximum(0, 1 - distance[:, None] / np.array(reaches)))


class Map:
    """The roads, and what is near each vertex. `sites` are the vertices that may hold a store."""

    def __init__(self, folder: Path) -> None:
        degrees, ends, kind = read_roads(folder / "roads.geojson.gz")
        self.middle = degrees.mean(0)
        self.xy, start, end, origin = cut(self.metres(degrees), *ends.T)
        self.connect(start, end, kind[origin])

        shops, homes = read_table(folder / "shops.csv"), read_table(folder / "people.csv")
        self.shops = self.snap(shops)
        self.brands = np.array([shop["brand"] for shop in shops])
        self.all_shops = self.nearby(self.shops, SHOPS)
        population = np.array([float(home["population"]) for home in homes])
        self.people = self.nearby(self.snap(homes), PEOPLE, population)

    def connect(self, start: Ints, end: Ints, kind: NDArray[np.str_]) -> None:
        """Makes the graph. Each vertex of its largest part stands for half the streets that meet there."""
        size = len(self.xy)
        length = np.maximum(np.linalg.norm(self.xy[start] - self.xy[end], axis=1), 0.01)
        one_way = csr_matrix((length, (start, end)), shape=(size, size))
        self.graph = one_way.maximum(one_way.T).tocsr()
        _, part = connected_components(self.graph)

        ends, kinds = np.r_[start, end], np.tile(kind, 2)
        street = np.bincount(ends, np.tile(length, 2) * (kinds != "motorway"), size) / 2
        self.length = street * (part == np.bincount(part).argmax())
        self.sites = np.flatnonzero(self.length)
        self.tree = KDTree(self.xy[self.sites])
        self.main_roads = np.column_stack([self.beside(ends[kinds == name]) for name in MAIN_ROADS])

    def metres(self, degrees: Floats) -> Floats:
        across = np.c_[np.cos(np.radians(degrees[:, 1])), np.ones(len(degrees))]
        return np.asarray((degrees - self.middle) * across * METRES_PER_DEGREE)

    def degrees(self, vertex: int) -> list[float]:
        east, north = self.xy[vertex] / METRES_PER_DEGREE
        latitude = self.middle[1] + north
        return [self.middle[0] + east / np.cos(np.radians(latitude)), latitude]

    def snap(self, rows: list[dict[str, str]]) -> Points:
        xy = self.metres(np.array([(float(row["lon"]), float(row["lat"])) for row in rows]))
        gap, nearest = self.tree.query(xy)
        return Points(xy, self.sites[nearest], gap)

    def beside(self, vertices: Ints) -> Floats:
        distance = dijkstra(self.graph, indices=np.unique(vertices), min_only=True, limit=BESIDE)
        return np.asarray(np.maximum(0, 1 - distance / BESIDE))

    def nearby(self, sources: Points, reaches: tuple[int, ...], weights: Floats | None = None) -> Floats:
        """For each vertex and reach, the sum of the sources' weights, each fading with its way by road."""
        total = np.zeros((len(self.xy), len(reaches)))
        for i, (vertex, gap) in enumerate(zip(sources.vertex, sources.gap)):
            distance = dijkstra(self.graph, indices=vertex, limit=max(reaches))
            near = np.flatnonzero(np.isfinite(distance))
            weight = 1 if weights is None else weights[i]
            total[near] += weight * fading(distance[near] + gap, reaches)
        return total

    def large_chains(self) -> list[str]:
        counts = Counter(self.brands.tolist())
        return [brand for brand, stores in counts.most_common() if stores >= 10]


class Chain:
    """The map as one chain sees it: `shown` are its stores, and `others` the shops of every other chain."""

    def __init__(self, world: Map, shown: Points, others: Points, shops: Floats) -> None:
        self.world, self.shown, self.others, self.shops = world, shown, others, shops
        self.own = world.nearby(shown, OWN)

    def features(self, vertices: Ints, not_shops: Floats | float = 0, not_own: Floats | float = 0) -> Floats:
        """A row of NAMES for each vertex. `not_shops` and `not_own` keep a place from counting itself."""
        counts = np.c_[self.shops[vertices] - not_shops, self.own[vertices] - not_own]
        stores = np.log1p(4 * np.maximum(counts, 0).round(6))
        people = np.log1p(self.world.people[vertices] / 100)
        return np.asarray(np.c_[stores, people, self.world.main_roads[vertices]])

    def examples(self) -> Examples:
        """The stores' features, and a sample of the roads' with the logarithm of the length that each stands for."""
        length = self.world.length
        crowds = [self.world.people[:, 1], self.shops[:, 0], self.shops[:, 1]]
        mixture = [length, *(length * crowd for crowd in crowds)]
        chance = np.sum([part / part.sum() for part in mixture], axis=0) / len(mixture)
        sample = np.random.default_rng(0).choice(len(chance), SAMPLES, p=chance / chance.sum())
        stores = self.features(self.shown.vertex, not_own=fading(self.shown.gap, OWN))
        return stores, self.features(sample), np.log(length[sample] / chance[sample] / SAMPLES)


def chain_of(world: Map, brand: str) -> Chain:
    own, others = world.shops[world.brands == brand], world.shops[world.brands != brand]
    return Chain(world, own, others, np.maximum(world.all_shops - world.nearby(own, SHOPS), 0))


def loss(chains: list[Examples], typical: Floats, beta: Floats) -> float:
    misfit = 0.0
    for stores, roads, size in chains:
        misfit += len(stores) * np.logaddexp.reduce(roads @ beta + size) - (stores @ beta).sum()
    return float(misfit + PULL_TO_TYPICAL / 2 * ((beta - typical) ** 2).sum())


def newton_step(chains: list[Examples], typical: Floats, beta: Floats) -> Floats:
    gradient = PULL_TO_TYPICAL * (beta - typical)
    hessian = PULL_TO_TYPICAL * np.eye(len(beta))
    for stores, roads, size in chains:
        chance = roads @ beta + size
        chance = np.exp(chance - np.logaddexp.reduce(chance))
        mean = chance @ roads
        gradient += len(stores) * mean - stores.sum(0)
        hessian += len(stores) * ((roads.T * chance) @ roads - np.outer(mean, mean))
    return np.asarray(np.linalg.solve(hessian, gradient))


def fit(chains: list[Examples], typical: Floats = TYPICAL) -> Floats:
    """Newton's method on the conditional logit."""
    beta = typical.copy()
    while True:
        step, before = newton_step(chains, typical, beta), loss(chains, typical, beta)
        while loss(chains, typical, beta - step) > before + 1e-9:
            step /= 2
        beta = beta - step
        if before - loss(chains, typical, beta) < 1e-6:
            return beta


def found(ranked: Floats, shown: Floats, hidden: Floats) -> NDArray[np.bool_]:
    """Whether each hidden store is near one of the first spaced picks among the ranked points."""
    to_shown, _ = KDTree(shown).query(ranked, distance_upper_bound=NEAR)
    free = ranked[to_shown >= NEAR]
    picks: list[Floats] = []
    while len(free) and len(picks) < 5 * len(hidden):
        picks.append(free[0])
        free = free[((free - free[0]) ** 2).sum(1) >= NEAR**2]
    return np.asarray(KDTree(picks).query(hidden)[0] < NEAR)


def check_fold(chain: Chain, hidden: Points, by_shops: Ints) -> Floats:
    """The rows of `check` for the stores that `chain` was not shown."""
    world, beta = chain.world, fit([chain.examples()])
    by_model = world.sites[np.argsort(-chain.features(world.sites) @ beta)]
    stores = chain.features(hidden.vertex) @ beta
    others = chain.features(chain.others.vertex, not_shops=fading(chain.others.gap, SHOPS)) @ beta
    rankings = [world.xy[ranked[:MOST_RANKED]] for ranked in (by_model, by_shops)]
    hits = [found(ranked, chain.shown.xy, hidden.xy) for ranked in rankings]
    return np.column_stack([*hits, (stores[:, None] > others).mean(1)])


def check(world: Map, brand: str) -> Floats:
    """For each store: found, found by counting shops, and the share of other shops that it beats."""
    whole, rows = chain_of(world, brand), []
    order = np.random.default_rng(0).permutation(len(whole.shown.vertex))
    by_shops = world.sites[np.lexsort(-whole.shops[world.sites].T[[2, 1]])]
    for fold in range(FOLDS):
        hidden = whole.shown[order[fold::FOLDS]]
        shown = whole.shown[np.delete(order, np.s_[fold::FOLDS])]
        rows.append(check_fold(Chain(world, shown, whole.others, whole.shops), hidden, by_shops))
    return np.concatenate(rows)


def named(beta: Floats) -> dict[str, float]:
    return dict(zip(NAMES, beta.round(2)))


def print_fit(folder: str, brand: str) -> None:
    began = time.perf_counter()
    world = Map(Path(folder))
    chain = chain_of(world, brand)
    beta = fit([chain.examples()])
    likeness = chain.features(world.sites) @ beta
    x, y = world.degrees(world.sites[likeness.argmax()])
    print(json.dumps({"weights": named(beta), "x": x, "y": y, "seconds": time.perf_counter() - began}))


def print_check(folder: str, brands: list[str]) -> None:
    world = Map(Path(folder))
    figures = {brand: check(world, brand) for brand in brands or world.large_chains()}
    figures["All"] = np.concatenate(list(figures.values()))
    print("stores\tfound\tby shops\tbeats shops\tchain")
    for brand, rows in figures.items():
        print(len(rows), *(f"{share:.0%}" for share in rows.mean(0)), brand, sep="\t")


def print_typical(folders: list[str]) -> None:
    worlds = [Map(Path(folder)) for folder in folders]
    examples = [chain_of(world, brand).examples() for world in worlds for brand in world.large_chains()]
    print(json.dumps(named(fit(examples, np.zeros(len(NAMES))))))


def main() -> None:
    match sys.argv[1:]:
        case ["fit", folder, brand]:
            print_fit(folder, brand)
        case ["check", folder, *brands]:
            print_check(folder, brands)
        case ["typical", *folders] if folders:
            print_typical(folders)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
