"""Checking 1,000 bodies, as a ratio to 100 in the same run: counts, sets and loose bodies."""

import runpy
import time
import tracemalloc
from pathlib import Path

import fact

systems = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "support" / "systems.py"))
TARGET = 20


def cost(design: fact.Design) -> tuple[float, float]:
    """The least seconds of two runs, and the peak megabytes of a third."""
    times = []
    for _ in range(2):
        start = time.perf_counter()
        fact.check(design).to_dict()
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    fact.check(design).to_dict()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6


def compare(name: str, small: fact.Design, large: fact.Design, target: str = "") -> None:
    (base_time, base_memory), (seconds, memory) = cost(small), cost(large)
    print(
        f"{name:<42}{seconds / base_time:.1f} x time ({seconds:.1f} s), "
        f"{memory / base_memory:.1f} x memory ({memory:.0f} MB){target}"
    )


def parallelogram(index: int, between: tuple[str, str]) -> list[fact.Blade]:
    return systems["parallelogram"]((0, 0, 40 * index), (0, 0, 30), (10, 0, 0), between)


def hinge(index: int, between: tuple[str, str]) -> list[fact.Joint]:
    return [fact.Joint("revolute", at=(40 * index, index % 2 * 9, 0), axis="z", between=between)]


if __name__ == "__main__":
    for link in (parallelogram, hinge):
        chains = (systems["chain"](count, link) for count in (100, 1000))
        compare(f"chain of {link.__name__}s, 1,000 / 100", *chains, f"; target {TARGET}")
    lattices = (systems["lattice"](s, systems["blade_link"]) for s in ((5, 5, 4), (10, 10, 10)))
    compare("lattice of blades, 10x10x10 / 5x5x4", *lattices)
