"""How often rounded layouts are misjudged, and how often random ones export."""

import re
import runpy
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

import fact

TESTS = Path(__file__).parents[1] / "tests" / "support"
sys.path.insert(0, str(TESTS))
hand = runpy.run_path(str(TESTS / "spaces_by_hand.py"))
solids = runpy.run_path(str(TESTS / "solids.py"))


def rounded_layouts(least_margin: float, each: int = 60) -> Counter[str]:
    rng, tally = np.random.default_rng(0), Counter()
    for index in range(each):
        for key in hand["PARALLEL"]:
            ends, _ = hand["wire_layout"](key, rng, index % 3, least_margin)
            far = index % 2 * 1000 * 100 * hand["random_rotation"](rng)[0]
            report = fact.check(solids["wires"]((ends + far).round(2)))
            right = (report.dof, report.type.number, report.redundant) == (*key, index % 3)
            tally.update(layouts=1, wrong=not right, warned=bool(report.warnings))
    return tally


def exports(each: int = 10) -> Counter[str]:
    rng, tally = np.random.default_rng(0), Counter()
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(each):
            for key in hand["PARALLEL"]:
                design = solids["wires"](hand["wire_layout"](key, rng)[0], diameter=0.8)
                try:
                    report = fact.export(design, Path(folder, "part.stl"))
                except fact.BuildError as error:
                    tally[
                        "refused: wires cross"
                        if re.search("welded|fused", error.cause)
                        else "refused: other"
                    ] += 1
                    continue
                if any("fused" in note or "eats" in note for note in report.notes):
                    tally["crowded at an end, with a warning"] += 1
                else:
                    solids["assert_flexes"](design, report.path)
                    tally["verified"] += 1
    return tally


if __name__ == "__main__":
    for margin in (0.1, 0.03):
        print(f"Rounded layouts with a margin of at least {margin}:", dict(rounded_layouts(margin)))
    print("Random layouts exported:", dict(exports()))
