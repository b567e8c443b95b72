"""A peer for plans: HiGHS, through SciPy's milp, with the homes as the only candidates.

    milp_peer.py TOOLS ROADS HOMES BANKS OWN FOLDER STORES REACH

It puts the homes and the banks on their nearest vertices, and writes them to FOLDER so that both
sides solve the same problem. Under share, which is not linear, it makes long runs of swaps. It prints
the value and the seconds of each goal as JSON.
"""

import csv
import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

MOST_SECONDS = 300
STARTS = 40
ELSEWHERE = 0.25


def read(path: str) -> list[dict[str, str]]:
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def on_vertices(roads: Any, rows: list[dict[str, str]], columns: list[str]) -> Any:
    points = [[float(row[column]) for column in columns] for row in rows]
    return roads.vertices[KDTree(roads.xy[roads.vertices]).query(points)[1]]


def write(path: Path, roads: Any, vertices: Any, column: str, values: list[str]) -> None:
    with open(path, "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["x", "y", column])
        writer.writerows([*roads.xy[vertex], value] for vertex, value in zip(vertices, values))


def most_gain(benefits: Any, stores: int) -> float:
    """Each home takes the benefit of one open site. `benefits` is by home and by site."""
    homes, sites = np.nonzero(benefits > 0)
    pairs, count = np.arange(len(homes)), benefits.shape[1]
    ones = np.ones(len(pairs))
    of_site = sparse.csr_array((ones, (pairs, sites)), shape=(len(pairs), count))
    of_home = sparse.csr_array((ones, (homes, pairs)), shape=(len(benefits), len(pairs)))
    is_site = np.r_[np.ones(count), np.zeros(len(pairs))]
    rules = [
        LinearConstraint(sparse.hstack([-of_site, sparse.identity(len(pairs))]), ub=0),
        LinearConstraint(sparse.hstack([sparse.csr_array((len(benefits), count)), of_home]), ub=1),
        LinearConstraint(is_site, ub=stores),
    ]
    cost = np.r_[np.zeros(count), -benefits[homes, sites]]
    options = {"time_limit": MOST_SECONDS}
    result = milp(cost, constraints=rules, integrality=is_site, bounds=Bounds(0, 1), options=options)
    return -float(result.fun)


def best_by_swaps(people: Any, pulls: Any, own: Any, rivals: Any, stores: int) -> float:
    """The most customers that swaps find from random starts. `pulls` is by site and by home."""
    rng = np.random.default_rng(0)
    best = 0.0
    for _ in range(STARTS):
        plan = rng.choice(len(pulls), stores)
        value, before = 0.0, -1.0
        while value > before + 1e-6:
            before = value
            for store in range(stores):
                mine = own + pulls[np.delete(plan, store)].sum(0) + pulls
                values = (mine / (ELSEWHERE + mine + rivals)) @ people
                plan[store], value = values.argmax(), float(values.max())
        best = max(best, value)
    return best


def main() -> None:
    tools, roads_path, homes_path, banks_path, own, folder, stores, reach = sys.argv[1:]
    sys.path.insert(0, tools)
    roads = importlib.import_module("market").two_way(roads_path)
    homes, banks = read(homes_path), read(banks_path)
    at_homes = on_vertices(roads, homes, ["LONGITUDE", "LATITUDE"])
    at_banks = on_vertices(roads, banks, ["SIMS_LONGITUDE", "SIMS_LATITUDE"])
    counts = [home["POPULATION"] for home in homes]
    sides = ["own" if bank["NAMEFULL"] == own else "rival" for bank in banks]
    write(Path(folder) / "people.csv", roads, at_homes, "population", counts)
    write(Path(folder) / "stores.csv", roads, at_banks, "brand", sides)

    started = time.perf_counter()
    people = np.array(counts, float)
    own_vertices = at_banks[np.array(sides) == "own"]
    nearest = dijkstra(roads.graph, indices=own_vertices, min_only=True)[at_homes]
    between = np.array(
        [dijkstra(roads.graph, indices=home, limit=max(far, float(reach)))[at_homes] for home, far in zip(at_homes, nearest)]
    )
    seconds = {"distances": time.perf_counter() - started}

    is_covered = nearest <= float(reach)
    goals = {
        "trips": (people @ nearest, -1, people[:, None] * np.maximum(nearest[:, None] - between, 0)),
        "coverage": (people @ is_covered, 1, (people * ~is_covered)[:, None] * (between <= float(reach))),
    }
    values = {}
    for goal, (before, sign, benefits) in goals.items():
        started = time.perf_counter()
        values[goal] = before + sign * most_gain(benefits, int(stores))
        seconds[goal] = time.perf_counter() - started

    def pull(distances: Any) -> Any:
        return np.where(distances <= float(reach), np.exp2(-4 * distances / float(reach)), 0)

    of_banks = np.array([pull(dijkstra(roads.graph, indices=bank, limit=float(reach))[at_homes]) for bank in at_banks])
    own_pull, rival_pull = (of_banks[np.array(sides) == side].sum(0) for side in ("own", "rival"))
    started = time.perf_counter()
    values["share"] = best_by_swaps(people, pull(between).T, own_pull, rival_pull, int(stores))
    seconds["share"] = time.perf_counter() - started
    print(json.dumps({"values": values, "seconds": seconds}))


if __name__ == "__main__":
    main()
