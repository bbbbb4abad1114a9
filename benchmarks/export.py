"""`fact export` of ten flexures, as a ratio to `python -c "import trimesh"` in the same run."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from startup import medians

import fact

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
import mechanisms
import spaces_by_hand as hand

TARGET = 5.0
RUNS = 5


def designs() -> dict[str, fact.Design]:
    leg = fact.Wire((40, 12, 0), (25, 0, 40), fillet=1)
    ring = fact.circular_pattern(fact.Design(elements=[leg]), 10)
    rng = np.random.default_rng(0)
    while mechanisms.least_gap(ends := hand.wire_layout((1, 2), rng, redundant=5)[0]) < 2:
        pass
    blades = [
        mechanisms.leaf((x, 48 * side), (x, 8 * side))
        for x in range(-40, 41, 20)
        for side in (-1, 1)
    ]
    while len((chain := mechanisms.random_chain(rng)).elements) != 10:
        pass
    return {
        "ring of filleted wires": ring,
        "blades, with travel": fact.Design(elements=blades, want=[fact.translation("x", range=1)]),
        "random wires": fact.Design(elements=[fact.Wire(*pair, diameter=0.8) for pair in ends]),
        f"tangle of {len(chain.body_names)} bodies": chain,
    }


def main() -> None:
    program = str(Path(sys.executable).with_name("fact"))
    with tempfile.TemporaryDirectory() as folder:
        file, part = (str(Path(folder, name)) for name in ("design.toml", "part.stl"))
        for name, design in designs().items():
            fact.save(design, file)
            commands = (
                [program, "export", file, "-o", part],
                [sys.executable, "-c", "import trimesh"],
            )
            ours, baseline = medians(*commands, RUNS)
            print(
                f"fact export, {name:<24} {ours / baseline:.2f} x import trimesh "
                f"({ours:.2f} s / {baseline:.2f} s; target {TARGET:g})"
            )


if __name__ == "__main__":
    main()
