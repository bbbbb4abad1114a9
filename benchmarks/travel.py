"""`travel` beside CalculiX with NLGEOM, in the same run: the time, and the differences."""

import sys
import time
from importlib import import_module
from pathlib import Path

import fact

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
calculix = import_module("calculix_travel")

TARGET = 20
CASES = "four wires", "parallelogram", "crossed blades"


def main() -> None:
    fact.travel(fact.example("probe"), steps=1)  # so that the libraries are loaded
    for case in CASES:
        make, end, point = calculix.CASES[case]
        start = time.perf_counter()
        found = fact.travel(make(), to=end, at=point, steps=calculix.STEPS)
        ours, start = time.perf_counter() - start, time.perf_counter()
        recorded = calculix.travelled(make(), end, point)
        theirs = time.perf_counter() - start
        load, parasitic, support = calculix.errors(found, recorded)
        print(
            f"travel, {case}: {theirs / ours:.0f} times as fast ({ours:.2f} s / {theirs:.0f} s; "
            f"target {TARGET}). Load {load:.2%}, parasitic motion {parasitic:.2%}, support "
            f"{support:.2%}, mode {found.held_hz[-1] / recorded['held_hz'] - 1:+.2%}",
            flush=True,
        )


if __name__ == "__main__":
    main()
