"""The first concept of each type, beside one CalculiX modal run of the parallelogram example."""

import sys
import time
from pathlib import Path

import numpy as np

import fact
from fact.elastic.spring import spring_of
from spacelib import TYPES, Twist

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
import calculix
import mechanisms


def main() -> None:
    start = time.perf_counter()
    calculix.frequencies(fact.example("parallelogram"))
    baseline = time.perf_counter() - start
    print(f"CalculiX: {baseline:.1f} s. Each type in a random pose (target: below 1 if parallel)")
    for entry in TYPES:
        key = entry.dof, entry.number
        twists = mechanisms.posed_twists(key, np.random.default_rng([*key, 1]))
        spring_of.cache_clear()
        start = time.perf_counter()
        (concept,) = fact.concepts(fact.Design(want=[Twist(twist) for twist in twists]))
        ratio = (time.perf_counter() - start) / baseline
        apart = f"{concept.parasitic_hz / concept.wanted_hz:5.1f}" if concept.wanted_hz else "     "
        print(
            f"  {entry.label:<14}{'parallel' if entry.parallel else '':<9}{ratio:5.2f} x CalculiX; "
            f"first parasitic over last wanted mode {apart}",
            flush=True,
        )


if __name__ == "__main__":
    main()
