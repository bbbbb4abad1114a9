"""`check`, as a ratio to `calc_dofs_basis` of the package kinematic-constraint.

The baseline finds a basis of motions and nothing else. `check` finds its motions only when they are
first asked for, so the like-for-like figure is the one with them.

The baseline always runs on the four wires of the nanopositioner: it takes only lines on one body,
and it fails on the rounded coordinates of the probe. For the other designs it is a yardstick.
"""

import statistics
import time
import timeit
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from kinematic_constraint import Constraint, calc_dofs_basis

import fact
from spacelib.vectors import rotation_matrix

TURNS = 25
CALLS_PER_TURN = 20
TARGET_WITH_MOTIONS = 1.5
TARGET_WITH_JSON = 2.0


def ratio(ours: Callable[[], object], theirs: Callable[[], object]) -> tuple[float, float]:
    """The median ratio of CPU times, and our median in seconds.

    They run in turns, so that a busy moment slows both alike.
    """

    def seconds(work: Callable[[], object]) -> float:
        return timeit.timeit(work, timer=time.process_time, number=CALLS_PER_TURN) / CALLS_PER_TURN

    turns = [(seconds(ours), seconds(theirs)) for _ in range(TURNS)]
    return statistics.median(a / b for a, b in turns), statistics.median(a for a, _ in turns)


def rotated(design: fact.Design) -> fact.Design:
    """A design of wires, with no axis along x, y or z."""
    matrix = rotation_matrix(np.array([0.3, 0.5, 0.7]))
    wires = [fact.Wire(matrix @ wire.start, matrix @ wire.end) for wire in design.elements]
    wants = [fact.Motion.of(motion.twist.transformed(matrix)) for motion in design.want]
    return replace(design, elements=wires, want=wants, bodies=())


def compare(name: str, design: fact.Design, baseline: Callable[[], object]) -> None:
    cells = []
    for work in (
        lambda: fact.check(design),
        lambda: fact.check(design).motions,
        lambda: fact.check(design).to_dict(),
    ):
        times, seconds = ratio(work, baseline)
        cells.append(f"{times:.2f} x ({1000 * seconds:.2f} ms)")
    print_row(name, *cells)


def print_row(name: str, *cells: str) -> None:
    print(f"{name:<26}" + "".join(f"{cell:<20}" for cell in cells).rstrip())


def main() -> None:
    print_row("check / calc_dofs_basis", "type and counts", "with its motions", "with all its JSON")
    four_wires = fact.example("nanopositioner")
    lines = [Constraint(wire.end, tuple(wire.along)) for wire in four_wires.elements]
    baseline = partial(calc_dofs_basis, lines)
    assert len(baseline()) == fact.check(four_wires).dof == 3
    compare("nanopositioner", four_wires, baseline)
    print_row("  its targets", "", f"{TARGET_WITH_MOTIONS:g} x", f"{TARGET_WITH_JSON:g} x")
    compare("nanopositioner, rotated", rotated(four_wires), baseline)
    for name in ("probe", "screw", "parallelogram", "cross-pivot", "folded-parallelogram"):
        compare(name, fact.example(name), baseline)


if __name__ == "__main__":
    main()
